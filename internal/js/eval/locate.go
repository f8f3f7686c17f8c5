package eval

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/go-sourcemap/sourcemap"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/tree"
)

// A Located is an export that knows where its parts were written.
type Located struct {
	// Value is nil if the entry failed this time.
	Value *jsonc.Value

	evaluator *Evaluator
	entry     string
	// placeOf leads from a KeyStart in Value to an author's file.
	placeOf func(offset int) (place, bool)
}

// Locate returns the exports of entries with their places. All but plain literals are run
// again for that, which is slow. It calls use from several goroutines.
func (e *Evaluator) Locate(ctx context.Context, entries []string, use func(i int, l Located)) error {
	var others []string
	var indexes []int
	for i, entry := range entries {
		if file, s, ok := e.readSimple(entry, true); ok && s.code == "" {
			use(i, Located{s.value, e, entry, func(offset int) (place, bool) { return place{file, offset}, true }})
		} else {
			others, indexes = append(others, entry), append(indexes, i)
		}
	}
	return e.locateByRunning(ctx, others, func(i int, l Located) { use(indexes[i], l) })
}

// locateByRunning notes which object literal every object came from.
func (e *Evaluator) locateByRunning(ctx context.Context, entries []string, use func(i int, l Located)) error {
	return e.bundler.Bundle(ctx, entries, e.target(true), func(i int, built bundle.Result) error {
		script, m := wrap(built.JS), e.newMapper(built)
		l := Located{evaluator: e, entry: entries[i], placeOf: func(offset int) (place, bool) {
			before := script[:offset]
			return m.place(jsvm.Position{Line: 1 + strings.Count(before, "\n"), Column: len(before) - strings.LastIndexByte(before, '\n')})
		}}
		if !built.Failed {
			out, _ := e.run(ctx, built.JS, new(tracker))
			l.Value = out.value
		}
		use(i, l)
		return ctx.Err()
	})
}

// Place puts a problem at the line of a value. The value is given by its path in
// an earlier result of the same entry, as [jsonc.Value.PathTo] returns it. If it
// was computed, the nearest written value around it stands in.
func (l Located) Place(path []*jsonc.Value, p diag.Problem) tree.Diagnostic {
	twins := []*jsonc.Value{l.Value}
	for i := 1; i < len(path) && twins[i-1] != nil; i++ {
		twin := twins[i-1].Get(path[i].Key)
		if at := slices.Index(path[i-1].Items, path[i]); twins[i-1].Is(jsonc.Array) && at < len(twins[i-1].Items) {
			twin = twins[i-1].Items[at]
		}
		twins = append(twins, twin)
	}
	for _, twin := range slices.Backward(twins) {
		if twin == nil || twin.KeyStart == 0 {
			continue
		}
		at, ok := l.placeOf(twin.KeyStart)
		if !ok {
			continue
		}
		if name := source.Name(l.evaluator.tree, l.entry); at.file.Name != name {
			p.Hint = strings.TrimSpace(p.Hint + "\nReached from " + name + ".")
		}
		return at.at(p)
	}
	return l.evaluator.AtExport(l.entry, p)
}

// A tracker follows objects from their literals. Offsets are in the script.
type tracker struct {
	literals []*ast.ObjectLiteral
	made     map[*goja.Object]*ast.ObjectLiteral
}

// instrument returns script with each object literal passed through the bridge.
func (t *tracker) instrument(bridge *goja.Object, script string) string {
	program, err := parse(programName, script)
	if err != nil {
		return script
	}
	t.made = map[*goja.Object]*ast.ObjectLiteral{}
	jsvm.Rewrite(program, func(e ast.Expression) ast.Expression {
		if literal, ok := e.(*ast.ObjectLiteral); ok {
			t.literals = append(t.literals, literal)
		}
		return e
	})
	_ = bridge.Set("made", func(index int, object *goja.Object) *goja.Object { // a plain object takes any property
		t.made[object] = t.literals[index]
		return object
	})
	var edits []liquid.Edit
	for i, literal := range t.literals {
		start, end := int(literal.LeftBrace)-1, int(literal.RightBrace)-1
		edits = append(edits,
			liquid.Edit{Span: liquid.Span{Start: start, End: start + 1}, Text: fmt.Sprintf(" %s.made(%d, {", host, i)},
			liquid.Edit{Span: liquid.Span{Start: end, End: end + 1}, Text: "})"})
	}
	return liquid.Apply(script, edits)
}

// visitor returns the function that gives exported values their offsets, or nil.
func (t *tracker) visitor() func(*goja.Object, *jsonc.Value) {
	if t == nil {
		return nil
	}
	return func(object *goja.Object, value *jsonc.Value) {
		literal := t.made[object]
		if literal == nil {
			return
		}
		value.KeyStart = int(literal.LeftBrace) - 1
		for _, property := range literal.Value {
			var member *jsonc.Value
			switch property := property.(type) {
			case *ast.PropertyShort:
				member = value.Get(property.Name.Name.String())
			case *ast.PropertyKeyed:
				if key, plain := property.Key.(*ast.StringLiteral); plain {
					member = value.Get(key.Value.String())
				}
			}
			if member != nil {
				member.KeyStart = int(property.Idx0()) - 1
			}
		}
	}
}

// A place is a byte offset in an author's file.
type place struct {
	file   source.File
	offset int
}

func (p place) at(problem diag.Problem) tree.Diagnostic { return p.file.At(p.offset, problem) }

// A mapper leads from a bundle back to its sources.
type mapper struct {
	bundler  *bundle.Bundler
	consumer *sourcemap.Consumer // nil if there is no map
}

func (e *Evaluator) newMapper(built bundle.Result) mapper {
	consumer, _ := sourcemap.Parse("", []byte(built.SourceMap))
	return mapper{e.bundler, consumer}
}

func (m mapper) place(p jsvm.Position) (place, bool) {
	if m.consumer == nil {
		return place{}, false
	}
	name, _, line, units, ok := m.consumer.Source(p.Line-1, p.Column-1)
	if !ok {
		return place{}, false
	}
	file, ok := m.bundler.Source(name)
	if unescaped, _ := url.PathUnescape(name); !ok {
		file, ok = m.bundler.Source(cmp.Or(unescaped, name))
	}
	return place{file, file.OffsetOf(line, units)}, ok
}
