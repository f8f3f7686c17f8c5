package liquid

import "strings"

// This file reads the tags that only Shopify has. Their grammar is known from
// Shopify's documentation and tools, so it asks only for what those agree on.

func (p *parser) shopifyMarkup(n Tagged) {
	t := n.Head()
	s := strict{arena: p.arena}
	s.start(p.text, t.Markup)
	s.shopifyTag(n)
	problem, found := p.checkShopifyTag(n)
	if s.failed() {
		problem, found = explain(p.text, n, s.fault).problem(t, Malformed), true
	}
	if found {
		problem.Kind = Malformed
		p.reportIn(t, problem)
	}
}

func (s *strict) shopifyTag(n Tagged) {
	switch n := n.(type) {
	case *Section:
		if n.File = s.expression(); n.Name == "section" {
			n.Arguments = s.looseArguments()
		}
	case *Layout:
		n.File = asKeyword(s.expression(), "none")
	case *ContentFor:
		n.Kind = s.expression()
		n.Arguments = s.looseArguments()
	case *Form:
		n.Type = s.expression()
		n.Arguments = s.looseArguments()
	case *Paginate:
		if n.Collection = s.expression(); !s.keyword("by") {
			s.fail("`by`")
		}
		n.PageSize = s.expression()
		n.Arguments = s.looseArguments()
	case *Block:
		n.File = s.expression()
		s.arrays = true
		n.Arguments = s.looseArguments()
	case *Partial:
		n.Region = s.expression()
	}
	s.expect(endOfMarkup, theEnd)
}

// looseArguments reads arguments with or without names, whose commas are optional.
// It goes on after a fault, so that the file that a tag names is still found.
func (s *strict) looseArguments() []Argument {
	mark := s.arguments.mark()
	for s.tok.kind != endOfMarkup {
		if s.tok.kind == halted {
			s.advance()
			continue
		}
		if !s.take(comma) {
			start := s.tok.Start
			name := s.dottedName()
			s.argument(start, name, s.expression())
		}
	}
	return s.arguments.take(mark)
}

// dottedName reads a name such as closest.product with its colon, if one comes next.
func (s *strict) dottedName() Name {
	if s.tok.kind != identifier {
		return Name{}
	}
	ahead := s.cursor
	for ahead.accept(".") {
		if !ahead.at(letter) {
			return Name{}
		}
		ahead.skip(segment)
	}
	name := ahead.since(s.tok.Start)
	if ahead.skip(space); !strings.HasPrefix(ahead.rest().Of(s.text), ":") {
		return Name{}
	}
	s.cursor = ahead
	s.advance()
	s.advance()
	return name
}

// checkShopifyTag returns the first thing that a tag's arguments lack.
func (p *parser) checkShopifyTag(n Tagged) (Problem, bool) {
	t := n.Head()
	switch n := n.(type) {
	case *Section:
		return p.checkArguments(t, n.File, n.Arguments)
	case *Block:
		return p.checkArguments(t, n.File, n.Arguments)
	case *Partial:
		return p.checkArguments(t, n.Region, nil)
	case *Paginate:
		return p.checkArguments(t, nil, n.Arguments)
	case *Form:
		for i, a := range n.Arguments {
			if a.Name.Text == "" { // the form's object
				return p.checkArguments(t, nil, n.Arguments[i+1:])
			}
		}
	case *ContentFor:
		return p.checkContentFor(n)
	}
	return Problem{}, false
}

// checkArguments asks that a name, if there is one, is a string, and that arguments are named.
func (p *parser) checkArguments(t *Tag, name Expr, arguments []Argument) (Problem, bool) {
	if _, ok := name.(*String); name != nil && !ok {
		return Problem{Span: name.Bounds(), Message: code(t.Name) + " needs a name in quotes", Hint: usage(t)}, true
	}
	for _, a := range arguments {
		if a.Name.Text == "" {
			return Problem{Span: a.Span, Message: "the argument " + code(a.Of(p.text)) + " has no name", Hint: usage(t)}, true
		}
	}
	return Problem{}, false
}

func (p *parser) checkContentFor(n *ContentFor) (Problem, bool) {
	switch StringOf(n.Kind) {
	case "blocks":
		if first := p.themeBlocks; first != nil {
			return Problem{
				Span: n.Span, Related: &Note{first.Span, "the first is here"},
				Message: "a file may have only one `content_for 'blocks'`, even in different branches",
				Hint:    "Capture it once, and output the variable where it is needed.",
			}, true
		}
		p.themeBlocks = n
	case "block":
		for _, name := range []string{"type", "id"} {
			value := Named(n.Arguments, name)
			if value == nil {
				return Problem{Span: n.Markup, Message: "`content_for 'block'` needs " + code(name), Hint: usage(&n.Tag)}, true
			}
			if _, ok := value.(*String); !ok {
				return Problem{Span: value.Bounds(), Message: "the " + code(name) + " of a static block must be in quotes", Hint: usage(&n.Tag)}, true
			}
		}
	default:
		return Problem{Span: n.Markup, Message: "`content_for` takes `'blocks'` or `'block'`", Hint: usage(&n.Tag)}, true
	}
	seen := false
	for _, a := range n.Arguments {
		if strings.HasPrefix(a.Name.Text, "closest.") {
			if seen {
				return Problem{Span: a.Span, Message: "`content_for` takes only one `closest` argument", Hint: "Remove one of them."}, true
			}
			seen = true
		}
	}
	return p.checkArguments(&n.Tag, nil, n.Arguments)
}
