package liquid

import "strings"

// A lax reads markup as Liquid's lax parser does. That parser works on fragments:
// runs of anything but space, "," and "|", in which strings count as one
// character. It searches for them, and drops whatever lies between.
type lax struct {
	*arena
	text  string
	depth int
	// refused reports a range that Liquid cannot build, or too many brackets.
	refused bool
}

const bare = ^(space | separator | quote)

// run reads a whole run of bare characters and strings.
func (c *cursor) run() (Span, bool) {
	start := c.pos
	for more := true; more; {
		more = c.skip(bare) || c.quoted()
	}
	return Span{start, c.pos}, c.pos > start
}

// fragment is like run, but a string at the start is a fragment by itself.
func (c *cursor) fragment() (Span, bool) {
	if start := c.pos; c.quoted() {
		return Span{start, c.pos}, true
	}
	return c.run()
}

// find moves on to the first place at which read succeeds.
func (c *cursor) find(read func(*cursor) (Span, bool)) (Span, bool) {
	for ; !c.done(); c.pos++ {
		if s, ok := read(c); ok {
			return s, true
		}
	}
	return Span{}, false
}

func (c *cursor) findFragment() (Span, bool) { return c.find((*cursor).fragment) }

// spaced reads a word with the space that must be on both sides, or else nothing.
func (c *cursor) spaced(text string) (Name, bool) {
	ahead := *c
	if ahead.skip(space) && ahead.accept(text) {
		if name := ahead.since(ahead.pos - len(text)); ahead.skip(space) {
			*c = ahead
			return name, true
		}
	}
	return Name{}, false
}

// padded reads a mark with any space around it, or else nothing.
func (c *cursor) padded(mark string) bool {
	ahead := *c
	if ahead.skip(space); !ahead.accept(mark) {
		return false
	}
	ahead.skip(space)
	*c = ahead
	return true
}

// pair reads "name: fragment". If that fails, it has read only the name.
func (c *cursor) pair(chars class) (name Name, value Span, ok bool) {
	if !c.at(word) {
		return name, value, false
	}
	name = c.name(chars)
	if ahead := *c; ahead.padded(":") {
		if value, ok = ahead.fragment(); ok {
			*c = ahead
		}
	}
	return name, value, ok
}

// pairs finds every "name: fragment" in markup, even within strings.
func (l *lax) pairs(markup Span, allowed func(name string) bool) []Argument {
	c, mark := cursorOver(l.text, markup), l.arguments.mark()
	for c.skip(^word); !c.done(); c.skip(^word) {
		if name, value, ok := c.pair(segment); ok && allowed(name.Text) {
			l.arguments.push(Argument{Span{name.Start, value.End}, name, l.expression(value)})
		}
	}
	return l.arguments.take(mark)
}

// expression makes an expression of any text.
func (l *lax) expression(s Span) Expr {
	s = trim(l.text, s)
	text := s.Of(l.text)
	switch {
	case text == "":
		return &Literal{s, "nil"}
	case quote.has(text[0]) && text[0] == text[len(text)-1]:
		return &String{Span: s, Value: text[1:max(len(text)-1, 1)]}
	case isLiteral(text):
		return &Literal{s, text}
	case isLaxNumber(text):
		return &Number{s, text}
	}
	if from, to, ok := l.rangeEnds(s); ok {
		r := &Range{s, l.nested(from), l.nested(to)}
		l.refused = l.refused || r.badEnd() != nil
		return r
	}
	return l.variable(s)
}

func (l *lax) nested(s Span) Expr {
	if l.depth == MaxDepth {
		l.refused = true
		return nil
	}
	l.depth++
	e := l.expression(s)
	l.depth--
	return e
}

// isLaxNumber also holds for "1." and "1.2.3".
func isLaxNumber(text string) bool {
	c := cursor{text: text}
	c.accept("-")
	return c.at(digit) && c.skip(digit|dot) && c.done()
}

