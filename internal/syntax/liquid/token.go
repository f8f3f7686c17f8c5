package liquid

import "strings"

type tokenKind int

const (
	endOfText tokenKind = iota
	outputToken
	tagToken
)

// A token is an output or a tag with its delimiters. Liquid finds these before
// it interprets any tag, so they are the same inside a comment or raw body.
type token struct {
	Span
	kind   tokenKind
	closed bool // its own closing delimiter ends it
}

// A tokenizer finds tokens from left to right. It remembers where its last
// searches ended, because after a token that is not closed the parser goes on
// from within it, and must not search the same text again.
type tokenizer struct{ tagStop, outputStop int }

// next returns the first output or tag at or after pos. One that nothing ends
// takes the rest of the text.
func (z *tokenizer) next(text string, pos int) token {
	for {
		i := strings.IndexByte(text[pos:], '{')
		if i < 0 || pos+i+1 == len(text) {
			return token{Span: point(len(text))}
		}
		start := pos + i
		switch text[start+1] {
		case '{':
			end, closed := z.outputEnd(text, start+2)
			return token{Span{start, end}, outputToken, closed}
		case '%':
			end, closed := z.tagEnd(text, start+2)
			return token{Span{start, end}, tagToken, closed}
		}
		pos = start + 1
	}
}

func (z *tokenizer) tagEnd(text string, pos int) (end int, closed bool) {
	if z.tagStop < pos {
		z.tagStop = len(text)
		if i := strings.Index(text[pos:], "%}"); i >= 0 {
			z.tagStop = pos + i
		}
	}
	return min(z.tagStop+2, len(text)), z.tagStop < len(text)
}

// outputEnd stops after the first "}" or "}}", unless a "{%" comes first and
// carries the token on to the end of that tag.
func (z *tokenizer) outputEnd(text string, pos int) (end int, closed bool) {
	pos = max(pos, z.outputStop)
	for pos < len(text) && text[pos] != '}' && (text[pos] != '{' || !strings.HasPrefix(text[pos:], "{%")) {
		pos++
	}
	z.outputStop = pos
	switch {
	case strings.HasPrefix(text[pos:], "}}"):
		return pos + 2, true
	case strings.HasPrefix(text[pos:], "{%"):
		end, _ = z.tagEnd(text, pos+2)
		return end, false
	}
	return min(pos+1, len(text)), false
}

// read returns the tag or output of a token, which may lack its closing delimiter.
func (t token) read(text string) Tag {
	tag := Tag{Span: t.Span, Unclosed: !t.closed}
	inner := Span{t.Start + 2, t.End}
	if t.closed {
		inner.End -= 2
		tag.TrimRight = strings.HasSuffix(inner.Of(text), "-")
	}
	if tag.TrimLeft = strings.HasPrefix(inner.Of(text), "-"); tag.TrimLeft {
		inner.Start++
	}
	if tag.TrimRight && !inner.empty() {
		inner.End--
	}
	if t.kind == outputToken {
		tag.NameSpan, tag.Markup = point(inner.Start), trim(text, inner)
	} else {
		tag.split(text, inner)
	}
	return tag
}

// readLine reads a line of a liquid tag.
func readLine(text string, line Span) Tag {
	tag := Tag{Line: true}
	tag.split(text, line)
	tag.Span = Span{tag.NameSpan.Start, line.End}
	return tag
}

// split sets the name, which is "#" or word characters, and the markup.
func (t *Tag) split(text string, inner Span) {
	c := cursorOver(text, inner)
	c.skip(space)
	start := c.pos
	if !c.accept("#") {
		c.skip(word)
	}
	t.Name, t.NameSpan, t.Markup = text[start:c.pos], Span{start, c.pos}, trim(text, c.rest())
}

// inner returns what lies between the name and the closing delimiter.
func (t *Tag) inner() Span {
	end := t.End
	if !t.Line && !t.Unclosed {
		end -= 2
	}
	if t.TrimRight {
		end--
	}
	return Span{t.NameSpan.End, end}
}

// trailingTag returns the last named tag that opens within t and shares its
// end, or the zero Tag. That is how a raw body finds its end tag behind a
// dangling "{{" or "{%".
func (t token) trailingTag(text string) Tag {
	if !strings.HasSuffix(text[t.Start+2:t.End], "%}") {
		return Tag{}
	}
	for before := text[t.Start : t.End-2]; ; {
		i := strings.LastIndex(before, "{%")
		if i < 0 {
			return Tag{}
		}
		c := cursorOver(text, Span{t.Start + i + 2, t.End})
		c.accept("-")
		if c.skip(space); c.at(word) {
			return token{Span{t.Start + i, t.End}, tagToken, true}.read(text)
		}
		before = before[:i]
	}
}

// missingTag stands for an end tag that should be at offset.
func missingTag(offset int) Tag {
	return Tag{Span: point(offset), NameSpan: point(offset), Markup: point(offset)}
}
