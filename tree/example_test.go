package tree_test

import (
	"errors"
	"fmt"
	"log"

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

func ExampleRecorder() {
	t := tree.New(nil)
	if err := t.Create("list.txt", "one three"); err != nil {
		log.Fatal(err)
	}
	r, err := t.Record("list.txt")
	if err != nil {
		log.Fatal(err)
	}
	r.InsertRight(4, "two ")
	r.InsertLeft(9, " four") // offsets are those of the original
	r.Remove(0, 4)
	if err := r.Commit(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Read("list.txt"))
	// Output: two three four <nil>
}

func ExampleTree_Merge() {
	ours, theirs := tree.New(nil), tree.New(nil)
	if err := errors.Join(ours.Create("a.txt", "ours"), theirs.Create("a.txt", "theirs")); err != nil {
		log.Fatal(err)
	}
	fmt.Println(ours.Merge(theirs))
	fmt.Println(ours.Merge(theirs, tree.AllowCreateConflict))
	// Output:
	// merge conflict at a.txt: the incoming tree creates it, but the receiving tree has a different file there
	// <nil>
}
