package main

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/bench"
	"github.com/fuzzpe/fuzzpe/examples"
)

const (
	scoredRows      = 500_000
	leastScoreSpeed = 2.0 // over a Python loop
	mostScoreGrowth = 1.5 // peak memory over that on a tenth of the rows
)

// score races fuzzpe score against the same policy written by hand in Python.
func (r *race) score() error {
	// The command may be a version manager's script, whose time is not Python's.
	interpreter, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output()
	if err != nil {
		fmt.Fprintln(r.out, "SKIPPED: the race against Python, because python3 is not installed")
		return nil
	}
	in := func(name string) string { return filepath.Join(r.dir, name) }
	err = cmp.Or(
		copyFile(examples.Files(), "credit.fpl", in("credit.fpl")), copyFile(bench.Programs, "programs/credit.py", in("credit.py")),
		writeApplications(in("rows.csv"), scoredRows), writeApplications(in("fewer.csv"), scoredRows/10),
	)
	if err != nil {
		return err
	}
	scoring := func(rows, output string) []string {
		return []string{r.fuzzpe, "score", in("credit.fpl"), "--rows", in(rows), "--goal", "score(retail, app(Income, Debt, Years, Security))", "-o", output}
	}
	best, err := r.least(scoring("rows.csv", in("ours.csv")), []string{strings.TrimSpace(string(interpreter)), in("credit.py"), in("rows.csv"), in("theirs.csv")})
	if err != nil {
		return err
	}
	smaller, err := measure(scoring("fewer.csv", os.DevNull))
	if err := cmp.Or(err, sameDegrees(in("ours.csv"), in("theirs.csv"))); err != nil {
		return err
	}
	time, _ := best[0].over(best[1])
	_, growth := best[0].over(smaller)
	fmt.Fprintf(r.out, "%-12s fuzzpe %v   python %v   speed %5.2f   a tenth of the rows %v\n", "score", best[0], best[1], 1/time, smaller)
	r.want(1/time >= leastScoreSpeed, "score at %v times the speed of Python", leastScoreSpeed)
	r.want(growth <= mostScoreGrowth, "score in constant memory")
	return nil
}

func copyFile(files fs.FS, name, path string) error {
	content, err := fs.ReadFile(files, name)
	return cmp.Or(err, os.WriteFile(path, content, 0o644))
}

func writeApplications(path string, rows int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	bench.WriteApplications(buffered, rows)
	return cmp.Or(buffered.Flush(), file.Close())
}

// sameDegrees checks that two scored tables agree, to the digits that they print.
func sameDegrees(ourPath, theirPath string) error {
	ours, ourErr := readDegrees(ourPath)
	theirs, theirErr := readDegrees(theirPath)
	if err := cmp.Or(ourErr, theirErr); err != nil {
		return err
	}
	if len(ours) != len(theirs) {
		return fmt.Errorf("score: fuzzpe gives %d rows, Python %d", len(ours), len(theirs))
	}
	for i := range ours {
		if math.Abs(ours[i]-theirs[i]) > 2e-12 {
			return fmt.Errorf("score: fuzzpe gives row %d the degree %v, Python %v", i+1, ours[i], theirs[i])
		}
	}
	return nil
}

func readDegrees(path string) (degrees []float64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	for _, row := range rows[1:] {
		degree, err := strconv.ParseFloat(row[len(row)-2], 64)
		if err != nil {
			return nil, err
		}
		degrees = append(degrees, degree)
	}
	return degrees, nil
}
