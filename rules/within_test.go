//go:build unix

package rules_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/tree"
)

func edit(do func(*tree.Tree) error) tree.Rule {
	return rules.New("edit", func(_ context.Context, t *tree.Tree) error { return do(t) })
}

func monorepo(t *testing.T) *tree.Tree {
	t.Helper()
	disk := treetest.Disk(t.TempDir())
	treetest.Model{
		".gitignore": "/lib/dist", "secret": "s", "lib-old/a": "old", "alias": "-> lib",
		"lib/a": "a", "lib/b": "b", "lib/dist/d": "d", "lib/in": "-> a", "lib/out": "-> ../secret", "lib/up": "-> ..",
	}.Fill(t, disk)
	return tree.New(disk)
}

func TestWithin(t *testing.T) {
	lib := func(steps ...tree.Rule) tree.Rule { return rules.Within("lib", rules.Chain(steps...)) }
	remove := func(name string) tree.Rule { return edit(func(t *tree.Tree) error { return t.Delete(name) }) }
	read := func(name string) tree.Rule {
		return edit(func(t *tree.Tree) error { _, err := t.Read(name); return err })
	}
	tell := edit(func(t *tree.Tree) error { files, _ := t.Files("."); return fmt.Errorf("%v %v", files, t.Actions()) })
	other := func(context.Context, *tree.Tree) (*tree.Tree, error) {
		return write("n", "")(t.Context(), tree.New(nil))
	}
	for name, c := range map[string]struct {
		rule tree.Rule
		want string
	}{
		"each action":        {lib(rules.Move("a", "x/a"), remove("b"), write("n", ""), write("dist/d", "")), "[delete lib/b rename lib/a -> lib/x/a create lib/n overwrite lib/dist/d]"},
		"nested":             {lib(rules.Within("dist", rules.Move("d", "e"))), "[rename lib/dist/d -> lib/dist/e]"},
		"the root":           {rules.Within("/", rules.Move("secret", "s")), "[rename secret -> s]"},
		"a new folder":       {rules.Within("new/er", write("n", "")), "[create new/er/n]"},
		"a rename goes on":   {rules.Chain(rules.Move("secret", "lib/s"), lib(rules.Move("s", "t"))), "[rename secret -> lib/t]"},
		"undoing":            {rules.Chain(rules.Move("lib/b", "lib/c"), write("lib/n", ""), lib(rules.Move("c", "b"), remove("n"))), "[]"},
		"filter":             {rules.Chain(rules.Move("lib/b", "lib/c"), write("n", ""), lib(rules.Filter(func(string) bool { return false }))), "[create n]"},
		"what it sees":       {rules.Chain(rules.Move("lib/b", "lib/c"), write("lib-old/n", ""), lib(tell)), "within lib: edit: [a c dist/d] [rename b -> c]"},
		"ignored from above": {rules.SkipIgnored(lib(tell)), "within lib: edit: [a b] []"},
		"an ignored folder":  {rules.SkipIgnored(rules.Within("lib/dist", tell)), "within lib/dist: edit: [d] []"},
		"through a link":     {lib(write("in", "new")), "[overwrite lib/a]"},
		"a linked folder":    {rules.Within("alias", write("b", "new")), "[overwrite lib/b]"},
		"moving a link":      {lib(rules.Move("out", "x/out"), read("x/out")), "within lib: edit: read lib/x/out: file does not exist"},
		"a moved link":       {rules.Chain(lib(rules.Move("out", "x/out")), write("lib/x/out", "new")), "[rename lib/out -> lib/x/out overwrite lib/x/out overwrite secret]"},
		"a link out":         {lib(read("out")), "within lib: edit: read lib/out: file does not exist"},
		"a folder link out":  {lib(read("up/secret")), "within lib: edit: read lib/up/secret: file does not exist"},
		"writing out":        {lib(write("out", "")), "within lib: write: write lib/out: " + tree.ErrLink.Error()},
		"climbing":           {lib(read("../secret")), "within lib: edit: read secret: is not a path inside the tree"},
		"a file":             {rules.Within("secret", nil), "within secret: enter secret: " + tree.ErrNotDir.Error()},
		"another Tree":       {lib(other), "[create lib/n]"},
	} {
		after, err := c.rule(t.Context(), monorepo(t))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(after.Actions())
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestWithinMapsRecords(t *testing.T) {
	before := monorepo(t)
	before.Reporting("lint").Report(tree.Diagnostic{File: "lib/b", Message: "old"}, tree.Diagnostic{File: "secret", Message: "other"})
	before.SetNote("lib/a", "built")
	after, err := rules.Within("lib", edit(func(t *tree.Tree) error {
		t.Reporting("lint").Report(tree.Diagnostic{File: "a", Message: t.Note("a")}, tree.Diagnostic{Message: "general"})
		t.AddInputs("n", "a", "/on/disk")
		t.SetNote("n", "new")
		_, err := t.Read("b")
		return err
	}))(t.Context(), before.Recording("all"))
	if err != nil {
		t.Fatal(err)
	}
	const want = "[error: general lib/a: error: built secret: error: other] [/on/disk lib/a] [lib/b] [new]"
	if got := fmt.Sprint(after.Diagnostics(), after.Inputs("lib/n"), before.Inputs("all"), []string{after.Note("lib/n")}); got != want {
		t.Errorf("got %s", got)
	}
}

func TestWithinMapsWrappedErrors(t *testing.T) {
	cause := &fs.PathError{Op: "read", Path: "a", Err: fs.ErrPermission}
	mistake := &tree.DiagnosticError{Diagnostics: []tree.Diagnostic{{File: "b"}}}
	_, err := rules.Within("lib", edit(func(*tree.Tree) error {
		return errors.Join(fmt.Errorf("wrapped: %w", cause), mistake, &tree.ConflictError{Path: "c"})
	}))(t.Context(), tree.New(nil))
	failed, _ := errors.AsType[*fs.PathError](err)
	reported, _ := errors.AsType[*tree.DiagnosticError](err)
	conflict, _ := errors.AsType[*tree.ConflictError](err)
	if failed.Path != "lib/a" || reported.Diagnostics[0].File != "lib/b" || conflict.Path != "lib/c" || !errors.Is(err, cause) {
		t.Errorf("got %v, %v and %v", failed, reported, conflict)
	}
}

func TestWithinKeepsTheNamesOfEmbeddedFiles(t *testing.T) {
	layered := tree.NewLayered(tree.Layer{FS: treetest.Model{"src/base/own": ""}.Fill(t, treetest.Disk(t.TempDir()))}, tree.Layer{Name: "base"})
	found := []tree.Diagnostic{{Severity: tree.Error, File: "base/src/a"}, {Severity: tree.Error, File: "base/own"}}
	ruletest.Run(t, rules.Within("src", edit(func(t *tree.Tree) error { t.Report(found...); return nil })), layered).
		Diagnostics("base/src/a: error: ", "src/base/own: error: ")
	_, err := rules.Within("src", edit(func(*tree.Tree) error { return &tree.DiagnosticError{Diagnostics: found} }))(t.Context(), layered)
	if fmt.Sprint(err) != "within src: edit: base/src/a: error: \nsrc/base/own: error: " {
		t.Error(err)
	}
}

func TestWithinShowsInheritedFiles(t *testing.T) {
	lower := treetest.Disk(t.TempDir())
	treetest.Model{"src/ui/a": "a"}.Fill(t, lower)
	layered := tree.NewLayered(tree.Layer{}, tree.Layer{FS: lower})
	ruletest.Run(t, rules.Within("src/ui", edit(func(t *tree.Tree) error { return t.Overwrite("a", "own") })), layered).Actions("create src/ui/a").Stable()
	if _, err := rules.Within("src/ui", rules.Move("a", "b"))(t.Context(), layered); !errors.Is(err, tree.ErrInherited) {
		t.Error(err)
	}
}
