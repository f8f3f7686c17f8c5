package tmpl

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/tree"
)

const (
	suffix = ".template"
	// maxFills stops options that refer to each other from multiplying.
	maxFills = 1000
)

// ErrOption and ErrPipe are the causes of an [Error] about a placeholder in a path.
var (
	ErrOption = errors.New("the option is not defined")
	ErrPipe   = errors.New("the pipe is not a function")
)

// Suffixed reports whether a file's name is followed by ".template".
func Suffixed(name string) bool {
	return strings.HasSuffix(name, suffix) && path.Base(name) != suffix
}

// Path fills the placeholders in a file's path.
func (r *Renderer) Path(ctx context.Context, name string) (string, error) {
	return r.path(ctx, name, name)
}

// SuffixedPath is Path for a name that is [Suffixed]. It removes one suffix.
func (r *Renderer) SuffixedPath(ctx context.Context, name string) (string, error) {
	return r.path(ctx, name, strings.TrimSuffix(name, suffix))
}

func (r *Renderer) path(ctx context.Context, name, pattern string) (string, error) {
	f := filler{Renderer: r, name: name}
	filled, err := f.fill(ctx, pattern, nil)
	if err != nil || filled == name {
		return filled, err
	}
	clean, err := tree.Clean(filled)
	if err != nil {
		return "", &Error{Path: name, Message: fmt.Sprintf("the path becomes %q, which is not inside the tree", filled), Err: err}
	}
	if base := filled[strings.LastIndexAny(filled, `/\`)+1:]; base == "" || base == "." || base == ".." {
		return "", &Error{Path: name, Message: fmt.Sprintf("the path becomes %q, which has no file name", filled), Err: fs.ErrInvalid}
	}
	return clean, nil
}

// A filler fills the placeholders of one path.
type filler struct {
	*Renderer
	name  string
	fills int
}

// fill replaces the placeholders in text. Within lists the options whose values
// led to text; a placeholder for one of those stays as it is.
func (f *filler) fill(ctx context.Context, text string, within []string) (string, error) {
	var out strings.Builder
	for {
		before, rest, _ := strings.Cut(text, "__")
		inner, after, closed := strings.Cut(rest, "__")
		if !closed {
			return out.String() + text, nil
		}
		out.WriteString(before)
		option, pipes, _ := strings.Cut(inner, "@")
		defined := f.options.has(option)
		switch {
		case option == "" || strings.Contains(inner, "/") || !defined && option[0] == '_':
			// These underscores open nothing, but the second may: ___name__.
			out.WriteByte('_')
			text = text[len(before)+1:]
			continue
		case defined && !slices.Contains(within, option):
			value, err := f.evaluate(ctx, option, strings.FieldsFunc(pipes, func(r rune) bool { return r == '@' }))
			if err == nil {
				value, err = f.fill(ctx, value, append(within, option))
			}
			if err != nil {
				return "", err
			}
			out.WriteString(value)
		case len(within) > 0 || conventional(inner):
			out.WriteString("__" + inner + "__")
		default:
			return "", f.undefined(option)
		}
		text = after
	}
}

// conventional reports whether __name__ is a name that Python or JavaScript
// tools expect, and so no misspelt placeholder.
func conventional(name string) bool {
	switch name {
	case "init", "main", "about", "version", "pycache", "tests", "test", "mocks", "snapshots", "fixtures", "generated":
		return true
	}
	return false
}

func (f *filler) undefined(option string) error {
	hint := fmt.Sprintf("pass it, with the value %q to keep the name as it is", "__"+option+"__")
	return &Error{Path: f.name, Message: fmt.Sprintf("option %s is not defined%s", option, advice(option, f.options, hint)), Err: ErrOption}
}

// evaluate returns an option as text, passed through the pipes in turn.
func (f *filler) evaluate(ctx context.Context, option string, pipes []string) (string, error) {
	if f.fills++; f.fills > maxFills {
		return "", &Error{Path: f.name, Message: fmt.Sprintf("the options' values lead to more than %d placeholders", maxFills)}
	}
	if text, ok := f.plain(option, pipes); ok {
		return text, nil
	}
	var text string
	err := f.run(ctx, &document{name: f.name}, func(s *scope) error {
		var mistake error
		if err := s.call(func() { text, mistake = f.script(s, option, pipes) }); err != nil {
			return err
		}
		return mistake
	})
	if err != nil {
		return "", err
	}
	return text, nil
}

// plain evaluates a string and the helpers, which takes no runtime.
func (f *filler) plain(option string, pipes []string) (string, bool) {
	text, ok := f.options.text(option)
	for _, pipe := range pipes {
		if !ok || f.options.has(pipe) || Helper(pipe) == nil {
			return "", false
		}
		text = Helper(pipe)(text)
	}
	return text, ok
}

// script evaluates any option. It may throw.
func (f *filler) script(s *scope, option string, pipes []string) (string, error) {
	value := s.Get(option)
	if call, ok := goja.AssertFunction(value); ok {
		value = must(call(goja.Undefined(), s.vm.ToValue(f.name)))
	}
	if goja.IsUndefined(value) {
		return "", f.undefined(option)
	}
	for _, pipe := range pipes {
		call, ok := goja.AssertFunction(s.Get(pipe))
		if !ok {
			return "", &Error{Path: f.name, Message: "@" + pipe + " is not a function" + advice(pipe, f.options, "pass one as an option"), Err: ErrPipe}
		}
		value = must(call(goja.Undefined(), s.vm.ToValue(value.String())))
	}
	return value.String(), nil
}
