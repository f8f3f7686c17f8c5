package liquid

// markup reads a tag's markup into its node, and reports what is wrong with it.
func (p *parser) markup(n Tagged) {
	t := n.Head()
	switch n := n.(type) {
	case *Jump, *IfChanged:
		p.ignoredMarkup(t)
		return
	case *Branch:
		if t.Name == "else" {
			p.elseMarkup(t)
			return
		}
	case *Section, *Layout, *ContentFor, *Form, *Paginate, *Block, *Partial, *Style:
		p.shopifyMarkup(n)
		return
	}
	s := strict{arena: p.arena}
	s.tag(p.text, n)
	if !s.failed() {
		if assign, ok := n.(*Assign); ok {
			p.checkAssign(assign)
		}
		return
	}
	m := explain(p.text, n, s.fault)
	if rendersVariable(p.text, t) {
		p.reportIn(t, m.problem(t, Malformed))
		return
	}
	l := lax{arena: p.arena, text: p.text}
	t.Lax = l.tag(n)
	switch {
	case t.Unclosed:
	case !t.Lax || l.refused || s.fault.want == lessNested:
		p.report(m.problem(t, Syntax))
	default:
		p.report(p.strictProblem(n, m))
	}
}

func (p *parser) elseMarkup(t *Tag) {
	if t.Markup.empty() || p.open[len(p.open)-1].Open.Name != "case" {
		p.ignoredMarkup(t)
		return
	}
	p.reportIn(t, Problem{Span: t.Markup, Kind: Syntax, Message: "the `else` of a `case` takes no arguments", Hint: "Remove them, or write `when`."})
}

// rendersVariable reports a render of an app block, which only Shopify allows.
func rendersVariable(text string, t *Tag) bool {
	c := cursorOver(text, t.Markup)
	first := c.lex(endOfMarkup)
	return t.Name == "render" && first.kind == identifier && !isLiteral(first.Of(text))
}
