package liquid

import "strings"

// A cursor reads part of a template. Its text is cut off at the end of that
// part but not at the start, so pos is an offset into the whole template.
type cursor struct {
	text string
	pos  int
}

func cursorOver(text string, part Span) cursor { return cursor{text[:part.End], part.Start} }

func (c *cursor) done() bool { return c.pos == len(c.text) }

func (c *cursor) rest() Span { return Span{c.pos, len(c.text)} }

func (c *cursor) at(want class) bool { return c.pos < len(c.text) && want.has(c.text[c.pos]) }

// skip reads the bytes of a class that come next, and reports whether there were any.
func (c *cursor) skip(want class) bool {
	start, pos := c.pos, c.pos
	for pos < len(c.text) && want.has(c.text[pos]) {
		pos++
	}
	c.pos = pos
	return pos > start
}

// accept reads s if it comes next.
func (c *cursor) accept(s string) bool {
	if !strings.HasPrefix(c.text[c.pos:], s) {
		return false
	}
	c.pos += len(s)
	return true
}

// name reads the bytes of a class that come next.
func (c *cursor) name(want class) Name {
	start := c.pos
	c.skip(want)
	return c.since(start)
}

func (c *cursor) since(start int) Name { return Name{Span{start, c.pos}, c.text[start:c.pos]} }

// line reads through the next LF and returns what precedes it. The CR of a
// CRLF stays in the line, where it counts as space.
func (c *cursor) line() Span {
	start := c.pos
	line, rest, _ := strings.Cut(c.text[start:], "\n")
	c.pos = len(c.text) - len(rest)
	return Span{start, start + len(line)}
}

// quoted reads a string if one comes next and is closed. Liquid has no escapes.
func (c *cursor) quoted() bool {
	if !c.at(quote) {
		return false
	}
	length := strings.IndexByte(c.text[c.pos+1:], c.text[c.pos])
	if length >= 0 {
		c.pos += length + 2
	}
	return length >= 0
}

// trim returns s without the space at its ends.
func trim(text string, s Span) Span {
	for s.Start < s.End && space.has(text[s.Start]) {
		s.Start++
	}
	for s.Start < s.End && space.has(text[s.End-1]) {
		s.End--
	}
	return s
}

// A class is a set of bytes. As in Ruby, only ASCII counts as a space or a word.
type class uint16

const (
	space class = 1 << iota
	digit
	lower // with "_"
	upper
	dash
	dot
	quote
	square    // "[" and "]"
	separator // "," and "|"
	relation  // what comparison operators are made of
	other

	letter  = lower | upper
	word    = letter | digit
	segment = word | dash
)

func (c class) has(b byte) bool { return classes[b]&c != 0 }

var classes = func() (all [256]class) {
	for b := range all {
		all[b] = other
	}
	for c, members := range map[class]string{
		space: " \t\n\v\f\r", digit: "0123456789", lower: "abcdefghijklmnopqrstuvwxyz_", upper: "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
		dash: "-", dot: ".", quote: `'"`, square: "[]", separator: ",|", relation: "=!<>",
	} {
		for _, b := range []byte(members) {
			all[b] = c
		}
	}
	return all
}()
