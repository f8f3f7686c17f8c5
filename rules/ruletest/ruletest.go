// Package ruletest tests rules on files in memory.
package ruletest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"
	"github.com/spf13/afero"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// Tree returns a Tree whose base holds the files, by path. It panics if one path needs
// another's file as its folder.
func Tree(files map[string]string) *tree.Tree {
	base, plan := afero.NewMemMapFs(), tree.New(nil)
	for name, content := range files {
		clean, err := tree.Clean(name)
		if err = cmp.Or(err, plan.Create(name, content), afero.WriteFile(base, filepath.FromSlash(clean), []byte(content), 0o644)); err != nil {
			panic(err)
		}
	}
	return tree.New(base)
}

// Txtar is [Tree] for a txtar archive, in which each file follows a line "-- path --".
func Txtar(archive string) *tree.Tree {
	files := map[string]string{}
	for _, f := range txtar.Parse([]byte(archive)).Files {
		files[f.Name] = string(f.Data)
	}
	return Tree(files)
}

// A Result is what a rule has done. Its methods fail the test at a difference, and return
// the Result so that they can be chained.
type Result struct {
	// Tree is what the rule returned.
	Tree *tree.Tree
	t    testing.TB
	rule tree.Rule
}

// Run applies a rule to a branch of in. It ends the test if the rule returns an error.
func Run(t testing.TB, rule tree.Rule, in *tree.Tree) *Result {
	t.Helper()
	out, err := rules.Chain(rule)(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return &Result{out, t, rule}
}

// Files compares the given files. It does not look at others.
func (r *Result) Files(want map[string]string) *Result {
	r.t.Helper()
	for _, name := range slices.Sorted(maps.Keys(want)) {
		if got, err := r.Tree.Read(name); err != nil {
			r.t.Error(err)
		} else {
			compare(r.t, name, want[name], got)
		}
	}
	return r
}

// Actions compares all actions, written as in "create a.txt" or "rename a -> b".
func (r *Result) Actions(want ...string) *Result {
	r.t.Helper()
	compare(r.t, "actions", lines(want), lines(r.Tree.Actions()))
	return r
}

// Diagnostics compares all diagnostics, written as in "a.txt:1:2: error: message".
func (r *Result) Diagnostics(want ...string) *Result {
	r.t.Helper()
	compare(r.t, "diagnostics", lines(want), lines(r.Tree.Diagnostics()))
	return r
}

// Stable runs the rule again on its own result, as if that had been committed, and expects
// no change.
func (r *Result) Stable() *Result {
	r.t.Helper()
	base, layers := afero.NewMemMapFs(), r.Tree.Layers()
	err := r.Tree.Walk(".", func(n tree.Node) error {
		if n.Dir || n.Layer > 0 {
			return nil
		}
		e, err := r.Tree.Get(n.Path)
		return cmp.Or(err, afero.WriteFile(base, filepath.FromSlash(n.Path), []byte(e.Content), e.Mode))
	})
	if err != nil {
		r.t.Fatal(err)
	}
	own := layers[0]
	own.FS = base
	var changes strings.Builder
	again := Run(r.t, r.rule, tree.NewLayered(own, layers[1:]...)).Tree
	if err := sinks.NewDryRunSink(&changes).Commit(r.t.Context(), again); err != nil || len(again.Actions()) > 0 {
		r.t.Errorf("a second run changes more: %v\n%s", cmp.Or(err, errors.New(lines(again.Actions()))), &changes)
	}
	return r
}

// wanted starts the names of what a golden file expects.
const wanted = "want/"

// Golden runs a rule on the files of a txtar archive on disk. The archive's files below want/
// are what is expected: "want/actions", "want/diagnostics" if there are any, and under
// "want/files/" each that is created or overwritten. Unless an error is reported, the rule
// must also be [Result.Stable]. A file that has a line such as "-- a --" is expected with ">"
// before each of its lines.
//
// With SMELT_UPDATE=1 in the environment, it rewrites the expectations in place of failing.
func Golden(t testing.TB, rule tree.Rule, file string) {
	t.Helper()
	archive, err := txtar.ParseFile(file)
	if err != nil {
		t.Fatal(err)
	}
	want := string(txtar.Format(archive))
	archive.Files = slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return strings.HasPrefix(f.Name, wanted) })
	r := Run(t, rule, Txtar(string(txtar.Format(archive))))
	add := func(name, content string) {
		if content != "" && !strings.HasSuffix(content, "\n") {
			content += "\n\\ No newline at end of file\n" // which an archive cannot hold
		}
		if txtar.NeedsQuote([]byte(content)) { // or a line such as "-- a --" would start a file
			content = ">" + strings.ReplaceAll(strings.TrimSuffix(content, "\n"), "\n", "\n>") + "\n"
		}
		archive.Files = append(archive.Files, txtar.File{Name: wanted + name, Data: []byte(content)})
	}
	if add("actions", lines(r.Tree.Actions())); len(r.Tree.Diagnostics()) > 0 {
		add("diagnostics", lines(r.Tree.Diagnostics()))
	}
	for _, a := range r.Tree.Actions() {
		if a.Kind == tree.Create || a.Kind == tree.Overwrite {
			add("files/"+a.Path, a.After.Content)
		}
	}
	if got := txtar.Format(archive); os.Getenv("SMELT_UPDATE") != "1" {
		compare(t, file+" (SMELT_UPDATE=1 rewrites it)", want, string(got))
	} else if err := os.WriteFile(file, got, 0o666); err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(r.Tree.Diagnostics(), func(d tree.Diagnostic) bool { return d.Severity == tree.Error }) {
		r.Stable()
	}
}

func lines[T any](items []T) (text string) {
	for _, item := range items {
		text += fmt.Sprintln(item)
	}
	return text
}

func compare(t testing.TB, what, want, got string) {
	t.Helper()
	if want != got {
		t.Errorf("%s:\n%s", what, strings.ReplaceAll(string(diff.Diff("want", []byte(want), "got", []byte(got))), "\r", "␍"))
	}
}
