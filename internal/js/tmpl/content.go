package tmpl

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/js/jsvm"
)

// maxGrowth bounds how much longer than its template an output may be. A loop
// that prints without end meets it well before the memory limit.
const maxGrowth = 64 << 20

var htmlEscaper = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "'", "&#39;", "`", "&#96;")
})

// Content renders source, which errors call name. What is not UTF-8 is returned
// as it is. Text loses its byte order mark and keeps its line ends.
func (r *Renderer) Content(ctx context.Context, name, source string) (string, error) {
	if !utf8.ValidString(source) {
		return source, nil
	}
	source = strings.TrimPrefix(source, "\uFEFF")
	if !strings.Contains(source, "<%") {
		return source, nil
	}
	d, err := parse(name, source)
	if err != nil {
		return "", err
	}
	if text, ok := d.plain(); ok {
		return text, nil
	}
	p := r.programs.get(d.script)
	if text, ok := p.trace.replay(d); ok {
		return text, nil
	}
	var out string
	err = r.run(ctx, d, func(s *scope) (err error) {
		if p.code == nil {
			if p.code, err = d.compile(); err != nil {
				return err
			}
		}
		printed := new(trace)
		if err := s.call(func() { out = d.print(s, p.code, printed) }); err != nil {
			return err
		}
		if !s.varies && printed.size <= maxTrace {
			p.trace = printed
		}
		r.programs.put(d.script, p)
		return nil
	})
	if err != nil {
		return "", err
	}
	return out, nil
}

// plain returns the output of a template that has no code.
func (d *document) plain() (string, bool) {
	var texts []string
	for _, p := range d.parts {
		if p.kind != literal {
			return "", false
		}
		texts = append(texts, p.text)
	}
	return strings.Join(texts, ""), true
}

// print runs the document's program, and returns the output or throws.
func (d *document) print(s *scope, program *goja.Program, printed *trace) string {
	vm := s.vm
	var out strings.Builder
	out.Grow(len(d.source))
	printer := func(show func(goja.Value) piece) goja.Value {
		return vm.ToValue(func(call goja.FunctionCall) goja.Value {
			if value := call.Argument(0); !goja.IsUndefined(value) && !goja.IsNull(value) {
				p := show(value)
				text := p.in(d)
				if out.Len()+len(text) > len(d.source)+maxGrowth {
					jsvm.Throw(vm, "RangeError", fmt.Sprintf("the output grew past %d MiB; look for a loop that never ends", maxGrowth>>20))
				}
				out.WriteString(text)
				printed.add(p)
			}
			return goja.Undefined()
		})
	}
	render, ok := goja.AssertFunction(must(vm.RunProgram(program)))
	if !ok {
		jsvm.Throw(vm, "SyntaxError", "the template closes more brackets than it opens")
	}
	names := vm.NewDynamicObject(s)
	_ = names.SetPrototype(nil) // a dynamic object takes any prototype
	must(render(goja.Undefined(), names,
		printer(func(i goja.Value) piece { return piece{part: int(i.ToInteger())} }),
		printer(func(v goja.Value) piece { return piece{noPart, v.String()} }),
		printer(func(v goja.Value) piece { return piece{noPart, htmlEscaper().Replace(v.String())} })))
	return out.String()
}
