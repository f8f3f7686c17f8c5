package angular

import (
	"fmt"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"

	"github.com/smelt/smelt/internal/syntax/jslex"
)

// A deferredModule is a CommonJS module whose long functions are compiled when they are
// first called. goja would compile all of them at once, and a generator calls only a
// small part of the TypeScript compiler.
//
// Each such function is replaced by one that evals it, in the same scope. That hides its
// length, its text and new.target, so it suits only code that is known not to need them.
type deferredModule struct {
	program *goja.Program
	// functions holds the text of each, from after the parenthesis that opens its parameters.
	functions []string
}

const (
	// minDeferred is the length from which a function is worth an eval, whose code is
	// slower because it looks up outer variables by name.
	minDeferred = 4000
	// maxIndent admits the functions of a bundle and of its namespaces, which are
	// declared only once. One that lies deeper could be compiled again and again.
	maxIndent = 4
)

func compileDeferred(name, text string) (*deferredModule, error) {
	m := new(deferredModule)
	var code strings.Builder
	code.WriteString("(__text) => function (module, require) { var exports = module.exports; ")
	var previous jslex.Token
	copied, start, depth := 0, -1, 0
	for t := range jslex.Code(text) {
		switch {
		case start < 0:
			if t.Is("function") && (previous.Is(";") || previous.Is("}")) && isOutermost(text, t.Start) {
				start = t.Start
			}
		case t.Is("(") || t.Is("{"):
			depth++
		case t.Is(")"):
			depth--
		case t.Is("}"):
			if depth--; depth > 0 {
				break
			}
			if head, rest, _ := strings.Cut(text[start:t.Start+1], "("); len(rest) >= minDeferred && !strings.Contains(head, "*") {
				code.WriteString(text[copied:start])
				fmt.Fprintf(&code, "var __f%[1]d; %[2]s() { return (__f%[1]d ??= eval(__text(%[1]d))).apply(this, arguments); }", len(m.functions), head)
				m.functions, copied = append(m.functions, rest), t.Start+1
			}
			start = -1
		}
		previous = t
	}
	code.WriteString(text[copied:])
	code.WriteString("\n}")
	parsed, err := goja.Parse(name, code.String(), parser.WithDisableSourceMaps)
	if err == nil {
		m.program, err = goja.CompileAST(parsed, false)
	}
	return m, err
}

// isOutermost reports whether an offset starts a line that is hardly indented.
func isOutermost(text string, offset int) bool {
	before := strings.TrimRight(text[:offset], " ")
	return strings.HasSuffix(before, "\n") && offset-len(before) <= maxIndent
}

// in returns the module as a function of module and require.
func (m *deferredModule) in(vm *goja.Runtime) (goja.Value, error) {
	outer, err := vm.RunProgram(m.program)
	if err != nil {
		return nil, err
	}
	call, _ := goja.AssertFunction(outer)
	return call(goja.Undefined(), vm.ToValue(func(i int) string { return "(function (" + m.functions[i] + ")" }))
}
