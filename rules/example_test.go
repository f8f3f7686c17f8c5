package rules_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

func project() *tree.Tree {
	return tree.New(afero.FromIOFS{FS: fstest.MapFS{"a.txt": {Data: []byte("a")}, "b.tmp": {}, "keep.tmp": {}}})
}

func ExampleForEach() {
	tidy := func(file *tree.Entry) (*tree.Entry, error) {
		if strings.HasSuffix(file.Path, ".tmp") {
			return nil, nil
		}
		file.Path, file.Content = "docs/"+file.Path, strings.ToUpper(file.Content)
		return file, nil
	}
	spare := rules.Filter(func(path string) bool { return path != "keep.tmp" })
	t, err := rules.Chain(spare, rules.ForEach(tidy))(context.Background(), project())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Actions())
	// Output: [delete b.tmp rename a.txt -> docs/a.txt overwrite docs/a.txt]
}

// A failed chain names the rule, and leaves the caller's Tree as it was.
func ExampleChain() {
	addNotes := rules.New("add-notes", func(_ context.Context, t *tree.Tree) error { return t.Create("notes.txt", "") })
	t := project()
	_, err := rules.Chain(rules.Move("a.txt", "notes.txt"), addNotes)(context.Background(), t)
	fmt.Println(err, t.Actions())
	// Output: add-notes: create notes.txt: file already exists []
}

func ExampleReadJSON() {
	t := tree.New(nil)
	if err := t.Create("app.json", `{"name": "shop", /* a comment */ "ports": [80, 443,]}`); err != nil {
		log.Fatal(err)
	}
	type app struct {
		Name  string
		Ports []int
	}
	fmt.Println(rules.ReadJSON[app](t, "app.json"))
	// Output: {shop [80 443]} <nil>
}

func ExampleWithin() {
	t := tree.New(afero.FromIOFS{FS: fstest.MapFS{"README.md": {}, "packages/ui/README.md": {}}})
	t, err := rules.Within("packages/ui", rules.Move("README.md", "docs/index.md"))(context.Background(), t)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Actions())
	// Output: [rename packages/ui/README.md -> packages/ui/docs/index.md]
}
