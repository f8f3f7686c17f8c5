package angular

import (
	"errors"
	"io/fs"

	"github.com/smelt/smelt/tree"
)

// Merge is [tree.Tree.Merge] for a generator. With force, a new file replaces one
// of the project, but not one that the run has written: a generator that loses its
// own work is at fault, whatever the user allows.
func Merge(t, other *tree.Tree, force bool, strategies ...tree.Strategy) error {
	err := t.Merge(other, strategies...)
	if conflict, ok := errors.AsType[*tree.ConflictError](err); !ok || conflict.Incoming.Kind != tree.Create || !errors.Is(err, fs.ErrExist) {
		return err
	}
	written := staged(t)
	for _, a := range other.Actions() {
		if content, ok := written[a.Path]; ok && a.Kind == tree.Create && content != a.After.Content {
			return createdAgain(a.Path)
		}
	}
	if !force {
		return err
	}
	return t.Merge(other, append(strategies, tree.AllowCreateConflict)...)
}

// create is to [tree.Tree.Create] what Merge is to merging.
func create(t *tree.Tree, name, content string, force bool) error {
	err := t.Create(name, content)
	if !errors.Is(err, fs.ErrExist) {
		return err
	}
	name, _ = tree.Clean(name) // Create has taken it
	if _, ok := staged(t)[name]; ok {
		return createdAgain(name)
	} else if !force {
		return err
	}
	return t.Write(name, content)
}

func staged(t *tree.Tree) map[string]string {
	contents := map[string]string{}
	for _, a := range t.Actions() {
		if a.After != nil {
			contents[a.Path] = a.After.Content
		}
	}
	return contents
}

// createdAgain is the error for the file that it names.
type createdAgain string

func (e createdAgain) Error() string {
	return "the generator creates " + string(e) + ", which it has written already; it has to overwrite the file instead"
}

func (createdAgain) Is(target error) bool { return target == fs.ErrExist }
