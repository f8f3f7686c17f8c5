package html

import "slices"

// A half is the start or the end of elements of one name.
type half struct {
	name    string
	closing bool
}

func (h half) other() half { return half{h.name, !h.closing} }

// A condition is that of an if or unless, as written. The zero value is an unknown one.
type condition struct {
	text    string
	negated bool
}

// An entry is a tag that waits for its partner.
type entry struct {
	*Tag
	// alike are the tags that take its place in other branches.
	alike []*Tag
	// maybe is set if only some renderings have it, under the condition when.
	maybe bool
	when  condition
	// closedBy is an end tag that closes it in only some renderings.
	closedBy *Tag
	// excused is set if lacking a partner is no mistake, or one that is reported already.
	excused bool
	done    bool
}

func (e *entry) half() half { return half{e.Name, e.Closing} }

// A scope is one branch, a capture or the whole file.
type scope struct {
	entries []*entry
	// open holds the open elements by name, and stack those of all renderings in order.
	open  map[string][]*entry
	stack []*entry
}

// leftovers are a scope's end tags without a start, and its start tags without an end.
type leftovers []*entry

func top(stack *[]*entry) *entry {
	for len(*stack) > 0 {
		if e := (*stack)[len(*stack)-1]; !e.done {
			return e
		}
		*stack = (*stack)[:len(*stack)-1]
	}
	return nil
}

// innermost returns the last open element of a name, or nil.
func (s *scope) innermost(name string) *entry {
	stack := s.open[name]
	e := top(&stack)
	if len(stack) != len(s.open[name]) {
		s.open[name] = stack
	}
	return e
}

// nest takes a tag that has been read to its end.
func (p *parser) nest(t *Tag) {
	switch {
	case isVoid(t.Name) && t.Closing && !t.foreign:
		p.doc.Problems = append(p.doc.Problems, Problem{Span: t.Span, Message: t.spell(p.text, false) + " has no end tag in HTML", Hint: "Remove this one.", Conditional: true})
	case isVoid(t.Name):
	case t.SelfClosing && !t.Closing: // which a browser ignores outside svg, so an end tag may follow
		p.spare[half{t.Name, false}]++
	default:
		p.add(&entry{Tag: t, excused: !t.Closing && (t.foreign || endIsOptional(t.Name))})
	}
}

func (p *parser) add(e *entry) {
	if p.scope == nil {
		p.scope = new(scope)
	}
	if e.Closing {
		p.close(e)
	} else {
		p.scope.start(e)
	}
}

func (s *scope) start(e *entry) {
	switch last := s.innermost(e.Name); {
	case last == nil:
	case e.maybe && last.closedBy != nil: // closed and opened again
		last.Tag, last.alike, last.closedBy, last.maybe = e.Tag, e.alike, nil, false
		return
	case !e.maybe && last == top(&s.stack) && endIsOptional(e.Name):
		last.done = true
	}
	if s.open == nil {
		s.open = map[string][]*entry{}
	}
	if s.entries, s.open[e.Name] = append(s.entries, e), append(s.open[e.Name], e); !e.maybe {
		s.stack = append(s.stack, e)
	}
}

func (p *parser) close(end *entry) {
	s := p.scope
	start := s.innermost(end.Name)
	if start == nil {
		s.entries = append(s.entries, end)
		return
	}
	link(start, end)
	switch {
	case !start.maybe && end.maybe && len(end.alike) == 0:
		start.maybe, start.closedBy, start.when = true, end.Tag, condition{}
		return
	case !start.maybe && !end.maybe:
		p.closeWithin(start, end)
	case start.maybe && !end.maybe:
		start.done = true
		// Separate blocks may each open it in their own way.
		alternatives := len(start.alike) > 0
		for e := s.innermost(end.Name); e != nil && e.maybe && e.closedBy == nil; e = s.innermost(end.Name) {
			link(e, end)
			e.done, alternatives = true, true
		}
		if !alternatives {
			p.reportEntry(start)
			if outer := s.innermost(end.Name); outer != nil {
				outer.excused = true // the end tag may be meant for it
			}
		}
	case start.when.text != "" && start.when == condition{end.when.text, !end.when.negated}:
		p.reportEntry(start)
	}
	start.done = true
}

// closeWithin closes the elements that are still open inside another at its end tag.
func (p *parser) closeWithin(start, end *entry) {
	s, reported := p.scope, false
	for e := top(&s.stack); e != nil && e != start && e.Start > start.Start; e = top(&s.stack) {
		if s.stack = s.stack[:len(s.stack)-1]; e.maybe {
			continue
		}
		if e.done = true; !e.excused && !reported {
			reported = true
			p.unpaired = append(p.unpaired, unpaired{e.Tag, p.closedEarly(e.Tag, end.Tag)})
		}
		if !e.excused {
			p.spare[e.half()]++ // its own end tag may yet come
		}
	}
}

func link(start, end *entry) {
	if start.Partner == nil {
		start.Partner = end.Tag
	}
	if end.Partner == nil {
		end.Partner = start.Tag
	}
	for _, t := range start.alike {
		t.Partner = end.Tag
	}
	for _, t := range end.alike {
		t.Partner = start.Tag
	}
}

// leftovers ends the scope. What it closes and then opens again is excused: that splits
// a list, or steps out of a wrapper.
func (s *scope) leftovers(when condition) leftovers {
	all := slices.DeleteFunc(s.entries, func(e *entry) bool { return e.done })
	var closed map[string][]*entry
	for _, e := range all {
		if !e.maybe {
			e.when = when
		}
		if ends := closed[e.Name]; e.Closing {
			if closed == nil {
				closed = map[string][]*entry{}
			}
			closed[e.Name] = append(ends, e)
		} else if len(ends) > 0 {
			e.excused, ends[len(ends)-1].excused, closed[e.Name] = true, true, ends[:len(ends)-1]
		}
	}
	return all
}

// join adds what a block's branches leave to the scope around it. The nth tag of one
// kind in each branch counts as one tag, which is certain if every rendering has it.
func (p *parser) join(branches []leftovers, count int, complete bool) {
	if !slices.ContainsFunc(branches, func(l leftovers) bool { return len(l) > 0 }) {
		return
	}
	type place struct {
		half
		nth int
	}
	var joined []*entry
	first, certain := map[place]*entry{}, map[*entry]int{}
	for _, branch := range branches {
		seen := map[half]int{}
		for _, e := range branch {
			at := place{e.half(), seen[e.half()]}
			if seen[at.half]++; first[at] == nil {
				first[at], joined = e, append(joined, e)
			} else {
				first[at].alike, first[at].when = append(append(first[at].alike, e.Tag), e.alike...), condition{}
			}
			if !e.maybe {
				certain[first[at]]++
			}
		}
	}
	for _, closing := range []bool{true, false} {
		for _, e := range joined {
			if e.Closing == closing {
				e.maybe = !complete || certain[e] < count
				p.add(e)
			}
		}
	}
}
