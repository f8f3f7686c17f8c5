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
	kind tokenKind
}

// nextToken returns the first output or tag at or after pos. One that nothing
// ends takes the rest of the text, so no search for an end fails twice.
func nextToken(text string, pos int) token {
	for {
		i := strings.IndexByte(text[pos:], '{')
		if i < 0 || pos+i+1 == len(text) {
			return token{Span{len(text), len(text)}, endOfText}
		}
		start := pos + i
		switch text[start+1] {
		case '{':
			return token{Span{start, outputEnd(text, start+2)}, outputToken}
		case '%':
			return token{Span{start, tagEnd(text, start+2)}, tagToken}
		}
		pos = start + 1
	}
}

func tagEnd(text string, pos int) int {
	if i := strings.Index(text[pos:], "%}"); i >= 0 {
		return pos + i + 2
	}
	return len(text)
}

// outputEnd stops after the first "}" or "}}", unless a "{%" comes first and
// carries the token on to the end of that tag.
func outputEnd(text string, pos int) int {
	for ; pos < len(text); pos++ {
		switch text[pos] {
		case '}':
			if strings.HasPrefix(text[pos:], "}}") {
				return pos + 2
			}
			return pos + 1
		case '{':
			if strings.HasPrefix(text[pos:], "{%") {
				return tagEnd(text, pos+2)
			}
		}
	}
	return len(text)
}

// endsWith reports whether closer ends the token without overlapping its
// opener, as it would in "{%}".
func (t token) endsWith(text, closer string) bool {
	return t.kind != endOfText && strings.HasSuffix(text[t.Start+2:t.End], closer)
}

// A tag is a "{% ... %}" or one line of a liquid tag.
type tag struct {
	Span
	name   string // "#", word characters, or "" if there is neither
	markup Span   // what follows the name, without leading space
}

// readTag reads whole, which is delimited by "{%" and "%}".
func readTag(text string, whole Span) tag {
	inner := Span{whole.Start + 2, whole.End - 2}
	if strings.HasPrefix(inner.of(text), "-") {
		inner.Start++
	}
	if strings.HasSuffix(inner.of(text), "-") {
		inner.End--
	}
	t := readLine(text, inner)
	t.Span = whole
	return t
}

// readLine reads a tag that has no delimiters.
func readLine(text string, line Span) tag {
	c := cursorOver(text, line)
	c.skip(isSpace)
	start := c.pos
	if !c.accept('#') {
		c.skip(isWord)
	}
	name := text[start:c.pos]
	c.skip(isSpace)
	return tag{Span{start, line.End}, name, Span{c.pos, line.End}}
}

// trailingTag returns the last named tag that opens within t and shares its
// end, or the zero tag. That is how a raw body finds its closer behind a
// dangling "{{" or "{%".
func (t token) trailingTag(text string) tag {
	if !t.endsWith(text, "%}") {
		return tag{}
	}
	for before := text[t.Start : t.End-2]; ; {
		i := strings.LastIndex(before, "{%")
		if i < 0 {
			return tag{}
		}
		if last := readTag(text, Span{t.Start + i, t.End}); last.name != "" && last.name != "#" {
			return last
		}
		before = before[:i]
	}
}

func (t tag) closes(name string) bool {
	opener, ok := strings.CutPrefix(t.name, "end")
	return ok && opener == name
}
