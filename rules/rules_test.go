package rules_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func write(name, content string) tree.Rule {
	return rules.New("write", func(_ context.Context, t *tree.Tree) error { return t.Write(name, content) })
}

func renaming(to func(string) string) tree.Rule {
	return rules.ForEach(func(file *tree.Entry) (*tree.Entry, error) {
		file.Path = to(file.Path)
		return file, nil
	})
}

func TestRules(t *testing.T) {
	other := sources.Apply(sources.Empty(), write("a.txt", "other"))
	none := rules.Filter(func(string) bool { return false })
	swap := map[string]string{"a.txt": "b.tmp", "b.tmp": "a.txt", "keep.tmp": "keep.tmp"}
	for i, c := range []struct {
		rule tree.Rule
		want string
		err  error
	}{
		{rules.Noop(), "[]", nil},
		{rules.Move("missing", "x"), "[]", nil},
		{rules.Move("a.txt", "b.tmp"), "", fs.ErrExist},
		{rules.Move("a.txt", "../a"), "", fs.ErrInvalid},
		{rules.Chain(write("n", ""), rules.Move("a.txt", "m"), none), "[]", nil},
		{rules.Chain(write("n", ""), rules.BranchAndMerge(none)), "[create n]", nil},
		{rules.Chain(write("n", ""), rules.BranchAndMerge(rules.Move("n", "m"))), "[create m]", nil},
		{rules.MergeWith(other), "", fs.ErrExist},
		{rules.MergeWith(other, tree.AllowCreateConflict), "[overwrite a.txt]", nil},
		{renaming(func(name string) string { return swap[name] }), "[overwrite a.txt overwrite b.tmp]", nil},
		{renaming(func(string) string { return "one" }), "", fs.ErrExist},
	} {
		got, err := c.rule(t.Context(), project())
		if _, named := errors.AsType[*rules.Error](err); !errors.Is(err, c.err) || named != (err != nil) {
			t.Errorf("case %d: got %v, want %v", i, err, c.err)
		} else if err == nil && fmt.Sprint(got.Actions()) != c.want {
			t.Errorf("case %d: got %v, want %s", i, got.Actions(), c.want)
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

func ExampleReadJSON() {
	t := tree.New(nil)
	_ = t.Create("sizes.json", "[1, /* two */ 2,]")
	_ = t.Create("broken.json", "[\n1 2]")
	fmt.Println(rules.ReadJSON[[]int](t, "sizes.json"))
	fmt.Println(rules.ReadJSON[[]int](t, "broken.json"))
	// Output:
	// [1 2] <nil>
	// [] broken.json:2: expected ',' or ']' but found '2'
}
