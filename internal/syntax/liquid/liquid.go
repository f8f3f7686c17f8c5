// Package liquid finds the files that a Liquid template names and the schema,
// stylesheet and javascript tags it holds, and rewrites a template by splicing,
// so that every other byte stays as its author wrote it.
//
// It divides a template as Shopify/liquid 5.13 does, quirks included: quotes do
// not protect a "%}" or a "}", and comments nest. It evaluates nothing and does
// not check a tag's grammar.
package liquid

import "slices"

// Span is a half-open range of byte offsets into the scanned text.
type Span struct{ Start, End int }

func (s Span) of(text string) string { return text[s.Start:s.End] }

// Document is what [Scan] finds. Each list is in source order, and its strings
// share memory with the scanned text.
type Document struct {
	References []Reference
	Bodies     []Body
	Problems   []Problem
	// Unpaired is the first tag, such as if or endfor, that lacks its other half.
	Unpaired    *Problem
	ThemeBlocks bool // the template has content_for 'blocks'
}

// Reference is a tag that names a file. Tags within a comment, raw, doc,
// schema, stylesheet or javascript body never run, and are not references.
type Reference struct {
	// Tag is render, include, section, sections, layout, content_for or block.
	Tag string
	// Folder is where Shopify looks: snippets, sections, blocks or layout.
	Folder string
	// Name is the literal without its quotes or, if Dynamic, the expression.
	Name string
	// Span is the place of Name.
	Span Span
	// Dynamic reports that the name is an expression, not a string literal.
	Dynamic bool
	// BindAt is where " as NAME" belongs in a render or include that has
	// "with x" or "for xs" and no "as". It is 0 in any other tag.
	BindAt int
	// ID is the id of a content_for 'block', if it is a string literal.
	ID string
}

// Body is a schema, stylesheet or javascript tag with its content.
type Body struct {
	Tag     string
	Span    Span   // from the start of the opener to the end of the closer
	Content Span   // between the opener and the closer, untrimmed
	Markup  string // the opener's arguments, trimmed, such as 'scss' with its quotes
	Nested  bool   // inside another tag, such as if, capture or liquid
}

// Problem is a lexical mistake for which Liquid is certain to refuse the
// template: an unclosed tag, output or body, a doc within a doc, arguments to
// raw or doc, or a line without "#" in an inline comment.
type Problem struct {
	Offset        int
	Message, Hint string
}

// Scan reads a template in time linear in its length. It goes on after a
// problem, except that what is never closed takes the rest of the text, or of
// the liquid tag it is in.
func Scan(text string) Document {
	s := &scanner{text: text}
	s.run()
	s.finishPairs()
	// That a body is unclosed is known only after the problems within it.
	slices.SortStableFunc(s.doc.Problems, func(a, b Problem) int { return a.Offset - b.Offset })
	return s.doc
}
