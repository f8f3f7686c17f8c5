package liquid

import (
	"slices"
	"strings"
)

// pairing matches branches and end tags with their blocks, so that one missing,
// stray or wrong tag gives one problem.
type pairing struct {
	open []frame
	scope
	// balance is, by name, the file's opening tags less its end tags, apart from the
	// mistakes reported so far. It is nil until they have been counted.
	balance map[string]int
	// lateEnds and earlyEnds name the end tags that are there but in the wrong place.
	// One half of each pair was reported, so the other will not be.
	lateEnds, earlyEnds tally
}

// A scope is the file, or the liquid tag that is being read.
type scope struct {
	floor     int  // how many of the open blocks are outside it
	prefixed  bool // it is a line that starts with "liquid"
	swallowed bool // something unclosed took the rest of it, with any end tags
	strays
}

// strays is what went wrong directly within the innermost block.
type strays struct {
	// orphan names a block whose opening tag is missing or unknown, and was reported.
	// Its branches and its end tag are not.
	orphan string
	// confused reports a stray tag, after which branches may be another block's.
	confused bool
}

func (p *pairing) adopt(orphan string) {
	p.balance[orphan]++
	p.lateEnds.add(orphan)
	p.orphan = orphan
}

// A frame is an open block.
type frame struct {
	*Paired
	indent int
}

type tally map[string]int

func (t *tally) add(name string) {
	if *t == nil {
		*t = tally{}
	}
	(*t)[name]++
}

func (t tally) take(name string) bool {
	if t[name] == 0 {
		return false
	}
	t[name]--
	return true
}

// A role is what a branch or an end tag does to the innermost block.
type role int

const (
	stray   role = iota // nothing
	divides             // it starts a branch
	closes              // it is the end tag
	cutsOff             // it belongs to an outer block, or the text ends
)

func (p *parser) enter(b *Paired) {
	p.open = append(p.open, frame{b, p.indent(&b.Open)})
	p.strays = strays{}
	if p.counted != nil {
		p.counted[b.Open.Name]++
	}
}

// indent returns the width of the space before a tag that starts its line, or -1.
// Only recovery has a use for it.
func (p *parser) indent(t *Tag) int {
	if p.balance == nil {
		return -1
	}
	before := strings.TrimRight(p.text[:t.Start], " \t")
	if before != "" && !strings.HasSuffix(before, "\n") {
		return -1
	}
	return t.Start - len(before)
}

func (p *parser) roleOf(t *Tag) (as role) {
	if isBranch(t.Name) {
		as = p.roleOfBranch(t)
	} else {
		as = p.roleOfEnd(t)
	}
	if as == cutsOff {
		p.held = new(*t)
	} else if p.counted != nil && !isBranch(t.Name) {
		p.counted[t.Name[len("end"):]]--
	}
	return as
}

var owners = map[string]string{"else": "`if`, `unless`, `case` or `for`", "elsif": "`if` or `unless`", "when": "`case`"}

func (p *parser) roleOfBranch(t *Tag) role {
	if p.orphan != "" {
		return stray
	}
	open := p.open[p.floor:]
	takes := func(f frame) bool { return takesBranch(f.Open.Name, t.Name) }
	problem := Problem{Span: t.Span, Kind: Syntax}
	if len(open) == 0 {
		problem.Message = "this " + code(t.Name) + " is outside any " + owners[t.Name]
		problem.Hint = "Remove it, or add the opening tag." + p.scopeHint()
	} else {
		top := open[len(open)-1]
		second := top.Open.Name == "for" && len(top.Branches) > 0 && t.Name == "else"
		switch {
		case takes(top) && (!second || p.confused):
			return divides
		case second && !p.recovering:
			return closes // Liquid takes a second else for the end of the loop
		case p.balance[top.Open.Name] > 0 && slices.ContainsFunc(open[:len(open)-1], takes):
			return cutsOff
		case second:
			problem.Message, problem.Hint = "this `for` already has an `else`", "Remove one of them."
		default:
			problem.Message = code(top.Open.Name) + " cannot have " + code(t.Name)
			problem.Hint = "Put it directly inside " + owners[t.Name] + "."
		}
		problem.Related = opensHere(&top.Open)
	}
	p.reportIn(t, problem)
	for _, name := range []string{"if", "unless", "case", "for"} {
		if takesBranch(name, t.Name) && p.balance[name] < 0 {
			p.adopt(name)
			break
		}
	}
	return stray
}

