package html

import "fmt"

// unpaired is a problem that stands unless a spare tag is the partner of its Tag.
type unpaired struct {
	*Tag
	problem Problem
}

func (p *parser) reportLeftovers() {
	// Stepping out of the caller's wrapper is excused only under a condition.
	for _, e := range p.scope.entries {
		if !e.done && !e.maybe {
			p.reportEntry(e)
			e.done = true
		}
	}
	for _, e := range p.scope.leftovers(condition{}) {
		p.reportEntry(e)
	}
}

// reportEntry reports a tag that lacks its partner.
func (p *parser) reportEntry(e *entry) {
	if e.excused || e.maybe && endIsOptional(e.Name) {
		return
	}
	start, end := e.spell(p.text, false), e.spell(p.text, true)
	problem := p.neverClosed(e.Tag)
	switch {
	case e.closedBy != nil:
		problem = Problem{Span: e.closedBy.Span, Opened: e.Tag, Message: end + " closes its element only under a condition", Hint: "Put both tags under the same condition, or neither."}
	case e.Closing:
		problem.Message, problem.Hint = end+" closes no open element", "Remove it, or add "+start+" before it."
	case e.maybe:
		problem.Message, problem.Hint = start+" is opened in a branch or loop, and not closed under the same condition", "Add "+end+" there, or put both tags under the same condition."
	}
	problem.Conditional = problem.Conditional || e.maybe
	p.unpaired = append(p.unpaired, unpaired{e.Tag, problem})
}

func (p *parser) neverClosed(t *Tag) Problem {
	return Problem{Span: t.Span, Message: t.spell(p.text, false) + " is never closed", Hint: "Add " + t.spell(p.text, true) + " where it ends.", Conditional: t.Name == Dynamic}
}

func (p *parser) closedEarly(open, end *Tag) Problem {
	return Problem{Span: end.Span, Opened: open, Conditional: open.Name == Dynamic,
		Message: fmt.Sprintf("%s comes while %s is still open", end.spell(p.text, true), open.spell(p.text, false)),
		Hint:    fmt.Sprintf("Put %s before it.", open.spell(p.text, true))}
}

func (p *parser) reportUnpaired() {
	for _, u := range p.unpaired {
		if partner := (half{u.Name, !u.Closing}); p.spare[partner] > 0 {
			p.spare[partner]--
		} else {
			p.doc.Problems = append(p.doc.Problems, u.problem)
		}
	}
}
