package ruletest_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/tree"
)

// A spy notes failures in place of failing.
type spy struct {
	testing.TB
	said string
}

func (s *spy) Errorf(format string, args ...any) { s.said += fmt.Sprintf(format, args...) }
func (s *spy) Error(args ...any)                 { s.said += fmt.Sprint(args...) }

func exclaim() tree.Rule {
	return rules.New("exclaim", func(_ context.Context, t *tree.Tree) error {
		text, err := t.Read("a")
		t.Report(tree.Diagnostic{Severity: tree.Warning, File: "a", Message: "loud"})
		return errors.Join(err, t.Write("a", text+"!"))
	})
}

func ExampleTxtar() {
	text, _ := ruletest.Txtar("-- src/a.txt --\nhello\n").Read("src/a.txt")
	fmt.Print(text)
	// Output: hello
}

func TestEachComparisonCanFail(t *testing.T) {
	for want, expect := range map[string]func(*ruletest.Result){
		"": func(r *ruletest.Result) {
			r.Files(map[string]string{"a": "x!"}).Actions("overwrite a").Diagnostics("a: warning: loud")
		},
		"-x\n":           func(r *ruletest.Result) { r.Files(map[string]string{"a": "x"}) },
		"does not exist": func(r *ruletest.Result) { r.Files(map[string]string{"b": ""}) },
		"+overwrite a":   func(r *ruletest.Result) { r.Actions() },
		"+a: warning":    func(r *ruletest.Result) { r.Diagnostics() },
		"+x!!":           func(r *ruletest.Result) { r.Stable() },
	} {
		s := &spy{TB: t}
		if expect(ruletest.Run(s, exclaim(), ruletest.Tree(map[string]string{"a": "x"}))); !strings.Contains(s.said, want) || (want == "") != (s.said == "") {
			t.Errorf("want %q in %q", want, s.said)
		}
	}
}

func TestGoldenHoldsALineThatLooksLikeAFilesStart(t *testing.T) {
	file := filepath.Join(t.TempDir(), "case.txtar")
	treetest.Must(t, os.WriteFile(file, []byte("-- want/actions --\ncreate a.sql\n-- want/files/a.sql --\n>-- users --\n>SELECT 1;\n"), 0o644))
	ruletest.Golden(t, rules.New("sql", func(_ context.Context, t *tree.Tree) error { return t.Write("a.sql", "-- users --\nSELECT 1;\n") }), file)
}

func TestGoldenUpdates(t *testing.T) {
	file := filepath.Join(t.TempDir(), "case.txtar")
	treetest.Must(t, os.WriteFile(file, []byte("About.\n-- a/b --\nx\n-- want/actions --\n"), 0o644))
	for _, c := range [][2]string{{"", "+rename a/b -> c/b"}, {"1", ""}, {"", ""}} {
		t.Setenv("SMELT_UPDATE", c[0])
		s := &spy{TB: t}
		if ruletest.Golden(s, rules.Move("a", "c"), file); !strings.Contains(s.said, c[1]) || (c[1] == "") != (s.said == "") {
			t.Errorf("want %q in %q", c[1], s.said)
		}
	}
}
