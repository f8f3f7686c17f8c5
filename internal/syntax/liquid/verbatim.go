package liquid

import "strings"

// This file reads the tags whose content is not Liquid.

func (p *parser) inlineComment(t *Tag) *Comment {
	c := cursorOver(p.text, t.Markup)
	for c.line(); !c.done(); {
		if line := trim(p.text, c.line()); !line.empty() && p.text[line.Start] != '#' {
			p.reportIn(t, Problem{
				Span: line, Kind: Syntax,
				Message: "a line of this inline comment does not start with `#`", Hint: "Start every line with `#`, or use `{% comment %}`.",
			})
			break
		}
	}
	return &Comment{Verbatim{t.Span, *t, t.Markup, missingTag(t.End)}}
}

// verbatim reads a comment, raw, doc, schema, stylesheet or javascript tag.
func (p *parser) verbatim(t *Tag) Node {
	if (t.Name == "raw" || t.Name == "doc") && !t.Line && !t.Markup.empty() {
		p.reportIn(t, Problem{Span: t.Markup, Kind: Syntax, Message: code(t.Name) + " takes no arguments", Hint: usage(t)})
	}
	v := Verbatim{Open: *t}
	switch {
	case t.Line:
		v.Close = p.endLine(t)
	case t.Name == "comment":
		v.Close = p.commentEnd(t)
	default:
		v.Close = p.rawEnd(t)
	}
	p.swallowed = p.swallowed || v.Close.empty()
	v.Span, v.Content = Span{t.Start, v.Close.End}, Span{t.End, v.Close.Start}
	switch t.Name {
	case "comment":
		return &Comment{v}
	case "doc":
		return readDoc(p.text, v)
	}
	return &Raw{v}
}

func (p *parser) nextToken() token {
	tok := p.tokens.next(p.text, p.pos)
	p.pos = tok.End
	return tok
}

// commentEnd counts whole tag tokens only, so a dangling "{{" or "{%" can
// swallow the end tag, as it does in Liquid.
func (p *parser) commentEnd(open *Tag) Tag {
	for depth := 1; ; {
		tok := p.nextToken()
		if tok.kind == endOfText {
			p.unclosedBody(open, "Add `{% endcomment %}`. Comments nest, and an unfinished `{{` or `{%` inside one hides the next tag.")
			return missingTag(p.pos)
		}
		if tok.kind != tagToken || !tok.closed {
			continue
		}
		switch t := tok.read(p.text); t.Name {
		case "comment":
			depth++
		case "endcomment":
			if depth--; depth == 0 {
				return t
			}
		case "raw":
			if end := p.rawEnd(&t); end.empty() {
				return end
			}
		}
	}
}

// rawEnd reads through the first end tag of open.
func (p *parser) rawEnd(open *Tag) Tag {
	var nested []Span
	for tok := p.nextToken(); tok.kind != endOfText; tok = p.nextToken() {
		switch t := tok.trailingTag(p.text); {
		case ends(&t, open):
			for _, at := range nested {
				p.report(Problem{
					Span: at, Kind: Syntax, Related: opensHere(open),
					Message: "this `doc` is inside another `doc`", Hint: "Remove this tag, or close the earlier one with `{% enddoc %}`.",
				})
				p.lateEnds.add("doc")
			}
			return t
		case open.Name == "doc" && t.Name == "doc":
			nested = append(nested, t.Span)
		}
	}
	p.unclosedBody(open, p.closeHint(open.Name))
	return missingTag(p.pos)
}

// endLine reads through the line that ends open within a liquid tag.
func (p *parser) endLine(open *Tag) Tag {
	// Liquid closes raw and doc only at a tag with delimiters, and no line can hold
	// one: its "%}" would end the liquid tag.
	hopeless := open.Name == "raw" || open.Name == "doc"
	if hopeless {
		p.report(Problem{Span: open.Span, Kind: Syntax, Message: code(open.Name) + " cannot be closed inside a `liquid` tag", Hint: "Move it out of the `liquid` tag."})
	}
	for depth := 1; ; {
		t, ok := p.nextLine()
		switch {
		case !ok && !hopeless:
			hint := p.closeHint(open.Name)
			if depth > 1 {
				hint += " Each line that starts with `comment` needs its own."
			}
			p.unclosedBody(open, hint)
			return t
		case !ok:
			return t
		case ends(&t, open):
			if depth--; depth == 0 {
				return t
			}
		case open.Name != "comment":
		case t.Name == "comment":
			depth++
		case t.Name == "raw":
			p.unclosedBody(&t, "Reword this line: Liquid takes `raw` at the start of a line for a tag, even in a comment.")
		}
	}
}

func (p *parser) unclosedBody(open *Tag, hint string) {
	p.reportIn(open, Problem{Span: open.Span, Kind: Syntax, Message: "this " + code(open.Name) + " is never closed", Hint: hint})
	if open.Line {
		p.lateEnds.add(open.Name)
	}
}

func ends(t, open *Tag) bool {
	name, ok := strings.CutPrefix(t.Name, "end")
	return ok && name == open.Name
}
