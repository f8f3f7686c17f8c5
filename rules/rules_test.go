package rules_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func write(name, content string) tree.Rule {
	return rules.New("write", func(_ context.Context, t *tree.Tree) error { return t.Write(name, content) })
}

func send(to map[string]string) rules.FileOperator {
	return func(e *tree.Entry) (*tree.Entry, error) {
		if name, ok := to[e.Path]; ok {
			e.Path = name
		}
		return e, nil
	}
}

func TestRules(t *testing.T) {
	without := func(name string) tree.Rule { return rules.Filter(func(path string) bool { return path != name }) }
	copied := func(e *tree.Entry) (*tree.Entry, error) { return &tree.Entry{Path: e.Path, Content: e.Content}, nil }
	drop := func(*tree.Entry) (*tree.Entry, error) { return nil, nil }
	fail := func(*tree.Entry) (*tree.Entry, error) { return nil, errors.New("bad data") }
	noTree := func(context.Context, *tree.Tree) (*tree.Tree, error) { return nil, nil }
	other := sources.Apply(sources.Empty(), write("a", "other"))
	for i, c := range []struct {
		rule tree.Rule
		want string
	}{
		{rules.Noop(), "[]"},
		{rules.Chain(nil, write("n", ""), rules.Move("n", "m")), "[create m]"},
		{rules.Chain(write("n", ""), noTree), "rule 2 of 2: returned neither a tree nor an error"},
		{rules.Move("missing", "m"), "[]"},
		{rules.Move("d", "d/e"), "[rename d/x -> d/e/x]"},
		{rules.Move("d", "."), "[rename d/x -> x]"},
		{rules.Move("a", "b"), "move: rename to b: file already exists"},
		{rules.Move("a", "../a"), "move: rename ../a: is not a path inside the tree"},
		{rules.Chain(without("src/i"), rules.Move("/", "m")), "[rename a -> m/a rename b -> m/b rename d/x -> m/d/x]"},
		{rules.Chain(write("a", "1"), write("n", ""), without("a"), without("n")), "[]"},
		{rules.Chain(without("d/x"), rules.ForEachMatch("{a,d/*}", drop)), "[delete a]"},
		{rules.Chain(write("n", ""), rules.BranchAndMerge(without("n"))), "[create n]"},
		{rules.Chain(write("n", ""), rules.BranchAndMerge(rules.Move("n", "m"))), "[create m]"},
		{rules.ForEach(copied), "[]"},
		{rules.ForEach(send(map[string]string{"a": "b", "b": "a"})), "[overwrite a overwrite b]"},
		{rules.ForEach(send(map[string]string{"a": "m"}), send(map[string]string{"m": "n"})), "[rename a -> n]"},
		{rules.ForEach(send(map[string]string{"a": "m", "b": "m"})), "for-each: rename to m: file already exists"},
		{rules.ForEachMatch("a", drop, fail), "[delete a]"},
		{rules.ForEach(fail), "for-each: a: bad data"},
		{rules.MergeWith(other, tree.AllowCreateConflict), "[overwrite a]"},
		{rules.MergeWith(other), "merge-with: merge conflict at a: the incoming tree creates it, but the receiving tree has a different file there"},
		{rules.Merge(tree.New(nil)), "[]"},
	} {
		given := tree.NewLayered(
			tree.Layer{FS: treetest.Model{"a": "a", "b": "b", "d/x": "x"}.Fill(t, afero.NewMemMapFs())},
			tree.Layer{FS: treetest.Model{"src/i": "i"}.Fill(t, afero.NewMemMapFs())})
		result, err := c.rule(t.Context(), given)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(result.Actions())
		}
		if got != c.want || len(given.Actions()) > 0 {
			t.Errorf("case %d: got %s, want %s; the given tree has %v", i, got, c.want, given.Actions())
		}
	}
}

func TestCancellationStopsAChain(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	step := func(_ context.Context, t *tree.Tree) (*tree.Tree, error) {
		calls++
		cancel()
		return t, nil
	}
	if _, err := rules.Chain(step, step)(ctx, project()); !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("%v after %d calls", err, calls)
	}
}

func TestErrorsKeepTheirRuleAndCause(t *testing.T) {
	other := sources.Apply(sources.Empty(), write("a.txt", "other"))
	for name, rule := range map[string]tree.Rule{
		"move":       rules.Move("a.txt", "b.tmp"),
		"merge-with": rules.MergeWith(other),
		"for-each":   rules.ForEach(send(map[string]string{"a.txt": "b.tmp"})),
	} {
		_, err := rules.Chain(rule)(t.Context(), project())
		if named, ok := errors.AsType[*rules.Error](err); !ok || named.Rule != name || !errors.Is(err, fs.ErrExist) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCancellationStopsForEach(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	stop := rules.ForEach(func(e *tree.Entry) (*tree.Entry, error) { calls++; cancel(); return e, nil })
	if _, err := rules.Chain(stop, stop)(ctx, project()); !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

func TestReadJSON(t *testing.T) {
	for text, want := range map[string]string{
		"\uFEFF// note\n[1, 2,]": "[1 2] <nil>",
		"[1,\n /*é*/ x]":         "[] f.json:2:8: invalid argument: expected a value but found 'x'",
		`[1, "2"]`:               "[] f.json: json: cannot unmarshal string into Go value of type int",
		"\xff":                   "[] read f.json: is not UTF-8 text",
	} {
		if got := fmt.Sprint(rules.ReadJSON[[]int](ruletest.Tree(map[string]string{"f.json": text}), "f.json")); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	if _, err := rules.ReadJSON[int](tree.New(nil), "f.json"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}
