"""The retail policy of examples/credit.fpl, written by hand: credit.py IN.csv OUT.csv"""

import csv
import sys

SECURITY = {"house": 1.0, "deposit": 0.9, "car": 0.6}


def ramp(x, start, end):
    return max(0.0, min(1.0, (x - start) / (end - start)))


def retail(income, debt, years, security):
    steady = (3 * ramp(income, 1000, 4000) + ramp(years, 0, 5)) / 4
    backed = max(SECURITY.get(security, 0.0), 0.8 * ramp(years, 1, 3))
    return steady * ramp(debt / income, 0.6, 0.2) * backed


def main(source, target):
    with open(source, newline="") as rows, open(target, "w", newline="") as out:
        reader = csv.reader(rows)
        writer = csv.writer(out, lineterminator="\n")
        header = next(reader)
        income, debt, years, security = map(header.index, ["income", "debt", "years", "security"])
        writer.writerow(header + ["degree", "error"])
        for row in reader:
            try:
                degree = retail(float(row[income]), float(row[debt]), float(row[years]), row[security])
                row += ["%.12g" % degree, ""]
            except (ValueError, ZeroDivisionError) as error:
                row += ["", str(error)]
            writer.writerow(row)


main(*sys.argv[1:])
