package tmpl

import (
	"strconv"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jslex"
)

type kind uint8

const (
	literal kind = iota
	code         // <% %>
	raw          // <%= %>
	escaped      // <%- %>
)

// A part is literal text, or what a tag holds between its delimiters.
type part struct {
	kind kind
	text string
	// at is the byte offset of text in the template. In the script, the part's
	// statement starts at statement, and a tag's text at copied.
	at, statement, copied int
}

// A document is a parsed content template.
type document struct {
	name, source string
	parts        []part
	// script is a JavaScript function that prints the parts. It refers to
	// literal text by index, so templates that differ only in text share it.
	script string
}

const (
	scriptHead = "(function($$scope,$$text,$$raw,$$escaped){with($$scope){\n"
	scriptTail = "}})"
)

// parse splits source at its tags, and drops comments. The first %> ends a tag,
// and a tag that has none is text.
func parse(name, source string) (*document, error) {
	d := &document{name: name, source: source}
	at := 0
	for {
		before, rest, _ := strings.Cut(source[at:], "<%")
		// The % of the opening is no part of the closing, and a tag is never empty.
		length := strings.Index(rest[min(1, len(rest)):], "%>") + 1
		if length == 0 {
			break
		}
		d.addLiteral(at, before)
		start := at + len(before) + len("<%")
		at = start + length + len("%>")
		if err := d.addTag(start, rest[:length]); err != nil {
			return nil, err
		}
	}
	d.addLiteral(at, source[at:])
	d.generate()
	return d, nil
}

func (d *document) addLiteral(at int, text string) {
	if text != "" {
		d.parts = append(d.parts, part{kind: literal, text: text, at: at})
	}
}

func (d *document) addTag(at int, text string) error {
	p := part{kind: code, text: text, at: at}
	switch text[0] {
	case '#':
		return nil
	case '%':
		return d.errorAt(at-len("<%"), `<%% is no tag; to print "<%", write <%= "<" + "%" %>`)
	case '=':
		p = part{kind: raw, text: text[1:], at: at + 1}
	case '-':
		p = part{kind: escaped, text: text[1:], at: at + 1}
	}
	if p.kind != code && strings.TrimSpace(p.text) == "" {
		return d.errorAt(at-len("<%"), "the tag is empty; put an expression in it")
	}
	if endsInMinus(p.text) {
		return d.errorAt(at+len(text)-1, "-%> does not trim white space; end the tag with %>")
	}
	d.parts = append(d.parts, p)
	return nil
}

func endsInMinus(text string) (minus bool) {
	if strings.HasSuffix(text, "-") {
		for token := range jslex.Tokens(text) {
			minus = token.Is("-")
		}
	}
	return minus
}

func (d *document) generate() {
	var script strings.Builder
	script.WriteString(scriptHead)
	for i := range d.parts {
		p := &d.parts[i]
		// A line end follows each tag's text, which may end in a // comment.
		open, text, end := "", p.text, "\n"
		switch p.kind {
		case literal:
			open, text, end = "$$text(", strconv.Itoa(i), ");\n"
		case raw:
			open, end = "$$raw((", "\n));\n"
		case escaped:
			open, end = "$$escaped((", "\n));\n"
		}
		p.statement = script.Len()
		p.copied = p.statement + len(open)
		script.WriteString(open)
		script.WriteString(text)
		script.WriteString(end)
	}
	script.WriteString(scriptTail)
	d.script = script.String()
}

// origin returns the offset in the template of an offset in the script.
func (d *document) origin(offset int) int {
	for i := len(d.parts) - 1; i >= 0; i-- {
		if p := d.parts[i]; p.statement <= offset {
			if p.kind == literal {
				return p.at
			}
			return p.at + min(max(offset-p.copied, 0), len(p.text))
		}
	}
	return 0
}
