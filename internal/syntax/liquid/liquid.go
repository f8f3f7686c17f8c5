// Package liquid parses Liquid templates as Shopify does, into a tree in which
// everything has its byte range, and reports what Shopify would refuse or misread.
//
// It follows Shopify/liquid 5.13, quirks included: quotes do not protect a "%}"
// or a "}", and comments nest. That library has a strict parser (strict2), to
// which Shopify holds themes, and a lax one, which takes the first thing that
// fits and drops the rest. Markup is read with the strict grammar first. Where
// that fails, the tree holds what the lax parser makes of it, and where both
// fail, what was read before the mistake. So any expression may be nil.
//
// A template is rewritten by splicing, with [Apply], so that every other byte
// stays as its author wrote it.
package liquid

import "slices"

// MaxDepth is how deep block tags may nest, as in Shopify's parser. It also
// limits the brackets within one expression, for which Shopify states no limit.
const MaxDepth = 100

// Span is a half-open range of byte offsets into the parsed text.
type Span struct{ Start, End int }

// Bounds returns s. It gives every [Node] its place.
func (s Span) Bounds() Span { return s }

// Of returns the part of text that s covers.
func (s Span) Of(text string) string { return text[s.Start:s.End] }

func (s Span) empty() bool { return s.Start == s.End }

func point(offset int) Span { return Span{offset, offset} }

// File is a parsed template. Its strings share memory with Text. It is safe for
// concurrent use as long as nobody changes it.
type File struct {
	Text string
	// Nodes cover Text from start to end, without gaps.
	Nodes []Node
	// Problems are sorted by place.
	Problems []Problem
}

// Parse reads a template in time linear in its length. It accepts any text, and
// goes on after a mistake, except that a comment or raw body that is never closed
// takes the rest of the text, or of the liquid tag that it is in.
func Parse(text string) *File {
	// The first reading is exactly Shopify's, so that no guess can fault a good file.
	p := &parser{arena: new(arena), text: text}
	nodes := p.file()
	if p.broken {
		// The second ends tags that lack their delimiter, and counts block tags. The
		// third uses the counts to tell a missing end tag from a stray or a wrong one.
		count := &parser{arena: new(arena), text: text, recovering: true, counted: map[string]int{}}
		count.file()
		p = &parser{arena: new(arena), text: text, recovering: true, pairing: pairing{balance: count.counted}}
		nodes = p.file()
	}
	slices.SortStableFunc(p.problems, func(a, b Problem) int { return a.Start - b.Start })
	return &File{text, nodes, p.problems}
}
