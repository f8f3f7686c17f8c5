package liquid

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// tag reads the markup of one of Liquid's own tags into its node. If the lax
// parser finds nothing that fits, it leaves the node alone and reports false.
func (l *lax) tag(n Tagged) bool {
	markup := n.Head().Markup
	c := cursorOver(l.text, markup)
	switch n := n.(type) {
	case *Output:
		n.Value = l.filtered(markup)
	case *Assign:
		name, value, ok := splitAssign(l.text, markup)
		if !ok {
			return false
		}
		n.Variable, n.Value = name, l.filtered(value)
	case *If:
		return l.condition(c, &n.Condition)
	case *Branch:
		if n.Open.Name == "elsif" {
			return l.condition(c, &n.Condition)
		}
		return l.when(c, n)
	case *Render:
		return l.render(c, n)
	case *Capture:
		name, ok := c.find((*cursor).signature)
		if !ok {
			return false
		}
		n.Variable = c.since(name.Start)
	case *Counter:
		n.Variable = Name{markup, markup.Of(l.text)}
	case *Case:
		value, ok := c.findFragment()
		if !ok {
			return false
		}
		n.Value = l.expression(value)
	case *For:
		if !l.loop(&c, segment, &n.Loop) {
			return false
		}
		n.Reversed, n.Arguments = c.padded("reversed"), markContinue(l.pairs(markup, isForOption))
	case *TableRow:
		for !l.loop(&c, word, &n.Loop) {
			if c.skip(^word); c.done() {
				return false
			}
		}
		n.Arguments = l.pairs(markup, isTableOption)
	case *Cycle:
		return l.cycle(c, n)
	}
	return true
}

// signature reads what the lax parser allows for a variable that is set: words,
// dots and square brackets, each character of which may be in round brackets.
func (c *cursor) signature() (Span, bool) {
	start := c.pos
	for {
		ahead := *c
		if ahead.accept("("); !ahead.skip(segment | dot | square) {
			return Span{start, c.pos}, c.pos > start
		}
		ahead.accept(")")
		*c = ahead
	}
}

// splitAssign finds the first name that a "=" follows, and what comes after that.
func splitAssign(text string, markup Span) (name Name, value Span, ok bool) {
	for c := cursorOver(text, markup); ; {
		s, found := c.find((*cursor).signature)
		if !found {
			return name, value, false
		}
		if c.padded("=") {
			return Name{s, s.Of(text)}, c.rest(), true
		}
	}
}

// condition splits the markup at "and" and "or". Every second piece must be one of those.
func (l *lax) condition(c cursor, into **Condition) bool {
	whole := c.rest()
	var all []Comparison
	for {
		piece, _ := conditionPiece(&c)
		comparison, ok := l.comparison(piece)
		if !ok {
			return false
		}
		if c.done() {
			*into = &Condition{whole, append(all, comparison)}
			return true
		}
		join, ok := conditionPiece(&c)
		if !ok {
			return false
		}
		comparison.Join = Name{join, join.Of(l.text)}
		all = append(all, comparison)
	}
}

// conditionPiece reads an "and" or an "or", or else all that precedes the next one.
func conditionPiece(c *cursor) (piece Span, isJoin bool) {
	start := c.pos
	if length := joinAt(c); length > 0 {
		c.pos += length
		c.skip(space)
		return Span{start, start + length}, true
	}
	for !c.done() && joinAt(c) == 0 {
		if _, ok := c.fragment(); !ok {
			c.skip(^space)
		}
		c.skip(space)
	}
	return trim(c.text, Span{start, c.pos}), false
}

// joinAt returns the length of the "and" or "or" at the cursor, or 0.
func joinAt(c *cursor) int {
	ahead := *c
	if !ahead.accept("and") && !ahead.accept("or") {
		return 0
	}
	// Ruby's word boundary, unlike its word class, knows Unicode.
	if r, _ := utf8.DecodeRuneInString(c.text[ahead.pos:]); r == '_' || unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) {
		return 0
	}
	return ahead.pos - c.pos
}

