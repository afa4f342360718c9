package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// runCommands run code in a special way: .time, .full and .print.
type runCommands struct{ runConsole }

type runConsole interface {
	Output
	Printer
	Evaluator
	Memory
	Session
}

func (c runCommands) time(code string) error {
	if code == "" {
		return errUsage
	}
	start := time.Now()
	result := c.Evaluate(code, "")
	elapsed := time.Since(start)
	c.Keep(result)
	if result.Input != nil && c.Context().Err() == nil {
		c.Screen().FreshLine()
		c.Note("time: %s", formatDuration(elapsed))
	}
	return nil
}

// print is for those who have learnt it in gdb.
func (c runCommands) print(code string) error {
	if code == "" {
		return errUsage
	}
	c.Enter(code)
	return nil
}

func formatDuration(d time.Duration) string {
	if d >= time.Second {
		return fmt.Sprintf("%.3f s", d.Seconds())
	}
	return fmt.Sprintf("%.3f ms", d.Seconds()*1000)
}

func (c runCommands) full(code string) error {
	var values []lua.LValue
	name := ""
	kept, resultsName := c.Results()
	switch latest := kept.Count(); {
	case code != "":
		values = c.Evaluate(code, "").Values
	case latest == 0:
		return errors.New("there is no result yet; try .full EXPR")
	default:
		values = append(values, kept.Latest())
		name = fmt.Sprintf("%s[%d]", cmp.Or(resultsName, "_"), latest)
	}
	options := c.Unlimited()
	options.Name = name
	write := func(out io.Writer) (err error) {
		for i := 0; i < len(values) && err == nil; i++ {
			if err = c.WriteValue(out, values[i], options); err == nil {
				_, err = io.WriteString(out, "\n")
			}
		}
		return err
	}
	if c.Permissions().Programs != nil {
		var text strings.Builder
		err := write(&text)
		if err == nil && text.Len() > 0 {
			c.Println(strings.TrimSuffix(text.String(), "\n"))
		}
		return err
	}
	if !c.Screen().Traits().PagerColor {
		options.Colors = nil
	}
	page := newPage(c.Context(), c.Screen())
	failure := write(page)
	c.Later(func(ctx context.Context) error { return page.finish(ctx, failure) }, nil)
	return nil
}
