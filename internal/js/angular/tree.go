package angular

import (
	"encoding/json"
	"errors"
	"io/fs"
	"strings"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/engine/linked"
	"github.com/smelt/smelt/tree"
)

// A goTree is the GoTree of src/host.ts.
type goTree struct {
	host *host
	tree *tree.Tree
}

func (t *goTree) Branch() *goTree { return t.host.wrap(t.tree.Branch()) }

// Subtree returns the Tree of a folder, and what takes its changes back.
func (t *goTree) Subtree(folder string) (*goSubtree, error) {
	sub, keep, err := t.tree.Subtree(folder)
	return &goSubtree{t.host.wrap(sub), func(result *goTree) error { return keep(result.tree) }}, err
}

type goSubtree struct {
	Tree *goTree
	Keep func(*goTree) error
}

// Merge takes the bits of Angular's MergeStrategy.
func (t *goTree) Merge(other *goTree, bits int) error {
	var strategies []tree.Strategy
	for i, strategy := range []tree.Strategy{tree.AllowOverwriteConflict, tree.AllowCreateConflict, tree.AllowDeleteConflict} {
		if bits&(2<<i) != 0 {
			strategies = append(strategies, strategy)
		}
	}
	return Merge(t.tree, other.tree, t.host.call.Force, strategies...)
}

func (t *goTree) Kind(name string) (string, error) {
	n, err := t.tree.Lookup(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", nil
	case n.Dir:
		return "dir", err
	}
	return "file", err
}

func (t *goTree) Read(name string) (goja.ArrayBuffer, error) {
	content, err := t.tree.Read(name)
	return t.host.bytes(content), err
}

func (t *goTree) ReadText(name string) (string, error) { return t.tree.ReadText(name) }

func (t *goTree) ReadJSON(name string) (string, error) {
	file, err := source.Read(t.tree, strings.TrimPrefix(name, "/"))
	if err != nil {
		return "", err
	}
	root, err := file.JSON(diag.Exception)
	return root.Compact(), err
}

func (t *goTree) List(dir string, dirs bool) ([]string, error) {
	nodes, err := t.tree.List(dir)
	names := []string{}
	for _, n := range nodes {
		if n.Dir == dirs {
			names = append(names, n.Name())
		}
	}
	return names, err
}

func (t *goTree) Files(dir string) ([]string, error) {
	names := []string{}
	err := t.tree.Walk(dir, func(n tree.Node) error {
		if !n.Dir {
			names = append(names, n.Path)
		}
		if !n.Dir && n.Real != "" {
			t.host.visitedLinks[n.Path] = true
		}
		return nil
	})
	return names, err
}

// skipLinked keeps one link from failing a generator that goes over all files. A
// file that the generator names by itself is meant, so there the error stands.
func (t *goTree) skipLinked(name string, err error) error {
	if name, _ = tree.Clean(name); t.host.visitedLinks[name] {
		return linked.Skip(t.tree, name, err)
	}
	return err
}

func (t *goTree) Create(name string, content []byte) error {
	return create(t.tree, name, string(content), t.host.call.Force)
}

// Overwrite passes over equal bytes, or a generator that rewrites every file would
// copy all the inherited ones into the project.
func (t *goTree) Overwrite(name string, content []byte) error {
	if old, err := t.tree.Read(name); err == nil && old == string(content) {
		return nil
	}
	return t.skipLinked(name, t.tree.Overwrite(name, string(content)))
}

func (t *goTree) Delete(name string) error { return t.skipLinked(name, t.tree.Delete(name)) }

func (t *goTree) RenameAll(moves map[string]string) error {
	for from := range moves {
		if err := linked.Movable(t.tree, from); err != nil && t.skipLinked(from, err) == nil {
			delete(moves, from)
		}
	}
	return t.tree.RenameAll(moves)
}

func (t *goTree) Hide(name string) error { return t.tree.Hide(name) }

func (t *goTree) Actions() (string, error) {
	data, err := json.Marshal(t.tree.Actions())
	return string(data), err
}
