package toolchain

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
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

func TestAProgramsRuleChecksAFlatTheme(t *testing.T) {
	dir, option := t.TempDir(), theme.After("clean-built", rules.Noop())
	put(t, dir, "snippets/a.liquid", "a")
	var out strings.Builder
	if Run(t.Context(), []string{"-C", dir, "check"}, &out, &out, option); strings.Contains(out.String(), "nothing to build") || !strings.Contains(out.String(), "Checked 1 file") {
		t.Error(&out)
	}
}

func TestOnlyDoesNotShowARuleItsEarlierWork(t *testing.T) {
	sign := theme.After("rewrite-renders", rules.ForEachMatch("snippets/*", func(file *tree.Entry) (*tree.Entry, error) {
		file.Content += "signed"
		return file, nil
	}))
	built := ruletest.Run(t, theme.Build(sign), ruletest.Tree(map[string]string{"src/components/a/a.liquid": "a", "src/components/b/b.liquid": "b"})).Tree
	const b = "snippets/built--components--b.liquid"
	want, _ := built.Read(b)
	ruletest.Run(t, theme.Build(sign, theme.Only(func(name string) bool { return name != b })), built).Files(map[string]string{b: want})
}
