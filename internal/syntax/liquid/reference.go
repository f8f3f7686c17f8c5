package liquid

import "strings"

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
	// Node is a *Render, *Section, *Layout, *ContentFor or *Block.
	Node Tagged
}

// referenceOf returns the file that a tag names, if it does.
func referenceOf(text string, n Tagged) (ref Reference, ok bool) {
	var name Expr
	switch n := n.(type) {
	case *Render:
		ref.Folder, name, ref.BindAt = "snippets", n.Snippet, bindAt(text, n)
	case *Section:
		ref.Folder, name = "sections", n.File
	case *Block:
		ref.Folder, name = "blocks", n.File
	case *Layout:
		if none, ok := n.File.(*Literal); !ok || none.Text != "none" {
			ref.Folder, name = "layout", n.File
		}
	case *ContentFor:
		if StringOf(n.Kind) == "block" {
			ref.Folder, name, ref.ID = "blocks", Named(n.Arguments, "type"), StringOf(Named(n.Arguments, "id"))
		}
	}
	s, quoted := name.(*String)
	if name == nil || n.Head().Unclosed || quoted && s.Unclosed {
		return ref, false
	}
	if ref.Span = name.Bounds(); quoted {
		ref.Span = s.Content()
	}
	ref.Tag, ref.Name, ref.Dynamic, ref.Node = n.Head().Name, ref.Span.Of(text), !quoted, n
	return ref, true
}

func bindAt(text string, n *Render) int {
	if n.Value == nil || n.Alias.Text != "" {
		return 0
	}
	value := n.Value.Bounds()
	// The lax parser accepts "with product: p" and also passes it as a named argument,
	// which an "as" would split. An "as" would also fuse with a touching word.
	after := cursorOver(text, Span{value.End, n.Markup.End})
	if after.at(segment) || after.padded(":") {
		return 0
	}
	for c := cursorOver(text, value); !c.done(); {
		if c.lex(endOfMarkup).kind == colon {
			return 0
		}
	}
	return value.End
}

// Rename returns the edits that put name in place of r.Name. It is written as
// given, so it must hold no quote, line break or "%}".
//
// Liquid calls the variable of "with" or "for" after the last segment of the
// snippet's name. When that changes, an added "as" keeps the old variable, unless
// the reference is dynamic or the strict grammar cannot spell it (icons.svg, 404-art).
func (r Reference) Rename(name string) []Edit {
	replace := Edit{r.Span, name}
	variable := lastSegment(r.Name)
	if r.BindAt == 0 || r.Dynamic || variable == lastSegment(name) || !isIdentifier(variable) {
		return []Edit{replace}
	}
	return []Edit{replace, {point(r.BindAt), " as " + variable}}
}

func lastSegment(name string) string { return name[strings.LastIndexByte(name, '/')+1:] }