func (p *parser) roleOfEnd(t *Tag) role {
	name, open := t.Name[len("end"):], p.open[p.floor:]
	if name != "" && name == p.orphan {
		p.orphan = ""
		return p.strayEnd(t, name)
	}
	if len(open) == 0 {
		return p.strayEnd(t, name)
	}
	top, outer := open[len(open)-1], open[:len(open)-1]
	if top.Open.Name == name {
		// Among blocks of one name, only the indentation says which is at fault.
		indent := p.indent(t)
		fits := func(f frame) bool {
			return f.Open.Name == name && (top.Open.Unclosed || indent >= 0 && f.indent == indent && indent < top.indent)
		}
		switch {
		case p.balance[name] > 0 && slices.ContainsFunc(outer, fits):
			return cutsOff
		case p.balance[name] < 0 && top.indent >= 0 && indent > top.indent:
			return p.strayEnd(t, name)
		}
		return closes
	}
	awaited := slices.ContainsFunc(outer, func(f frame) bool { return f.Open.Name == name })
	switch {
	case awaited && p.balance[name] >= 0:
		return cutsOff
	case p.balance[top.Open.Name] > 0 && p.lateEnds[name] == 0:
		p.balance[top.Open.Name]--
		p.balance[name]++
		p.reportIn(t, Problem{
			Span: t.Span, Kind: pairKind(top.Open.Name), Unpaired: true, Related: opensHere(&top.Open),
			Message: code(t.Name) + " cannot close " + code(top.Open.Name), Hint: "Write " + endTag(top.Open.Name, t.Line) + ".",
		})
		return closes
	}
	return p.strayEnd(t, name)
}

func (p *parser) strayEnd(t *Tag, name string) role {
	if p.lateEnds.take(name) {
		return stray
	}
	problem := Problem{Span: t.Span, Kind: pairKind(name), Unpaired: true}
	if isBlock(name) || isVerbatim(name) {
		problem.Message = "this " + code(t.Name) + " closes no " + code(name)
		problem.Hint = "Remove it, or add the " + code(name) + " tag." + p.scopeHint()
	} else {
		problem.Message, problem.Hint = "unknown tag "+code(t.Name), "Remove it."
		if _, known := forms[name]; known && name != "" {
			problem.Hint = "Remove it: " + code(name) + " has no end tag."
		}
	}
	p.reportIn(t, problem)
	if p.balance[name] < 0 {
		p.balance[name]++
	} else {
		p.earlyEnds.add(name)
	}
	return stray
}

// neverClosed reports a block that stop cuts off.
func (p *parser) neverClosed(b *Paired, stop *Tag) {
	name := b.Open.Name
	if p.swallowed || p.earlyEnds.take(name) {
		return
	}
	problem := Problem{
		Span: b.Open.Span, Kind: pairKind(name), Unpaired: true,
		Message: "this " + code(name) + " is never closed", Hint: p.closeHint(name),
	}
	if stop.Name != "" {
		problem.Message = "this " + code(name) + " is not closed before " + code(stop.Name)
		problem.Related = &Note{stop.Span, "it must be closed before this " + code(stop.Name)}
	}
	if p.balance[name] > 0 {
		p.balance[name]--
	} else if p.lateEnds.add(name); stop.Name != "" {
		problem.Hint = "Move its " + code("end"+name) + " before the " + code(stop.Name) + "."
	}
	p.reportIn(&b.Open, problem)
}

// closeHint says how to close a tag that opens in the current scope.
func (p *parser) closeHint(name string) string {
	switch {
	case p.prefixed:
		return "Remove the `liquid` before it, which ends with this line."
	case p.lines:
		return "Add an " + endTag(name, true) + " line in the same `liquid` tag."
	}
	return "Add " + endTag(name, false) + "."
}

func (p *parser) scopeHint() string {
	if p.floor == 0 {
		return ""
	}
	return " A line of a `liquid` tag cannot belong to a tag outside it."
}

// pairKind is unconfirmed for the block tags that are in preview, whose grammar may change.
func pairKind(name string) Kind {
	if name == "block" || name == "partial" {
		return Malformed
	}
	return Syntax
}

func endTag(name string, line bool) string { return code(written("end"+name, "", line)) }

func opensHere(t *Tag) *Note { return &Note{t.Span, "the " + code(t.Name) + " opens here"} }
