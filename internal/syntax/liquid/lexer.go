package liquid

import "unicode/utf8"

type lexemeKind int

const (
	endOfMarkup lexemeKind = iota
	identifier
	stringLiteral
	numberLiteral
	comparator
	bar
	period
	twoPeriods
	colon
	comma
	openSquare
	closeSquare
	openRound
	closeRound
	openString // a quote that nothing closes, with the rest of the markup
	illegal    // a character that the strict grammar has no use for
	halted     // what a reader sees after a fault
)

// A lexeme is a word of the strict grammar.
type lexeme struct {
	Span
	kind lexemeKind
}

var punctuation = [256]lexemeKind{'|': bar, '.': period, ':': colon, ',': comma, '[': openSquare, ']': closeSquare, '(': openRound, ')': closeRound}

// lex reads the lexeme that comes next. The one before it decides whether
// "contains" is an operator or, after a dot, a name.
func (c *cursor) lex(before lexemeKind) lexeme {
	c.skip(space)
	start, kind := c.pos, illegal
	switch {
	case c.done():
		kind = endOfMarkup
	case c.at(letter):
		c.skip(segment)
		c.accept("?")
		if kind = identifier; before != period && c.text[start:c.pos] == "contains" {
			kind = comparator
		}
	case punctuation[c.text[start]] != 0:
		c.pos++
		if kind = punctuation[c.text[start]]; kind == period && c.accept(".") {
			kind = twoPeriods
		}
	case c.quoted():
		kind = stringLiteral
	case c.at(quote):
		kind, c.pos = openString, len(c.text)
	case c.digits("") || c.digits("-"):
		c.digits(".")
		kind = numberLiteral
	case c.accept("==") || c.accept("!=") || c.accept("<>") || c.accept("<=") || c.accept(">=") || c.accept("<") || c.accept(">"):
		kind = comparator
	default:
		_, size := utf8.DecodeRuneInString(c.text[start:])
		c.pos += size
	}
	return lexeme{Span{start, c.pos}, kind}
}

// digits reads prefix and the digits after it, or nothing if there are none.
func (c *cursor) digits(prefix string) bool {
	start := c.pos
	if c.accept(prefix) && c.skip(digit) {
		return true
	}
	c.pos = start
	return false
}

// isIdentifier reports whether the strict grammar takes text for a variable's name.
func isIdentifier(text string) bool {
	c := cursor{text: text}
	return c.lex(endOfMarkup) == lexeme{Span{0, len(text)}, identifier}
}
