package tmpl

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"

	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/syntax/jslex"
)

// scriptName marks a template's frames in a stack. A program is shared, so it
// cannot carry the name of a file.
const scriptName = "<template>"

func (d *document) compile() (program *goja.Program, err error) {
	// With source maps on, a comment in a template could make goja read a file.
	syntax, err := goja.Parse(scriptName, d.script, parser.WithDisableSourceMaps)
	if err == nil {
		program, err = jsvm.Compile(syntax)
	}
	bad, ok := errors.AsType[*goja.CompilerSyntaxError](err)
	if !ok {
		return program, err
	}
	// The parser notices a missing or extra bracket only in the generated code,
	// far from the mistake.
	open, stray := d.brackets()
	at := d.origin(bad.Offset)
	switch {
	case stray >= 0 && stray <= at:
		return nil, d.errorAt(stray, fmt.Sprintf("SyntaxError: this %c closes nothing", d.source[stray]))
	case len(open) > 0 && bad.Offset >= len(d.script)-len(scriptTail):
		at = open[len(open)-1]
		return nil, d.errorAt(at, fmt.Sprintf("SyntaxError: this %c is never closed", d.source[at]))
	}
	return nil, d.errorAt(at, "SyntaxError: "+bad.Message)
}

// brackets returns the template offsets of the brackets that stay open, and of
// the first that closes nothing, or -1.
func (d *document) brackets() (open []int, stray int) {
	stray = -1
	for _, p := range d.parts {
		if p.kind == literal {
			continue
		}
		for token := range jslex.Tokens(p.text) {
			opens := token.Is("(") || token.Is("[") || token.Is("{")
			closes := token.Is(")") || token.Is("]") || token.Is("}")
			if token.Kind == jslex.Template {
				opens, closes = strings.HasSuffix(token.Text, "${"), token.Text[0] == '}'
			}
			if closes && len(open) > 0 {
				open = open[:len(open)-1]
			} else if closes && stray < 0 {
				stray = p.at + token.Start
			}
			if opens {
				open = append(open, p.at+token.Start+len(token.Text)-1)
			}
		}
	}
	return open, stray
}
