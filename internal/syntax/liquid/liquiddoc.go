package liquid

import "strings"

// readDoc reads the LiquidDoc in a doc tag. An annotation starts a line and runs
// to the next one. Other words after an "@", such as @media in an example, are text.
func readDoc(text string, v Verbatim) *Doc {
	doc := &Doc{Verbatim: v}
	annotation := Name{Span: point(v.Content.Start)}
	for c := cursorOver(text, v.Content); !c.done(); c.line() {
		c.skip(space)
		start := c.pos
		if !c.accept("@") {
			continue
		}
		switch c.name(segment).Text {
		case "description", "example", "prompt", "param":
			doc.add(text, annotation, start)
			annotation = c.since(start)
		}
	}
	doc.add(text, annotation, v.Content.End)
	return doc
}

// add takes an annotation whose text runs to end.
func (d *Doc) add(text string, annotation Name, end int) {
	content := trim(text, Span{annotation.End, end})
	switch annotation.Text {
	case "@example":
		d.Examples = append(d.Examples, content)
	case "@prompt":
		d.Prompts = append(d.Prompts, content)
	case "@param":
		d.Params = append(d.Params, readParam(text, annotation.Span, end))
	default:
		d.Description = content
	}
}

// readParam takes the type and the name from the annotation's line. The
// description goes on to a blank line or one that starts with "@".
func readParam(text string, annotation Span, end int) Param {
	lines := cursorOver(text, Span{annotation.End, end})
	c := cursorOver(text, trim(text, lines.line()))
	var param Param
	if c.accept("{") {
		param.Type = c.upTo("}")
		c.skip(space)
	}
	if param.Optional = c.accept("["); param.Optional {
		param.Name = c.upTo("]")
	} else {
		param.Name = c.name(^space)
	}
	c.skip(space)
	c.accept("-")
	last := len(c.text)
	for !lines.done() {
		line := trim(text, lines.line())
		if line.empty() || text[line.Start] == '@' {
			break
		}
		last = line.End
	}
	param.Span, param.Description = Span{annotation.Start, last}, trim(text, Span{c.pos, last})
	return param
}

// upTo reads through closer, or else to the end, and returns what precedes it, trimmed.
func (c *cursor) upTo(closer string) Name {
	inner, rest, _ := strings.Cut(c.text[c.pos:], closer)
	s := trim(c.text, Span{c.pos, c.pos + len(inner)})
	c.pos = len(c.text) - len(rest)
	return Name{s, s.Of(c.text)}
}

// Docs returns the file's doc tags, other than those within another tag.
func (f *File) Docs() (docs []*Doc) {
	for _, n := range f.Nodes {
		if doc, ok := n.(*Doc); ok {
			docs = append(docs, doc)
		}
	}
	return docs
}
