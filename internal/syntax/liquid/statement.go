package liquid

import (
	"iter"
	"strings"
)

// A Statement is a tag that runs, a line of a liquid tag, or an output.
type Statement struct {
	Span
	// Name is the tag's name, and "echo" for an output.
	Name string
	// Markup is what follows the name, trimmed.
	Markup string
}

// Statements returns what a template runs, in source order.
func Statements(text string) (all []Statement) {
	s := &scanner{text: text}
	s.visit = func(t tag) {
		if t.name != "" && t.name != "#" {
			all = append(all, Statement{t.Span, t.name, strings.TrimSpace(t.markup.of(text))})
		}
	}
	s.run()
	return all
}

// Split divides markup at each separator that is outside quotes, and trims the parts.
func Split(markup string, separator byte) (parts []string) {
	c, start := cursor{text: markup}, 0
	for !c.done() {
		if c.at(isQuote) {
			c.quoted()
		} else if c.pos++; markup[c.pos-1] == separator {
			parts, start = append(parts, strings.TrimSpace(markup[start:c.pos-1])), c.pos
		}
	}
	return append(parts, strings.TrimSpace(markup[start:]))
}

// Strings yields the content of each string literal in markup.
func Strings(markup string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for c := (cursor{text: markup}); !c.done(); {
			if start := c.pos; !c.at(isQuote) {
				c.pos++
			} else if c.quoted() && !yield(markup[start+1:c.pos-1]) {
				return
			}
		}
	}
}
