// Package html reads the HTML in a Liquid template: its tags, which of them belong
// together, and what is wrong with their nesting.
//
// A template is many pages in one, so there is no single tree. Each branch of a Liquid
// block is read from the state in which the block began, and what it leaves open may be
// closed outside it. Where that depends on values, the package assumes the author is right.
package html

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

// Dynamic stands in the name of a tag or an attribute where Liquid decides it.
const Dynamic = "{}"

// A Document is the HTML of a template. It must not be modified.
type Document struct {
	// Tags are the start and end tags, in source order.
	Tags     []*Tag
	Comments []liquid.Span
	// Problems are sorted by place.
	Problems []Problem
}

// A Tag is a start tag or an end tag.
type Tag struct {
	liquid.Span
	// Name is in lower case, or is [Dynamic].
	Name       string
	NameSpan   liquid.Span
	Attributes []*Attribute
	// Closing is set for an end tag, and SelfClosing for a tag that ends in "/>".
	Closing, SelfClosing bool
	// Finished reports that the tag's ">" was found. If not, it may have more attributes.
	Finished bool
	// Partner is the other tag of the element, or nil. Where branches offer several, it
	// is the first.
	Partner *Tag

	foreign bool // within svg or math
}

// An Attribute is one of a start tag, in whichever branch it is written.
type Attribute struct {
	liquid.Span
	// Name is in lower case. From where Liquid decides it, it is [Dynamic]. So an output
	// between attributes, which may write any, has that name alone.
	Name string
	// Value holds the *liquid.Text parts and the Liquid between the quotes. A Liquid
	// block comes before the parts of its branches.
	Value []liquid.Node
}

// A Problem is a mistake in the HTML.
type Problem struct {
	liquid.Span
	// Message is a clause that says what is wrong, and Hint a sentence that says what to do.
	Message, Hint string
	// Conditional is set if only some renderings have the mistake, or it may be meant.
	Conditional bool
	// Opened is the start tag that the message speaks of, if it is elsewhere.
	Opened *Tag
}

// Parse reads a template's HTML in time linear in its length, and goes on after a mistake.
func Parse(file *liquid.File) *Document {
	p := &parser{text: file.Text, doc: new(Document), scope: new(scope), spare: map[half]int{}}
	p.walk(file.Nodes)
	p.endOfText()
	p.reportLeftovers()
	p.reportUnpaired()
	slices.SortStableFunc(p.doc.Problems, func(a, b Problem) int { return cmp.Compare(a.Start, b.Start) })
	return p.doc
}

// Attribute returns the first attribute with a name, or nil.
func (t *Tag) Attribute(name string) *Attribute {
	for _, a := range t.Attributes {
		if a.Name == name {
			return a
		}
	}
	return nil
}

// Text returns the value with [Dynamic] in place of each piece of Liquid, given the
// template's text. It is "" for a nil attribute.
func (a *Attribute) Text(text string) string {
	if a == nil {
		return ""
	}
	var value strings.Builder
	for _, part := range a.Value {
		if t, ok := part.(*liquid.Text); !ok {
			value.WriteString(Dynamic)
		} else if len(a.Value) == 1 {
			return t.Of(text)
		} else {
			value.WriteString(t.Of(text))
		}
	}
	return value.String()
}

// spell returns the tag as a message shows it.
func (t *Tag) spell(text string, closing bool) string {
	name := t.Name
	if name == Dynamic {
		name = strings.Join(strings.Fields(t.NameSpan.Of(text)), " ")
	}
	if closing {
		name = "/" + name
	}
	return fmt.Sprintf("`<%s>`", name)
}

func isVoid(name string) bool {
	switch name {
	case "area", "base", "br", "col", "embed", "hr", "img", "input", "keygen", "link", "meta", "param", "source", "track", "wbr":
		return true
	}
	return false
}

func endIsOptional(name string) bool {
	switch name {
	case "body", "caption", "colgroup", "dd", "dt", "head", "html", "li", "optgroup", "option", "p", "rp", "rt", "tbody", "td", "tfoot", "th", "thead", "tr":
		return true
	}
	return false
}

func (t *Tag) holdsRawText() bool {
	return t.Name == "script" || t.Name == "style" || t.Name == "textarea" || t.Name == "title" && !t.foreign
}
