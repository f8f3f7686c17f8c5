// Package complete says what may be typed at a cursor, and which call it is in.
//
// What is half typed may not parse, so the file is parsed again with a letter put in at the
// cursor. The node that holds that letter tells what is wanted there.
package complete

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/smelt/smelt/internal/lsp/symbol"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify/reference"
)

// A List is what may replace a range of the file.
type List struct {
	liquid.Span
	Items []Item
}

// An Item is one offer.
type Item struct {
	Label, Detail string
	Kind          Kind
	// Insert, if set, is written in place of Label. In it ${1:text} is a place to fill in
	// and $0 where the cursor ends, as in the snippets of editors.
	Insert string
	// Through, if set, is where the replaced range ends for this Item.
	Through    int
	Deprecated bool
	// About, if set, has its documentation.
	About symbol.Symbol
}

// Kind says what an Item is.
type Kind int

// The kinds of Item.
const (
	Keyword Kind = iota
	Variable
	Property
	Filter
	Parameter
	File
	Value
)

// A draft is a template with a letter put in at the cursor.
type draft struct {
	m *model.Theme
	// file has the letter, at offset, and then what the tag needs to be closed.
	file   *model.File
	offset int
	// chain leads down to the letter, and tag is the innermost tag on the way, or nil.
	chain []liquid.Node
	tag   liquid.Tagged
	info  func() *infer.Info
}

func newDraft(m *model.Theme, f *model.File, offset int) *draft {
	d := &draft{m: m, offset: offset}
	d.info = sync.OnceValue(func() *infer.Info { return infer.OfDraft(m, d.file) })
	d.parse(f, f.Text[:offset]+"x"+f.Text[offset:])
	if d.tag != nil && d.holds(d.tag.Head().Markup) {
		if at, missing := d.missing(); missing != "" {
			d.parse(f, d.file.Text[:at]+missing+d.file.Text[at:])
		}
	}
	return d
}

func (d *draft) parse(f *model.File, text string) {
	file := f.File
	file.Text = text
	d.file, d.tag = model.Parse(f.ThemePath, file), nil
	d.file.Owner, d.chain = f.Owner, d.file.Liquid.At(d.offset+1)
	for _, n := range d.chain {
		if tag, ok := n.(liquid.Tagged); ok {
			d.tag = tag
		}
	}
}

// missing returns the closing quote and delimiter that the tag lacks, and where they belong.
func (d *draft) missing() (at int, text string) {
	tag, quote := d.tag.Head(), rune(0)
	for _, r := range d.file.Text[tag.Markup.Start:d.offset] {
		if r == quote {
			quote = 0
		} else if quote == 0 && (r == '"' || r == '\'') {
			quote = r
		}
	}
	at = d.word().End
	if rest, _, _ := strings.Cut(d.file.Text[d.offset:tag.Markup.End], "\n"); quote != 0 && !strings.ContainsRune(rest, quote) {
		at, text = d.offset+1, string(quote)
	} else if quote != 0 {
		return 0, ""
	}
	if tag.Unclosed && tag.Name == "" {
		text += " }}"
	} else if tag.Unclosed && !tag.Line {
		text += " %}"
	}
	return at, text
}

// holds reports whether the letter is within a span.
func (d *draft) holds(span liquid.Span) bool { return span.Start <= d.offset && d.offset < span.End }

// list returns the offers for a span of the draft.
func (*draft) list(span liquid.Span, items []Item) List {
	return List{liquid.Span{Start: span.Start, End: span.End - 1}, items}
}

// word returns the name that the letter is in.
func (d *draft) word() liquid.Span {
	inName := func(r rune) bool { return r == '_' || r == '-' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	text := d.file.Text
	span := liquid.Span{Start: len(strings.TrimRightFunc(text[:d.offset], inName)), End: len(text) - len(strings.TrimLeftFunc(text[d.offset:], inName))}
	// A dash at either end belongs to a delimiter.
	return liquid.Span{Start: span.End - len(strings.TrimLeft(span.Of(text), "-")), End: span.Start + len(strings.TrimRight(span.Of(text), "-"))}
}

// At returns what may be typed at an offset of a file.
func At(m *model.Theme, f *model.File, offset int) List {
	if f.Liquid == nil {
		return inData(m, f, liquid.Span{End: len(f.Text)}, offset)
	}
	for _, body := range f.Outline.Bodies {
		if body.Tag == "schema" && symbol.Touches(body.Content, offset) {
			return inData(m, f, body.Content, offset)
		}
	}
	d := newDraft(m, f, offset)
	if d.tag == nil {
		return List{}
	}
	for _, tag := range symbol.TagsOf(d.tag) {
		if d.holds(tag.NameSpan) {
			return d.tags(tag)
		}
	}
	if doc, ok := d.tag.(*liquid.Doc); ok && d.holds(doc.Content) {
		return d.inDoc(doc)
	}
	switch d.tag.(type) {
	case *liquid.Comment, *liquid.Raw, *liquid.Bad, *liquid.Liquid:
	default:
		if d.holds(d.tag.Head().Markup) {
			return d.inMarkup()
		}
	}
	return List{}
}

// builtins returns the offers for entries of Shopify's reference, by name. Those that Shopify
// does not document are left out. page returns where each is documented.
func builtins(entries iter.Seq[*reference.Entry], kind Kind, page func(name string) string) (items []Item) {
	for e := range entries {
		if e.Summary != "" || kind == Parameter {
			items = append(items, Item{Label: e.Name, Detail: e.Type, Kind: kind, Deprecated: e.Deprecated != "", About: symbol.Builtin(e, page(e.Name))})
		}
	}
	slices.SortFunc(items, func(a, b Item) int { return cmp.Compare(a.Label, b.Label) })
	return items
}

func words(kind Kind, labels ...string) (items []Item) {
	for _, label := range labels {
		items = append(items, Item{Label: label, Kind: kind})
	}
	return items
}

// distinct keeps the first offer of each label.
func distinct(items []Item) []Item {
	seen := map[string]bool{}
	return slices.DeleteFunc(items, func(i Item) bool {
		again := seen[i.Label]
		seen[i.Label] = true
		return again
	})
}
