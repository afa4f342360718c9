package inputrc

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// version is the readline whose manual this package follows, as major and minor.
var version = [2]int{8, 2}

// holds evaluates what follows $if.
func (p *parser) holds(condition string) (bool, error) {
	at := strings.IndexAny(condition, "=!<>")
	if at < 0 {
		word, _ := cutWord(condition)
		return slices.ContainsFunc(p.context.Applications, func(application string) bool {
			return application != "" && (strings.EqualFold(application, word) || strings.EqualFold(application, condition))
		}), nil
	}
	name, rest := strings.ToLower(strings.TrimSpace(condition[:at])), strings.TrimLeft(condition[at:], "=!<>")
	operator, operand := condition[at:len(condition)-len(rest)], strings.TrimSpace(rest)
	if name == "version" {
		return comparesWithVersion(operator, keyword(operand))
	}
	var equal bool
	switch name {
	case "term":
		family, _, _ := strings.Cut(p.context.Terminal, "-")
		equal = strings.EqualFold(keyword(operand), p.context.Terminal) || strings.EqualFold(keyword(operand), family)
	case "mode":
		name = "editing-mode"
		fallthrough
	default:
		value, known := p.value(name)
		if !known {
			return false, errors.New("no such variable, so the test is false")
		}
		equal = strings.EqualFold(value, unquoted(operand)) || strings.EqualFold(value, keyword(operand))
	}
	switch operator {
	case "=", "==":
		return equal, nil
	case "!=":
		return !equal, nil
	}
	return false, errors.New("only == and != apply, so the test is false")
}

func comparesWithVersion(operator, number string) (bool, error) {
	before, after, _ := strings.Cut(number, ".")
	major, majorErr := strconv.Atoi(before)
	minor, minorErr := strconv.Atoi(cmp.Or(after, "0"))
	if majorErr != nil || minorErr != nil {
		return false, errors.New("a version is a number such as 7.1, so the test is false")
	}
	order := slices.Compare(version[:], []int{major, minor})
	holds, known := map[string]bool{
		"=": order == 0, "==": order == 0, "!=": order != 0,
		"<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0,
	}[operator]
	if !known {
		return false, errors.New("no such comparison, so the test is false")
	}
	return holds, nil
}
