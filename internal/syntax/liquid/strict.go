package liquid

// A strict reads markup with the strict grammar. After a fault it sees no more
// lexemes, so its methods return what they have without checking for errors.
type strict struct {
	*arena
	cursor
	tok, prev lexeme
	depth     int
	// bareIndex allows "[key]" for a variable, and arrays reads it as an Array.
	bareIndex, arrays bool
	// inRangeEnd is set after a "..", where Liquid builds no further range.
	inRangeEnd bool
	fault      fault
}

// A fault is the first place at which markup leaves the strict grammar.
type fault struct {
	found, prev lexeme
	// want is what could have come, as a message words it. It is "" if all is well.
	want string
	// round is the "(" of the range that was being read, if one was.
	round Span
}

const (
	aValue     = "a value"
	aName      = "a variable's name"
	aProperty  = "a property's name"
	aFilter    = "a filter's name"
	aSnippet   = "a snippet's name in quotes"
	anOption   = "an option"
	aRangeEnd  = "a number"
	aColon     = "`:`"
	anEquals   = "`=`"
	theDots    = "`..`"
	theEnd     = "the end of the tag"
	lessNested = "fewer brackets"
)

func (s *strict) start(text string, markup Span) {
	s.cursor, s.tok = cursorOver(text, markup), lexeme{Span: point(markup.Start)}
	s.advance()
}

func (s *strict) advance() { s.prev, s.tok = s.tok, s.lex(s.tok.kind) }

func (s *strict) failed() bool { return s.fault.want != "" }

func (s *strict) fail(want string) { s.failAt(s.tok, want) }

func (s *strict) failAt(found lexeme, want string) {
	if !s.failed() {
		s.fault = fault{found: found, prev: s.prev, want: want}
	}
	s.tok.kind = halted
}

// take reads a lexeme of that kind, if one comes next.
func (s *strict) take(kind lexemeKind) bool {
	if s.tok.kind != kind {
		return false
	}
	s.advance()
	return true
}

func (s *strict) expect(kind lexemeKind, want string) {
	if !s.take(kind) {
		s.fail(want)
	}
}

// keyword reads that word, if it comes next.
func (s *strict) keyword(text string) bool { return s.tok.Of(s.text) == text && s.take(identifier) }

func (s *strict) taken() Name { return Name{s.prev.Span, s.prev.Of(s.text)} }

func (s *strict) identifier(want string) Name {
	if s.take(identifier) {
		return s.taken()
	}
	s.fail(want)
	return Name{}
}

// from returns the span from start through the last lexeme read.
func (s *strict) from(start int) Span { return Span{start, max(start, s.prev.End)} }

func (s *strict) expression() Expr {
	switch tok := s.tok; {
	case s.take(identifier):
		name := s.taken()
		if s.tok.kind != period && s.tok.kind != openSquare && isLiteral(name.Text) {
			return s.literals.put(Literal(name))
		}
		return s.variable(tok.Start, name)
	case s.take(stringLiteral):
		return s.quotes.put(String{Span: tok.Span, Value: s.text[tok.Start+1 : tok.End-1]})
	case s.take(numberLiteral):
		return s.numbers.put(Number{tok.Span, tok.Of(s.text)})
	case tok.kind == openRound:
		return s.rangeExpr()
	case tok.kind == openSquare && s.arrays:
		return s.array()
	case tok.kind == openSquare && s.bareIndex:
		return s.variable(tok.Start, Name{})
	case tok.kind == openString:
		s.fail(aValue)
		s.prev = tok
		return &String{tok.Span, s.text[tok.Start+1:], true}
	}
	s.fail(aValue)
	return nil
}

// nested reads an expression within brackets.
func (s *strict) nested() Expr {
	if s.depth == MaxDepth {
		s.fail(lessNested)
		return nil
	}
	s.depth++
	e := s.expression()
	s.depth--
	return e
}

func (s *strict) variable(start int, name Name) *Variable {
	mark := s.lookups.mark()
	for {
		switch at := s.tok.Start; {
		case s.take(period):
			if property := s.identifier(aProperty); property.Text != "" {
				s.lookups.push(Lookup{Span: s.from(at), Name: property})
			}
		case s.take(openSquare):
			index := s.nested()
			s.expect(closeSquare, "`]`")
			s.lookups.push(Lookup{Span: s.from(at), Index: index})
		default:
			return s.variables.put(Variable{s.from(start), name, s.lookups.take(mark)})
		}
	}
}

func (s *strict) rangeExpr() *Range {
	round := s.tok.Span
	s.advance()
	r := &Range{From: s.nested()}
	if s.expect(twoPeriods, theDots); s.fault.want == theDots && s.fault.round.empty() {
		s.fault.round = round
	}
	outer := s.inRangeEnd
	s.inRangeEnd = true
	r.To = s.nested()
	s.inRangeEnd = outer
	s.expect(closeRound, "`)`")
	r.Span = s.from(round.Start)
	if end := r.badEnd(); end != nil && !outer {
		s.failAt(lexeme{end.Bounds(), identifier}, aRangeEnd)
	}
	return r
}

func (s *strict) array() *Array {
	start, a := s.tok.Start, &Array{}
	for s.advance(); s.tok.kind != closeSquare; {
		if a.Items = appendExpr(a.Items, s.nested()); !s.take(comma) {
			break
		}
	}
	s.expect(closeSquare, "`]`")
	a.Span = s.from(start)
	return a
}

func appendExpr(list []Expr, e Expr) []Expr {
	if e == nil {
		return list
	}
	return append(list, e)
}

// filtered reads the rest of the markup as a value with its filters.
func (s *strict) filtered() *Filtered {
	if s.tok.kind == endOfMarkup {
		return nil
	}
	f := s.values.put(Filtered{Span: Span{s.tok.Start, len(s.text)}})
	f.Value = s.expression()
	mark := s.filters.mark()
	for s.take(bar) {
		name := s.identifier(aFilter)
		if name.Text == "" {
			break
		}
		first := s.arguments.mark()
		for more := s.take(colon); more && s.tok.kind != bar && s.tok.kind != endOfMarkup; more = s.take(comma) {
			start, key := s.tok.Start, Name{}
			if ahead := s.cursor; s.tok.kind == identifier && ahead.lex(identifier).kind == colon {
				key = s.identifier(aName)
				s.advance()
			}
			s.argument(start, key, s.expression())
		}
		s.filters.push(Filter{s.from(name.Start), name, s.arguments.take(first)})
	}
	f.Filters = s.filters.take(mark)
	return f
}

// argument adds the argument that was just read, unless nothing was.
func (s *strict) argument(start int, name Name, value Expr) {
	if name.Text != "" || value != nil {
		s.arguments.push(Argument{s.from(start), name, value})
	}
}

func (s *strict) condition() *Condition {
	start, mark := s.tok.Start, s.comparisons.mark()
	for more := true; more; {
		at := s.tok.Start
		c := Comparison{Left: s.expression()}
		if c.Left == nil {
			break
		}
		if s.take(comparator) {
			c.Operator = s.taken()
			c.Right = s.expression()
		}
		c.Span = s.from(at)
		if more = s.keyword("and") || s.keyword("or"); more {
			c.Join = s.taken()
		}
		s.comparisons.push(c)
	}
	if s.comparisons.mark() == mark {
		return nil
	}
	return s.conditions.put(Condition{s.from(start), s.comparisons.take(mark)})
}
