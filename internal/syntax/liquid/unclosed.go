package liquid

import "strings"

// This file guesses where a tag or an output ends that lacks its closing
// delimiter, as one does while it is being typed.

// runsIntoTag reports whether a tag's "%}" seems to belong to a later tag.
func runsIntoTag(text string, t token) bool {
	c := cursorOver(text, Span{t.Start + 2, t.End})
	i := strings.Index(c.rest().Of(text), "{%")
	if i < 0 {
		return false
	}
	opener := c.pos + i
	c.accept("-")
	// In a string, or on the line of a comment, it is only text.
	c.pos += strings.LastIndexByte(text[c.pos:opener], '\n') + 1
	if c.skip(space); c.accept("#") {
		return false
	}
	for c.pos < opener {
		stepOver(&c)
	}
	return c.pos == opener
}

// stepOver reads a string that ends on its line, or else one byte.
func stepOver(c *cursor) {
	start := c.pos
	if !c.quoted() || strings.Contains(c.text[start:c.pos], "\n") {
		c.pos = start + 1
	}
}

// guessEnd returns where the markup of an unclosed token stops: at a delimiter or
// a piece of one, at an HTML tag, or at the end of a line that nothing continues.
func guessEnd(text string, t token) int {
	c := cursorOver(text, Span{t.Start + 2, t.End})
	c.accept("-")
	c.skip(space)
	lines := t.kind == tagToken && c.name(word).Text == "liquid"
	for !c.done() {
		switch b := c.text[c.pos]; {
		case b == '{' || b == '}' || b == '%':
			return c.pos
		case b == '<' && c.pos+1 < t.End && (letter.has(text[c.pos+1]) || text[c.pos+1] == '/' || text[c.pos+1] == '!'):
			return c.pos
		case b == '\n' && !lines:
			end, markup := c.pos, trim(text, Span{t.Start, c.pos})
			if c.skip(space); !separator.has(text[markup.End-1]) && !c.at(separator) {
				return end
			}
		default:
			stepOver(&c)
		}
	}
	return c.pos
}

func unclosedToken(t token) Problem {
	p := Problem{Span: Span{t.Start, t.Start + 2}, Kind: Syntax, Message: "`{%` is never closed", Hint: "End the tag with `%}`."}
	if t.kind == outputToken {
		p.Message, p.Hint = "`{{` is not closed by `}}`", "End the output with `}}`. A `}` or `{%` before that breaks it, even inside quotes."
	}
	return p
}
