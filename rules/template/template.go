package template

import (
	"context"
	"slices"

	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/js/tmpl"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// Options are the variables of a template. Each file gets its own copy of those
// that it uses, so a template can change neither them nor another file. The
// caller must not change them while a rule runs or an operator is in use.
//
// A value looks as encoding/json would write it: a struct has its tagged names
// and no methods, and a map's keys are sorted. The exceptions are that a nil
// slice or map is empty, a []byte is a string, and an integer past 2^53 is a
// BigInt.
//
// A function may stand anywhere. Its arguments are decoded as JSON, and an error
// as its last result is thrown. Rules call it from several goroutines at once.
type Options map[string]any

// An Error is a mistake in a template. Its fields are:
//
//	Path          the template's path, before its placeholders are filled
//	Line, Column  from 1, the column in characters; zero for a mistake in the path
//	Message       what is wrong
//	Err           the cause, such as a function's error, or nil
//
// A rule fails with the Error of the first bad file in the order of [tree.Tree.Files].
type Error = tmpl.Error

// Apply fills in the content and the path of every file.
func Apply(options Options) tree.Rule {
	return rule("template", options, job{content: true, path: (*tmpl.Renderer).Path})
}

// ApplySuffixed is [Apply] for the files whose names end in ".template", and
// removes that suffix. Other files are not read.
func ApplySuffixed(options Options) tree.Rule {
	return rule("template", options, job{selects: tmpl.Suffixed, content: true, path: (*tmpl.Renderer).SuffixedPath})
}

// Content fills in the content of every file.
func Content(options Options) tree.Rule {
	return rule("content-template", options, job{content: true})
}

// Path fills in the path of every file.
func Path(options Options) tree.Rule {
	return rule("path-template", options, job{path: (*tmpl.Renderer).Path})
}

// ContentOperator is [Content] for one file at a time. An operator has no
// context, so cancellation takes effect between files.
func ContentOperator(options Options) rules.FileOperator {
	r := renderer(options)
	return func(file *tree.Entry) (*tree.Entry, error) {
		content, err := r.Content(context.Background(), file.Path, file.Content)
		if err != nil {
			return nil, err
		}
		file.Content = content
		return file, nil
	}
}

// PathOperator is [Path] for one file at a time. Put it after [ContentOperator],
// so that errors name the template and not its output.
func PathOperator(options Options) rules.FileOperator {
	r := renderer(options)
	return func(file *tree.Entry) (*tree.Entry, error) {
		name, err := r.Path(context.Background(), file.Path)
		if err != nil {
			return nil, err
		}
		file.Path = name
		return file, nil
	}
}

func renderer(options Options) *tmpl.Renderer { return tmpl.New(options, jsvm.DefaultLimits()) }

// A job says which files a rule renders, and which sides of them.
type job struct {
	selects func(name string) bool // nil for every file
	content bool
	path    func(*tmpl.Renderer, context.Context, string) (string, error) // nil to keep paths
}

// rule does a job on all cores.
func rule(ruleName string, options Options, j job) tree.Rule {
	return rules.New(ruleName, func(ctx context.Context, t *tree.Tree) error {
		names, err := t.Files(".")
		if err != nil {
			return err
		}
		if j.selects != nil {
			names = slices.DeleteFunc(names, func(name string) bool { return !j.selects(name) })
		}
		r := renderer(options)
		targets := slices.Clone(names)
		err = parallel.Each(ctx, names, func(i int, name string) (err error) {
			if j.path != nil {
				targets[i], err = j.path(r, ctx, name)
			}
			if j.content && err == nil {
				err = rewrite(ctx, r, t, name)
			}
			return err
		})
		if err != nil {
			return err
		}
		moves := map[string]string{}
		for i, name := range names {
			if targets[i] != name {
				moves[name] = targets[i]
			}
		}
		return t.RenameAll(moves)
	})
}

func rewrite(ctx context.Context, r *tmpl.Renderer, t *tree.Tree, name string) error {
	source, err := t.Read(name)
	if err != nil {
		return err
	}
	output, err := r.Content(ctx, name, source)
	if err != nil || output == source {
		return err
	}
	return t.Overwrite(name, output)
}
