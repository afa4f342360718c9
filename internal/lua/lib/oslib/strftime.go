package oslib

import (
	"strconv"
	"strings"
	"time"
)

// appendDate formats a time as glibc's strftime does in the C locale. Like
// lua5.1, it takes the one byte after each '%' for the whole conversion.
func appendDate(buf []byte, format string, t time.Time) []byte {
	for i := 0; i < len(format); i++ {
		if format[i] == '%' && i+1 < len(format) {
			i++
			buf = appendConversion(buf, format[i], t)
		} else {
			buf = append(buf, format[i])
		}
	}
	return buf
}

func appendConversion(buf []byte, letter byte, t time.Time) []byte {
	if format := shorthand(letter); format != "" {
		return appendDate(buf, format, t)
	}
	if layout := goLayout(letter); layout != "" {
		return t.AppendFormat(buf, layout)
	}
	isoYear, isoWeek := t.ISOWeek()
	daysSinceMonday := (int(t.Weekday()) + 6) % 7
	switch letter {
	case 'C':
		return appendPadded(buf, (t.Year()-lastTwoDigits(t.Year()))/100, 1, "")
	case 'g':
		return appendPadded(buf, lastTwoDigits(isoYear), 2, "0")
	case 'G':
		return appendPadded(buf, isoYear, 1, "")
	case 'k':
		return appendPadded(buf, t.Hour(), 2, " ")
	case 'l':
		return appendPadded(buf, (t.Hour()+11)%12+1, 2, " ")
	case 's':
		return strconv.AppendInt(buf, t.Unix(), 10)
	case 'u':
		return appendPadded(buf, daysSinceMonday+1, 1, "")
	case 'U':
		return appendPadded(buf, (t.YearDay()+6-int(t.Weekday()))/7, 2, "0")
	case 'V':
		return appendPadded(buf, isoWeek, 2, "0")
	case 'w':
		return appendPadded(buf, int(t.Weekday()), 1, "")
	case 'W':
		return appendPadded(buf, (t.YearDay()+6-daysSinceMonday)/7, 2, "0")
	case 'y':
		return appendPadded(buf, lastTwoDigits(t.Year()), 2, "0")
	case 'Y':
		return appendPadded(buf, t.Year(), 1, "")
	case 'Z':
		name, _ := t.Zone()
		return append(buf, name...)
	case '%':
		return append(buf, '%')
	}
	return append(buf, '%', letter)
}

// shorthand returns the format that a conversion stands for, if any.
func shorthand(letter byte) string {
	switch letter {
	case 'c':
		return "%a %b %e %T %Y"
	case 'D', 'x':
		return "%m/%d/%y"
	case 'F':
		return "%Y-%m-%d"
	case 'n':
		return "\n"
	case 'r':
		return "%I:%M:%S %p"
	case 'R':
		return "%H:%M"
	case 't':
		return "\t"
	case 'T', 'X':
		return "%H:%M:%S"
	}
	return ""
}

// goLayout returns the layout of package time that equals a conversion, if any.
func goLayout(letter byte) string {
	switch letter {
	case 'a':
		return "Mon"
	case 'A':
		return "Monday"
	case 'b', 'h':
		return "Jan"
	case 'B':
		return "January"
	case 'd':
		return "02"
	case 'e':
		return "_2"
	case 'H':
		return "15"
	case 'I':
		return "03"
	case 'j':
		return "002"
	case 'm':
		return "01"
	case 'M':
		return "04"
	case 'p':
		return "PM"
	case 'P':
		return "pm"
	case 'S':
		return "05"
	case 'z':
		return "-0700"
	}
	return ""
}

func lastTwoDigits(year int) int { return (year%100 + 100) % 100 }

func appendPadded(buf []byte, n, width int, padding string) []byte {
	digits := strconv.Itoa(n)
	buf = append(buf, strings.Repeat(padding, max(width-len(digits), 0))...)
	return append(buf, digits...)
}
