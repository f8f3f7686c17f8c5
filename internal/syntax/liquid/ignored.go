package liquid

import "strings"

// This file reports what Liquid accepts and then drops.

// ignoredMarkup reports the markup of a tag that takes none.
func (p *parser) ignoredMarkup(t *Tag) {
	if t.Markup.empty() {
		return
	}
	markup := t.Markup.Of(p.text)
	problem := Problem{Span: t.Markup, Kind: Ignored, Message: "Liquid ignores " + code(markup) + " after " + code(t.Name), Hint: "Remove it."}
	c := cursorOver(p.text, t.Markup)
	switch first := c.name(word).Text; {
	case t.Name == "else" && first == "if":
		problem.Message = "`else if` is read as a plain `else`, without its condition"
		problem.Hint = "Write " + code(written("elsif", trim(p.text, c.rest()).Of(p.text), t.Line)) + "."
	case t.Name == "else":
		problem.Hint = "Remove it, or write `elsif` to test a condition."
	case strings.Contains(markup, "{%"):
		problem.Hint = "End the tag with `%}` before the next one starts."
	case strings.HasPrefix(t.Name, "end"):
		problem.Fix = []Edit{{Span: Span{t.NameSpan.End, t.Markup.End}}}
	}
	p.reportIn(t, problem)
}

// checkAssign reports what precedes the name, as the x of "assign x y = 1" does.
func (p *parser) checkAssign(n *Assign) {
	if dropped := trim(p.text, Span{n.Markup.Start, n.Variable.Start}); !dropped.empty() {
		p.reportIn(&n.Tag, Problem{
			Span: dropped, Kind: Ignored, Hint: "Write one name before the `=`.",
			Message: "Liquid ignores " + code(dropped.Of(p.text)) + " and assigns to " + code(n.Variable.Text),
		})
	}
}

// checkBlock reports the parts of a block that never run.
func (p *parser) checkBlock(b *Paired) {
	switch name, ends := strings.CutPrefix(b.Close.Name, "end"); {
	case b.Close.Name == "else":
		p.reportIn(&b.Close, Problem{
			Span: b.Close.Span, Kind: Ignored, Related: opensHere(&b.Open),
			Message: "Liquid takes this second `else` for the end of the `for`", Hint: "Write " + endTag("for", b.Close.Line) + ".",
		})
	case !ends || name != b.Open.Name:
		return // the branches may be those of another block
	default:
		p.ignoredMarkup(&b.Close)
	}
	if p.balance[b.Open.Name] != 0 || p.confused {
		return
	}
	if b.Open.Name == "case" {
		p.checkCaseBody(b)
		return
	}
	for i := 1; i < len(b.Branches); i++ {
		// An "else if" is reported for itself.
		if before, t := &b.Branches[i-1].Open, &b.Branches[i].Open; before.Name == "else" && before.Markup.empty() {
			p.reportIn(t, Problem{
				Span: t.Span, Kind: Ignored, Related: &Note{before.Span, "this `else` takes every other case"},
				Message: "this " + code(t.Name) + " never runs, because it follows an `else`", Hint: "Remove it, or put the `else` last.",
			})
			return
		}
	}
}

func (p *parser) checkCaseBody(b *Paired) {
	var first Span
	for _, n := range b.Body {
		switch n.(type) {
		case *Comment:
		case *Bad:
			return // probably a misspelled when
		default:
			if first.empty() {
				first = trim(p.text, n.Bounds())
			}
		}
	}
	// A case that lacks its "%}" has taken in its first when.
	if !first.empty() && !b.Open.Lax {
		p.reportIn(&b.Open, Problem{
			Span: first, Kind: Ignored,
			Message: "Liquid ignores anything between `case` and its first `when`", Hint: "Move it before the `case` or into a `when`.",
		})
	}
}
