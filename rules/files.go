package rules

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/smelt/smelt/internal/engine/linked"
	"github.com/smelt/smelt/tree"
)

// A FileOperator decides what becomes of one file. Returning nil deletes it, a
// new Path renames it, and a new Content or Mode overwrites it. The operator
// owns the Entry that it is given, and may change and return it.
type FileOperator func(*tree.Entry) (*tree.Entry, error)

// ForEach applies the operators in turn to every file, one file at a time. The
// renames happen together at the end, so a file may take a name that another
// leaves; two files that end at one path fail with [fs.ErrExist].
//
// A change that cannot be made through a link, as to a file outside the Tree, is
// skipped with a warning.
//
// It reads every file. On a whole project, prefer [ForEachMatch] and [SkipIgnored].
func ForEach(operators ...FileOperator) tree.Rule {
	return New("for-each", func(ctx context.Context, t *tree.Tree) error {
		names, err := t.Files(".")
		if err != nil {
			return err
		}
		return operate(ctx, t, names, operators)
	})
}

// ForEachMatch is [ForEach] on the files that match pattern, which is written
// as for [tree.Tree.Glob].
func ForEachMatch(pattern string, operators ...FileOperator) tree.Rule {
	return New("for-each", func(ctx context.Context, t *tree.Tree) error {
		names, err := t.Glob(pattern)
		if err != nil {
			return err
		}
		return operate(ctx, t, names, operators)
	})
}

func operate(ctx context.Context, t *tree.Tree, names []string, operators []FileOperator) error {
	moves := map[string]string{}
	for _, name := range names {
		if err := ctx.Err(); err != nil {
			return err
		}
		before, err := t.Get(name)
		if err != nil {
			return err
		}
		after := new(before)
		for i := 0; i < len(operators) && after != nil; i++ {
			if after, err = operators[i](after); err != nil {
				return naming(name, err)
			}
		}
		if after == nil {
			err = t.Delete(name)
		} else if after.Content != before.Content || after.Mode != 0 && after.Mode != before.Mode {
			err = t.Put(tree.Entry{Path: name, Content: after.Content, Mode: after.Mode})
		}
		if err == nil && after != nil && after.Path != name {
			if err = linked.Movable(t, name); err == nil {
				moves[name] = after.Path
			}
		}
		if err := linked.Skip(t, name, err); err != nil {
			return err
		}
	}
	return t.RenameAll(moves)
}

// naming makes sure that err names the file.
func naming(name string, err error) error {
	if strings.Contains(" "+err.Error(), " "+name+":") {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Filter takes the files that keep rejects out of the Tree, with their staged
// actions. It reads no file and never deletes one from disk. A link that keep
// rejects goes too, unless a file is kept through it.
func Filter(keep func(path string) bool) tree.Rule {
	return New("filter", func(_ context.Context, t *tree.Tree) error {
		links, err := t.Links(".")
		if err != nil {
			return err
		}
		names, err := t.Files(".")
		if err != nil {
			return err
		}
		decided := map[string]bool{}
		for _, name := range names {
			if decided[name] = true; !keep(name) {
				err = errors.Join(err, t.Hide(name))
				continue
			}
			for dir := path.Dir(name); len(links) > 0 && !decided[dir]; dir = path.Dir(dir) {
				decided[dir] = true
			}
		}
		for _, link := range links {
			if !decided[link.Path] && !keep(link.Path) {
				err = errors.Join(err, t.Hide(link.Path))
			}
		}
		return err
	})
}

// SkipIgnored applies rule with walks that skip what git ignores, such as
// node_modules and build output; see [tree.Tree.SkipIgnored].
func SkipIgnored(rule tree.Rule) tree.Rule {
	return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
		before := t.SkipsIgnored()
		t = t.Branch()
		t.SkipIgnored(true)
		t, err := Chain(rule)(ctx, t)
		if err == nil {
			t.SkipIgnored(before)
		}
		return t, err
	}
}

// Move moves a file, a link or a folder; from "." it moves everything. If nothing is at
// from, it does nothing.
func Move(from, to string) tree.Rule {
	return New("move", func(_ context.Context, t *tree.Tree) error {
		if _, err := t.Lookup(from); errors.Is(err, fs.ErrNotExist) {
			if dangling, err := t.Links(from); len(dangling) == 0 {
				return err
			}
		}
		return t.Rename(from, to)
	})
}
