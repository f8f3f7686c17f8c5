package rules

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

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
// It reads every file. On a whole project, prefer [ForEachMatch].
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
		if err != nil {
			return err
		}
		if after != nil && after.Path != name {
			moves[name] = after.Path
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
// actions. It reads no file and never deletes one from disk.
func Filter(keep func(path string) bool) tree.Rule {
	return New("filter", func(_ context.Context, t *tree.Tree) error {
		names, err := t.Files(".")
		for i := 0; err == nil && i < len(names); i++ {
			if !keep(names[i]) {
				err = t.Hide(names[i])
			}
		}
		return err
	})
}

// Move moves a file or a folder; from "." it moves everything. If nothing is at
// from, it does nothing.
func Move(from, to string) tree.Rule {
	return New("move", func(_ context.Context, t *tree.Tree) error {
		if _, err := t.Lookup(from); errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return t.Rename(from, to)
	})
}
