package console

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
)

func (t *turn) timeCommand(code string) error {
	if code == "" {
		return errUsage
	}
	start := time.Now()
	result := t.evaluate(code, t.chunkName())
	elapsed := time.Since(start)
	t.record(code, result, t.show(result.values))
	if result.input != nil && t.ctx.Err() == nil {
		t.screen.FreshLine()
		t.note("time: %s", formatDuration(elapsed))
	}
	return nil
}

func formatDuration(d time.Duration) string {
	if d >= time.Second {
		return fmt.Sprintf("%.3f s", d.Seconds())
	}
	return fmt.Sprintf("%.3f ms", d.Seconds()*1000)
}

func (t *turn) fullCommand(code string) error {
	var values []lua.LValue
	name := ""
	switch latest := t.results.Count(); {
	case code != "":
		values = t.evaluate(code, t.chunkName()).values
	case latest == 0:
		return errors.New("there is no result yet; try .full EXPR")
	default:
		values = append(values, t.results.Latest())
		name = fmt.Sprintf("%s[%d]", cmp.Or(t.settings.Results, "_"), latest)
	}
	var page strings.Builder
	for _, value := range values {
		options := unlimited(t.printing())
		options.Name = name
		if t.powers.programs && !t.screen.Traits().PagerColor {
			options.Colors = nil
		}
		text, err := t.format(value, options)
		if err != nil {
			return err
		}
		page.WriteString(text + "\n")
	}
	switch {
	case page.Len() == 0:
	case t.powers.programs:
		t.later = func() error { return t.screen.Page(t.ctx, page.String()) }
	default:
		t.println(strings.TrimSuffix(page.String(), "\n"))
	}
	return nil
}

func (t *turn) historyCommand(argument string) error {
	count, err := optionalCount(argument, 20)
	if err == nil {
		t.screen.ListHistory(count)
	}
	return err
}

func (t *turn) exitCommand(argument string) error {
	usual := "0"
	if t.session != nil && t.session.afterError {
		usual = "1"
	}
	code, err := strconv.Atoi(cmp.Or(argument, usual))
	if err != nil {
		return errUsage
	}
	t.end(exit{code})
	return nil
}
