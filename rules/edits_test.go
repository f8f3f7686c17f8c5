package rules_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/tree"
)

func ExampleSetJSON() {
	t := ruletest.Tree(map[string]string{"package.json": "{\n\t// for the editor\n\t\"private\": true\n}\n"})
	_ = rules.SetJSON(t, "package.json", []string{"scripts", "build"}, "smelt build && echo <done>")
	text, _ := t.Read("package.json")
	fmt.Print(text)
	// Output:
	// {
	// 	// for the editor
	// 	"private": true,
	// 	"scripts": {
	// 		"build": "smelt build && echo <done>"
	// 	}
	// }
}

func TestJSONEditsKeepTheForm(t *testing.T) {
	edit := rules.New("edit", func(_ context.Context, t *tree.Tree) error {
		return errors.Join(rules.AppendJSON(t, "a.json", []string{"list"}, 2), rules.RemoveJSON(t, "a.json", []string{"old"}), rules.SetJSON(t, "a.json", []string{"same"}, []int{1, 2}))
	})
	ruletest.Run(t, edit, ruletest.Tree(map[string]string{"a.json": "\ufeff{\r\n  \"old\": 1,\r\n  \"same\": [1, 2],\r\n  \"list\": [\r\n    1 // one\r\n  ]\r\n}"})).
		Files(map[string]string{"a.json": "\ufeff{\r\n  \"same\": [1, 2],\r\n  \"list\": [\r\n    1, // one\r\n    2\r\n  ]\r\n}"})
	if _, err := edit(t.Context(), ruletest.Tree(map[string]string{"a.json": "{\n  nope"})); !errors.Is(err, fs.ErrInvalid) || !strings.Contains(err.Error(), "a.json:2:3") {
		t.Error(err)
	}
}

func TestMergeLines(t *testing.T) {
	for _, c := range []struct {
		base, ours, theirs, want string
		strategies               []tree.Strategy
	}{
		{"a\nb\nc\n", "A\nb\nc\n", "a\nb\nC\n", "A\nb\nC\n", []tree.Strategy{tree.MergeLines}},
		{"a\nb\nc\n", "A\nb\nc\n", "a\nb\nC\n", "a\nb\nC\n", []tree.Strategy{tree.AllowAllConflicts}},
		{"a\nb\nc\n", "A\nb\nc\n", "a\nb\nC\n", "", nil},
		{"a\r\nb", "a\r\nB", "a\r\nb\r\n", "a\r\nB\r\n", []tree.Strategy{tree.MergeLines}},
		{"a\r\nb\r\n", "A\r\nb", "a\r\nb\r\nc\r\n", "A\r\nb\r\nc", []tree.Strategy{tree.MergeLines}},
		{"a\n", "b\n", "c\n", "", []tree.Strategy{tree.MergeLines}},
		{"a\n", "b\n", "c\n", "c\n", []tree.Strategy{tree.MergeLines, tree.AllowOverwriteConflict}},
		{"a\n\x00\nc\n", "A\n\x00\nc\n", "a\n\x00\nC\n", "", []tree.Strategy{tree.MergeLines}},
	} {
		ours := ruletest.Tree(map[string]string{"f": c.base})
		theirs := ours.Branch()
		treetest.Must(t, errors.Join(ours.Write("f", c.ours), theirs.Write("f", c.theirs)))
		_, conflict := errors.AsType[*tree.ConflictError](ours.Merge(theirs, c.strategies...))
		if got, _ := ours.Read("f"); got != cmp.Or(c.want, c.ours) || conflict != (c.want == "") {
			t.Errorf("%+v gives %q, conflict %v", c, got, conflict)
		}
	}
}