// rangeEnds splits "(from..to)" at the last ".." that leaves no space within from.
func (l *lax) rangeEnds(s Span) (from, to Span, ok bool) {
	if l.text[s.Start] != '(' || l.text[s.End-1] != ')' {
		return from, to, false
	}
	c := cursorOver(l.text, trim(l.text, Span{s.Start + 1, s.End - 1}))
	from = c.name(^space).Span
	if !c.padded("..") {
		i := strings.LastIndex(from.Of(l.text), "..")
		if i < 1 {
			return from, to, false
		}
		from.End, c.pos = from.Start+i, from.Start+i+2
		c.skip(space)
	}
	to = c.name(^space).Span
	return from, to, !to.empty() && c.done()
}

// variable takes each word and each pair of square brackets for a lookup.
func (l *lax) variable(s Span) Expr {
	c, mark := cursorOver(l.text, s), l.lookups.mark()
	var first Name
	for c.skip(^(segment | square)); !c.done() && !l.refused; c.skip(^(segment | square)) {
		start := c.pos
		switch {
		case c.skip(segment):
			c.accept("?")
			if name := c.since(start); first.Text == "" && l.lookups.mark() == mark {
				first = name
			} else {
				l.lookups.push(Lookup{Span: name.Span, Name: name})
			}
		case l.brackets(&c):
			l.lookups.push(Lookup{Span: Span{start, c.pos}, Index: l.nested(Span{start + 1, c.pos - 1})})
		default:
			c.pos++
		}
	}
	return &Variable{s, first, l.lookups.take(mark)}
}

// brackets reads from a "[" through the "]" that matches it, if there is one.
func (l *lax) brackets(c *cursor) bool {
	depth := 0
	for i := c.pos; i < len(c.text) && depth <= MaxDepth; i++ {
		switch c.text[i] {
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				c.pos = i + 1
			}
			if depth <= 0 {
				return depth == 0
			}
		}
	}
	l.refused = l.refused || depth > MaxDepth
	return false
}

// filtered reads a value with its filters. Here alone the lax parser first tries
// a grammar, that of the older strict mode.
func (l *lax) filtered(markup Span) *Filtered {
	s := strict{arena: l.arena, bareIndex: true}
	s.start(l.text, markup)
	if f := s.filtered(); s.tok.kind == endOfMarkup {
		return f
	}
	f, c := &Filtered{Span: markup}, cursorOver(l.text, markup)
	value, ok := c.findFragment()
	if !ok {
		return f
	}
	f.Value = l.expression(value)
	i := strings.IndexByte(c.rest().Of(l.text), '|')
	if i < 0 {
		return f
	}
	mark := l.filters.mark()
	// A filter ends at a bar, or at a quote that is not closed.
	for c.pos += i; !c.done(); {
		c.pos++
		start := c.pos
		for more := true; more; {
			more = c.skip(bare|space) || c.accept(",") || c.quoted()
		}
		l.filter(trim(l.text, Span{start, c.pos}))
	}
	f.Filters = l.filters.take(mark)
	return f
}

// filter takes the first word for the name, and what follows each ":" or "," for an argument.
func (l *lax) filter(s Span) {
	c := cursorOver(l.text, s)
	c.skip(^word)
	name := c.name(word)
	if name.Text == "" {
		return
	}
	mark := l.arguments.mark()
	for c.pos = s.Start; !c.done(); {
		if !c.accept(":") && !c.accept(",") {
			c.pos++
			continue
		}
		c.skip(space)
		start := c.pos
		if key, value, ok := c.pair(word); ok {
			l.arguments.push(Argument{Span{start, value.End}, key, l.expression(value)})
			continue
		}
		c.pos = start
		whole, ok := c.fragment()
		if !ok {
			continue
		}
		// A name with a dash is a name only if no space follows its colon.
		inner := cursorOver(l.text, whole)
		if key, value, ok := inner.pair(segment); ok {
			l.arguments.push(Argument{whole, key, l.expression(Span{value.Start, whole.End})})
		} else {
			l.arguments.push(Argument{Span: whole, Value: l.expression(whole)})
		}
	}
	l.filters.push(Filter{s, name, l.arguments.take(mark)})
}
