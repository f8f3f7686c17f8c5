package symbol

import (
	"cmp"
	"fmt"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify/reference"
)

// A builtin is one of Shopify's objects, properties, filters or tags, or a parameter of one.
type builtin struct {
	*reference.Entry
	// page is where shopify.dev documents it, below the Liquid reference.
	page string
}

// Builtin returns the Symbol for an entry of Shopify's reference. page is its path in that,
// such as "filters/upcase", or "".
func Builtin(e *reference.Entry, page string) Symbol { return builtin{e, page} }

func builtinAt(m *model.Theme, f *model.File, offset int) (Symbol, liquid.Span) {
	if f.Liquid == nil {
		return nil, liquid.Span{}
	}
	known := reference.Load()
	var owner, found builtin
	var at liquid.Span
	meet := func(e *reference.Entry, page string, span liquid.Span) {
		if e != nil && Touches(span, offset) {
			found, at = builtin{e, page}, span
		}
	}
	for _, n := range f.Liquid.At(offset) {
		switch n := n.(type) {
		case liquid.Tagged:
			owner = builtin{known.Tags[n.Head().Name], "tags/" + n.Head().Name}
			for _, tag := range TagsOf(n) {
				if n.Head().Name != "" {
					meet(cmp.Or(known.Tags[tag.Name], owner.Entry), owner.page, tag.NameSpan)
				}
			}
		case *liquid.Filter:
			owner = builtin{known.Filters[n.Name.Text], "filters/" + n.Name.Text}
			meet(owner.Entry, owner.page, n.Name.Span)
		case *liquid.Argument:
			meet(owner.Part(n.Name.Text), owner.page, n.Name.Span)
		case *liquid.Variable:
			use := infer.Of(m, f).UseOf(n)
			if use == nil {
				continue
			}
			meet(known.Objects[use.Text], "objects/"+use.Text, use.Span)
			for i, lookup := range use.Lookups {
				object := use.Types[i]
				if key, span := KeyOf(lookup); !object.List {
					meet(known.Objects[object.Name].Part(key), "objects/"+object.Name, span)
				}
			}
		}
	}
	if found.Entry == nil {
		return nil, at
	}
	return found, at
}

// KeyOf returns the name of a lookup and where it stands, or "" for a computed one.
func KeyOf(l liquid.Lookup) (string, liquid.Span) {
	if s, ok := l.Index.(*liquid.String); ok {
		return s.Value, s.Content()
	}
	return l.Name.Text, l.Name.Span
}

// TagsOf returns a node's opening tag, and those of its branches and its end if it has any.
func TagsOf(n liquid.Tagged) []*liquid.Tag {
	tags, end := []*liquid.Tag{n.Head()}, new(liquid.Tag)
	switch n := n.(type) {
	case liquid.Container:
		for _, branch := range n.Parts().Branches {
			tags = append(tags, branch.Head())
		}
		end = &n.Parts().Close
	case *liquid.Raw:
		end = &n.Close
	case *liquid.Comment:
		end = &n.Close
	case *liquid.Doc:
		end = &n.Close
	}
	if end.Name != "" && end.End > end.Start {
		tags = append(tags, end)
	}
	return tags
}

func (b builtin) Name() string          { return b.Entry.Name }
func (builtin) Definitions() []Location { return nil }
func (builtin) Uses() []Location        { return nil }

func (b builtin) Rename(string) (Change, error) {
	return Change{}, fmt.Errorf("%s is Shopify's own name", b.Entry.Name)
}

func (b builtin) Describe() string {
	head, deprecated, link := typed(b.Entry.Name, b.Type), "", ""
	if b.Syntax != "" {
		head = "```liquid\n" + b.Syntax + "\n```"
	}
	if b.Deprecated != "" {
		deprecated = "**Deprecated.** " + b.Deprecated
	}
	if b.page != "" && b.Summary != "" {
		link = "[Shopify's reference](https://shopify.dev/docs/api/liquid/" + b.page + ")"
	}
	return paragraphs(head, deprecated, b.Summary, link)
}
