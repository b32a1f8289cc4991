// Package xlsx reads the cells of one sheet of a workbook, and writes a workbook
// of one sheet. It follows ECMA-376, part 1, chapter 18 (SpreadsheetML).
//
// Its tests hold it to excelize in both directions. The product does not link
// excelize, whose initialization would slow the start of every command, and whose
// streaming reader neither tells a cell's type nor reports a damaged sheet.
package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf16"
)

// The bounds of a sheet.
const (
	maxRows       = 1 << 20
	maxColumns    = 1 << 14
	maxTextLength = 1<<15 - 1
)

// A Kind is the type of a cell.
type Kind uint8

// The types of cell.
const (
	Empty Kind = iota
	Text
	Number
	// Date is a number that is shown as a date, a time or a duration.
	Date
	Boolean
	// Error is an error value, such as #N/A.
	Error
	// Unsaved is a formula whose value the workbook does not hold.
	Unsaved
)

// A Cell is a value. That of a formula is the one that was saved with it.
type Cell struct {
	Kind Kind
	// Text is the value in a form that does not depend on a locale: 1200.5, TRUE,
	// 2024-01-31 13:00:00. A number keeps the leading zeros that its format shows.
	Text string
	// Value is that of a Number, or the days of a Date in the 1900 date system.
	Value float64
	// Format is nil for the general one.
	Format *Format
}

// A Format says how a number is shown: by a code such as "0.00", or else by the
// number of a built-in format.
type Format struct {
	Code    string
	BuiltIn int
}

// A notation is what a format makes of a number.
type notation uint8

const (
	plain notation = iota
	zeroPadded
	calendar
	clock
	elapsed
)

var (
	elapsedTime = lazyPattern(`(?i)\[(h+|m+|s+)\]`)
	// literals are the parts of a format code that stand for no digit or field.
	literals = lazyPattern(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
	// digitField shows a number as such, whatever unit follows it without quotes, as in 0.0 km.
	// The zeros of ss.00 are a fraction of a second.
	digitField = lazyPattern(`[#?]|general|standard|(^|[^s.,0])[.,]?0`)
	// escapes may be the two halves of one character, in UTF-16.
	escapes = lazyPattern(`(_x[0-9A-Fa-f]{4}_)+`)
	// escape is how a text holds a character that XML cannot.
	escape = lazyPattern(`_x[0-9A-Fa-f]{4}_`)
)

// lazyPattern keeps the cost of a pattern out of the program's start.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func (f Format) notation() notation {
	if f.Code == "" {
		return builtInNotation(f.BuiltIn)
	}
	fields := strings.ToLower(literals().ReplaceAllString(f.Code, ""))
	switch {
	case elapsedTime().MatchString(f.Code):
		return elapsed
	case len(f.Code) > 1 && strings.Trim(f.Code, "0") == "":
		return zeroPadded
	case digitField().MatchString(strings.Split(fields, ";")[0]):
		return plain
	case strings.ContainsAny(fields, "hs") && !strings.ContainsAny(fields, "yd"):
		return clock
	case strings.ContainsAny(fields, "ymd"):
		return calendar
	}
	return plain
}

// builtInNotation follows the table of section 18.8.30.
func builtInNotation(id int) notation {
	switch {
	case id == 46:
		return elapsed
	case 18 <= id && id <= 21, id == 32, id == 33, id == 45, id == 47:
		return clock
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58:
		return calendar
	}
	return plain
}

// A style is a format with its notation.
type style struct {
	format   *Format
	notation notation
}

const (
	secondsADay = 24 * 60 * 60
	// daysTo1904 is the distance between the two date systems.
	daysTo1904 = 1462
	// endOfDays is the day after the year 9999.
	endOfDays = 2958466
	// falseLeapDay is 29 February 1900, which spreadsheets count though it never was.
	falseLeapDay = 60
)

func dayZero() time.Time { return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC) }

// number returns the cell that holds the given digits in this style.
func (s style) number(digits string, from1904 bool) (Cell, error) {
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		return Cell{}, fmt.Errorf("%.20q is not a number", digits)
	}
	if s.notation >= calendar && 0 <= value && value < endOfDays-daysTo1904 {
		return s.date(value, from1904), nil
	}
	isWhole := strings.Trim(digits, "0123456789") == ""
	switch size := math.Abs(value); {
	case isWhole:
		// It may have more digits than a float holds.
	case size == 0 || 1e-9 <= size && size < 1e21:
		digits = strconv.FormatFloat(value, 'f', -1, 64)
	default:
		digits = strconv.FormatFloat(value, 'E', -1, 64)
	}
	if s.notation == zeroPadded && isWhole {
		digits = strings.Repeat("0", max(0, len(s.format.Code)-len(digits))) + digits
	}
	return Cell{Kind: Number, Text: digits, Value: value, Format: s.format}, nil
}

func (s style) date(days float64, from1904 bool) Cell {
	cell := Cell{Kind: Date, Value: days, Format: s.format}
	seconds := int64(math.Round(days * secondsADay))
	if s.notation == elapsed || s.notation == clock && days < 1 {
		cell.Text = fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
		return cell
	}
	if from1904 {
		cell.Value += daysTo1904
		seconds += daysTo1904 * secondsADay
	} else if days < falseLeapDay {
		seconds += secondsADay
	}
	cell.Text = dateText(time.Unix(dayZero().Unix()+seconds, 0).UTC())
	return cell
}

func dateText(t time.Time) string { return strings.TrimSuffix(t.Format(time.DateTime), " 00:00:00") }

// isoDate returns the cell of a date that is stored as text, as the strict variant of the format does.
func isoDate(text string) Cell {
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly} {
		if t, err := time.Parse(layout, strings.TrimSuffix(text, "Z")); err == nil {
			cell := Cell{Kind: Date, Text: dateText(t), Value: float64(t.Unix()-dayZero().Unix()) / secondsADay}
			cell.Format = &Format{Code: "yyyy-mm-dd hh:mm:ss"[:len(cell.Text)]}
			return cell
		}
	}
	return Cell{Kind: Text, Text: text}
}

// unescaped undoes the escapes of section 22.9.2.19, such as _x000D_.
func unescaped(text string) string {
	if strings.Contains(text, "_x") {
		text = escapes().ReplaceAllStringFunc(text, func(run string) string {
			var units []uint16
			for _, escaped := range escape().FindAllString(run, -1) {
				code, _ := strconv.ParseUint(escaped[2:6], 16, 16) // the pattern has seen to the digits
				units = append(units, uint16(code))
			}
			return string(utf16.Decode(units))
		})
	}
	return strings.ReplaceAll(text, "\r\n", "\n")
}

// Reference names a cell as spreadsheets do, given its column from 0 and its row from 1.
func Reference(column, row int) string {
	letters := ""
	for ; column >= 0; column = column/26 - 1 {
		letters = string(rune('A'+column%26)) + letters
	}
	return letters + strconv.Itoa(row)
}

// columnOf returns the column of a reference, from 0, or -1.
func columnOf(reference string) int {
	column := 0
	for _, letter := range reference {
		if letter < 'A' || letter > 'Z' || column > maxColumns {
			break
		}
		column = column*26 + int(letter-'A') + 1
	}
	return column - 1
}
