package tree_test

import (
	"errors"
	"fmt"

	"github.com/smelt/smelt/tree"
)

func ExampleTree_Branch() {
	t := tree.New(nil)
	branch := t.Branch()
	err := errors.Join(branch.Create("draft.txt", "hello"), branch.Rename("draft.txt", "docs/hello.txt"))
	fmt.Println(t.Actions(), err)
	err = t.Merge(branch)
	fmt.Println(t.Actions(), err)
	// Output:
	// [] <nil>
	// [create docs/hello.txt] <nil>
}
