package liquid

import "strings"

// A cursor reads part of a template. Its text is cut off at the end of that
// part but not at the start, so pos is an offset into the whole template.
type cursor struct {
	text string
	pos  int
}

func cursorOver(text string, part Span) cursor {
	return cursor{text[:part.End], part.Start}
}

func (c *cursor) done() bool { return c.pos == len(c.text) }

func (c *cursor) at(class func(byte) bool) bool { return !c.done() && class(c.text[c.pos]) }

func (c *cursor) skip(class func(byte) bool) {
	for c.at(class) {
		c.pos++
	}
}

func (c *cursor) accept(b byte) bool {
	if c.done() || c.text[c.pos] != b {
		return false
	}
	c.pos++
	return true
}

// line reads through the next LF and returns what precedes it. The CR of a
// CRLF stays in the line, where it counts as space.
func (c *cursor) line() Span {
	start := c.pos
	line, rest, _ := strings.Cut(c.text[start:], "\n")
	c.pos = len(c.text) - len(rest)
	return Span{start, start + len(line)}
}

// punctuation reads b if it comes next after any space, and otherwise nothing.
func (c *cursor) punctuation(b byte) bool {
	ahead := *c
	ahead.skip(isSpace)
	if !ahead.accept(b) {
		return false
	}
	*c = ahead
	return true
}

// identifier reads the name that comes next after any space, or returns "".
func (c *cursor) identifier() string {
	c.skip(isSpace)
	start := c.pos
	c.skip(isIdentifier)
	return c.text[start:c.pos]
}

// expression reads a string, number, range, or variable with its lookups. It
// reports false if there is none, or if a quote or bracket is left open, which
// takes the rest of the text.
func (c *cursor) expression() (Span, bool) {
	c.skip(isSpace)
	start := c.pos
	var ok bool
	switch {
	case c.at(isQuote):
		ok = c.quoted()
		return Span{start, c.pos}, ok
	case c.accept('(') || c.accept('['):
		ok = c.bracketed()
	default:
		c.skip(isBare)
		ok = c.pos > start
	}
	for ok {
		switch {
		case c.punctuation('['):
			ok = c.bracketed()
		case c.punctuation('.'):
			c.skip(isSpace)
			c.skip(isBare)
		default:
			return Span{start, c.pos}, true
		}
	}
	return Span{}, false
}

// quoted reads the string that opens at the cursor. Liquid has no escapes.
func (c *cursor) quoted() bool {
	_, rest, closed := strings.Cut(c.text[c.pos+1:], c.text[c.pos:c.pos+1])
	c.pos = len(c.text) - len(rest)
	return closed
}

// bracketed reads through the bracket that matches the one just read.
func (c *cursor) bracketed() bool {
	depth := 1
	for depth > 0 && !c.done() {
		switch {
		case c.at(isQuote):
			c.quoted()
		case c.accept('(') || c.accept('['):
			depth++
		case c.accept(')') || c.accept(']'):
			depth--
		default:
			c.pos++
		}
	}
	return depth == 0
}

// isSpace and isWord are Ruby's \s and \w, which match ASCII only.
func isSpace(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

func isWord(b byte) bool {
	return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '_'
}

func isIdentifier(b byte) bool { return isWord(b) || b == '-' }

func isQuote(b byte) bool { return b == '\'' || b == '"' }

// isBare is wider than isIdentifier because Liquid's lax mode takes almost
// anything for a variable.
func isBare(b byte) bool {
	return isWord(b) || !isSpace(b) && strings.IndexByte(`'",:|.[]()`, b) < 0
}
