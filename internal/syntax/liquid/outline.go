package liquid

import (
	"strings"
	"sync"
)

// An Outline is what a template names and holds.
type Outline struct {
	// References are the tags that name a file, in source order. A tag or a name that is
	// not closed is left out.
	References []Reference
	// Bodies are the schema, stylesheet and javascript tags that are closed, in source order.
	Bodies []Body
	// ThemeBlocks reports a content_for 'blocks'.
	ThemeBlocks bool
}

// Body is a schema, stylesheet or javascript tag with its content.
type Body struct {
	Tag     string
	Span    Span   // from the start of the opener to the end of the closer
	Content Span   // between the opener and the closer, untrimmed
	Markup  string // the opener's arguments, trimmed, such as 'scss' with its quotes
	Nested  bool   // inside another tag, such as if, capture or liquid
}

// Outline gathers the file's references and bodies.
func (f *File) Outline() (o Outline) {
	end := 0 // of the last tag at the top level
	for n := range f.Tags() {
		s := n.Bounds()
		switch n := n.(type) {
		case *Raw:
			if isBody(n.Open.Name) && !n.Close.empty() {
				o.Bodies = append(o.Bodies, Body{n.Open.Name, s, n.Content, strings.TrimSpace(n.Open.Markup.Of(f.Text)), s.Start < end})
			}
		case *ContentFor:
			o.ThemeBlocks = o.ThemeBlocks || StringOf(n.Kind) == "blocks"
		}
		if ref, ok := referenceOf(f.Text, n); ok {
			o.References = append(o.References, ref)
		}
		end = max(end, s.End)
	}
	return o
}

var arenas = sync.Pool{New: func() any { return new(arena) }}

// Skim is [Parse] and [File.Outline] for a caller that needs no syntax tree, in a fraction
// of the memory. The File's nodes are only the doc tags at its top level, and the Node of each
// reference is only its [Tag]. If the template has a problem, the File is nil, and Parse will tell more.
func Skim(text string) (*File, Outline) {
	p := &parser{text: text}
	p.arena, _ = arenas.Get().(*arena)
	defer arenas.Put(p.arena)
	defer p.reset()
	whole, docs := File{Text: text, Nodes: p.file()}, &File{Text: text}
	if len(p.problems) > 0 {
		return nil, Outline{}
	}
	for _, doc := range whole.Docs() { // which are not from the arena
		docs.Nodes = append(docs.Nodes, doc)
	}
	o := whole.Outline()
	for i, r := range o.References {
		o.References[i].Node = new(*r.Node.Head())
	}
	return docs, o
}

// References is those of the file's [Outline].
func (f *File) References() []Reference { return f.Outline().References }

// Bodies is those of the file's [Outline].
func (f *File) Bodies() []Body { return f.Outline().Bodies }
