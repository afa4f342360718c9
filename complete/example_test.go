package complete_test

import (
	"context"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
)

func ExampleLine() {
	L := lua.NewState()
	defer L.Close()
	if err := L.DoString(`box = {width = 3, ["with lid"] = true}`); err != nil {
		panic(err)
	}

	line := "print(box.wi"
	result := complete.Line(context.Background(), L, line, len(line), complete.Options{})
	for _, candidate := range result.Candidates {
		fmt.Println(line[:result.Start]+candidate.Text+line[result.End:], "--", candidate.Detail)
	}
	// Output:
	// print(box.width -- 3
	// print(box["with lid"] -- true
}
