package toolchain

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func Example() {
	sign := rules.ForEachMatch("sections/built--*.liquid", func(file *tree.Entry) (*tree.Entry, error) {
		file.Content += "<!-- by us -->\n"
		return file, nil
	})
	// In a program of your own, this is all of main: toolchain.Main(theme.After(...))
	fmt.Println(Run(context.Background(), []string{"-C", "../../example", "build", "--check"}, io.Discard, io.Discard, theme.After("rewrite-renders", sign)))
	// Output: 1
}

func TestAProgramsRulesAndChecksRun(t *testing.T) {
	check := theme.WithCheck(rules.New("no-todo", func(_ context.Context, t *tree.Tree) error {
		if text, _ := t.Read("sections/built--sections--hero.liquid"); strings.Contains(text, "{% javascript") || strings.Contains(text, "{% schema") {
			t.Report(tree.Diagnostic{Severity: tree.Warning, Code: "ours", File: "src/sections/hero/hero.liquid", Message: "our own finding"})
		}
		return t.Write("dropped.txt", "")
	}))
	spoil := rules.ForEachMatch("sections/built--*", func(file *tree.Entry) (*tree.Entry, error) {
		file.Content += "{% if %}"
		return file, nil
	})
	for _, c := range []struct {
		option theme.Option
		code   int
		says   string
	}{{check, 0, "our own finding"}, {theme.Before("inject-schema", spoil), 1, "a rule has changed"}, {theme.After("nothing", spoil), 1, `"nothing", which is not one of`}} {
		for _, command := range []string{"build", "check"} {
			var out strings.Builder
			if code := Run(t.Context(), []string{"-C", "../../example", command, "--dry-run"}, &out, &out, c.option); code != c.code || !strings.Contains(out.String(), c.says) || strings.Contains(out.String(), "dropped") {
				t.Errorf("%s: exit %d, want %q in\n%s", command, code, c.says, &out)
			}
		}
	}
}
