package html

import (
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

type parser struct {
	text string
	doc  *Document
	state
	scope *scope
	// branchStart is where the innermost branch begins, and loops counts those around it.
	branchStart, loops int
	// spare counts the tags that may be written where this file does not show it. Each
	// explains one that lacks its partner.
	spare    map[half]int
	unpaired []unpaired
}

func (p *parser) walk(nodes []liquid.Node) {
	for i, node := range nodes {
		switch n := node.(type) {
		case *liquid.Text:
			p.scan(n.Span, i+1 < len(nodes))
		case *liquid.Capture:
			p.capture(n)
		case *liquid.If, *liquid.Case, *liquid.For, *liquid.TableRow:
			p.block(n.(liquid.Container))
		case *liquid.Style, *liquid.Comment, *liquid.Doc:
		case liquid.Container:
			p.walk(n.Parts().Body)
		case *liquid.Raw:
			switch {
			case n.Open.Name != "raw":
			case p.mode == inRawText || p.mode == inComment:
				p.scan(n.Content, false)
			default: // mostly a template of another language, with its own branches
				p.spareTagsIn(n.Content.Of(p.text))
				p.output(n)
			}
		case *liquid.Assign:
			p.spareTagsInStrings(n)
		default:
			p.spareTagsInStrings(n)
			p.output(n)
		}
	}
}

// block reads each branch from the state before the block, and goes on in the state of
// the first that changes it.
func (p *parser) block(n liquid.Container) {
	parts := n.Parts()
	if p.mode == inValue || p.mode == beforeValue {
		p.output(n)
	}
	before, after, outer, outerStart := p.state, p.state, p.scope, p.branchStart
	var branches []leftovers
	read := func(start int, body []liquid.Node, condition condition) {
		p.state, p.scope, p.branchStart = before, nil, start
		if p.walk(body); p.scope != nil {
			branches = append(branches, p.scope.leftovers(condition))
		}
		if p.mode == inAttributeName && p.attribute.Start >= start {
			p.mode = afterAttributeName
		}
		if after.mode == before.mode {
			after = p.state
		}
	}
	_, isCase := n.(*liquid.Case)
	first, count, complete := condition{}, len(parts.Branches), false
	isLoop := parts.Open.Name == "for" || parts.Open.Name == "tablerow"
	if isLoop {
		p.loops++
	} else if p.loops == 0 { // in a loop, one condition may hold now and fail later
		first = condition{parts.Open.Markup.Of(p.text), parts.Open.Name == "unless"}
	}
	if !isCase {
		read(parts.Open.End, parts.Body, first)
		count++
	}
	for _, b := range parts.Branches {
		complete = complete || b.Open.Name == "else"
		read(b.Open.End, b.Body, condition{})
	}
	if isLoop {
		p.loops--
	}
	if p.state, p.scope, p.branchStart = after, outer, outerStart; p.mode == inName && p.tag.Name == Dynamic {
		p.tag.NameSpan.End = max(p.tag.NameSpan.End, parts.End)
		p.tag.End = p.tag.NameSpan.End
	}
	p.join(branches, count, complete)
}

// capture reads text that is written elsewhere, if at all, and need not be HTML.
func (p *parser) capture(n *liquid.Capture) {
	before, outer := p.state, p.scope
	p.state, p.scope = state{captured: true}, new(scope)
	p.walk(n.Body)
	for _, e := range p.scope.leftovers(condition{}) {
		p.spare[e.half()]++
	}
	p.state, p.scope = before, outer
}

var tagInString = regexp.MustCompile(`<(/?)([a-zA-Z][\w-]*)`)

// spareTagsInStrings is spareTagsIn for all strings of a Liquid tag together.
func (p *parser) spareTagsInStrings(tag liquid.Node) {
	if !strings.Contains(tag.Bounds().Of(p.text), "<") {
		return
	}
	var text strings.Builder
	liquid.Inspect(tag, func(n liquid.Node) bool {
		if s, ok := n.(*liquid.String); ok {
			text.WriteString(s.Of(p.text))
		}
		return true
	})
	p.spareTagsIn(text.String())
}

// spareTagsIn notes the tags in a text that have no partner there.
func (p *parser) spareTagsIn(text string) {
	var found []half
	for _, match := range tagInString.FindAllStringSubmatch(text, -1) {
		h := half{strings.ToLower(match[2]), match[1] != ""}
		if last := len(found) - 1; last >= 0 && h.closing && found[last] == h.other() {
			found = slices.Delete(found, last, last+1)
		} else if !isVoid(h.name) {
			found = append(found, h)
		}
	}
	for _, h := range found {
		p.spare[h]++
	}
}