// comparison takes any lower-case word for an operator, and drops what follows the right side.
func (l *lax) comparison(piece Span) (Comparison, bool) {
	c := cursorOver(l.text, piece)
	left, ok := c.findFragment()
	if !ok {
		return Comparison{}, false
	}
	comparison := Comparison{Span: piece, Left: l.expression(left)}
	c.skip(space)
	operator := c.name(relation | lower)
	c.skip(space)
	right, _ := c.fragment()
	if value := l.expression(right); operator.Text != "" {
		comparison.Operator, comparison.Right = operator, value
	}
	return comparison, true
}

func (l *lax) when(c cursor, n *Branch) bool {
	value, ok := c.findFragment()
	if !ok {
		return false
	}
	for n.Values = nil; ok; value, ok = c.fragment() {
		n.Values = append(n.Values, l.expression(value))
		if _, or := c.spaced("or"); !or && !c.padded(",") {
			break
		}
	}
	return true
}

// loop reads "variable in collection". If that fails, it has read only the variable.
func (l *lax) loop(c *cursor, chars class, into *Loop) bool {
	variable := c.name(chars)
	ahead := *c
	if _, ok := ahead.spaced("in"); !ok || variable.Text == "" {
		return false
	}
	collection, ok := ahead.run()
	if ok {
		*c, into.Variable, into.Collection = ahead, variable, l.expression(collection)
	}
	return ok
}

// strings reads string literals that touch.
func (c *cursor) strings() (Span, bool) {
	start := c.pos
	for more := true; more; {
		more = c.quoted()
	}
	return Span{start, c.pos}, c.pos > start
}

func (l *lax) render(c cursor, n *Render) bool {
	read := (*cursor).run
	if n.Name == "render" {
		read = (*cursor).strings
	}
	snippet, ok := c.find(read)
	if !ok {
		return false
	}
	*n = Render{Tag: n.Tag, Snippet: l.expression(snippet)}
	ahead := c
	keyword, ok := ahead.spaced("with")
	if !ok {
		keyword, ok = ahead.spaced("for")
	}
	if ok {
		if value, ok := ahead.run(); ok {
			c, n.Keyword, n.Value = ahead, keyword, l.expression(value)
		}
	}
	if _, ok := c.spaced("as"); ok && c.at(segment) {
		n.Alias = c.name(segment)
	}
	n.Arguments = l.pairs(n.Markup, anyName)
	return true
}

// cycle splits the values at every comma, even within strings, and drops each nil.
func (l *lax) cycle(c cursor, n *Cycle) bool {
	start := c.pos
	if ahead := c; !ahead.skip(bare) && !ahead.quoted() {
		return false
	}
	n.Group, n.Values = nil, nil
	if group, values, ok := cycleGroup(c); ok {
		n.Group, start = l.expression(group), values
	}
	for part := range strings.SplitSeq(c.text[start:], ",") {
		inner := cursorOver(l.text, Span{start, start + len(part)})
		if value, ok := inner.findFragment(); ok && value.Of(l.text) != "nil" && value.Of(l.text) != "null" {
			n.Values = append(n.Values, l.expression(value))
		}
		start += len(part) + 1
	}
	return true
}

// cycleGroup finds what precedes the colon: a string, or else as much of the first
// run as it can. It also returns where the values start.
func cycleGroup(c cursor) (group Span, values int, ok bool) {
	for start := c.pos; ; {
		first := c.pos == start
		quoted := c.quoted()
		if !quoted && !c.at(bare) {
			return group, values, ok
		}
		if !quoted {
			c.pos++
		}
		if ahead := c; ahead.padded(":") {
			if group, values, ok = (Span{start, c.pos}), ahead.pos, true; first && quoted {
				return group, values, ok
			}
		}
	}
}
