package liquid

// tag reads the markup of one of Liquid's own tags into its node.
func (s *strict) tag(text string, n Tagged) {
	if assign, ok := n.(*Assign); ok {
		s.assign(text, assign)
		return
	}
	s.start(text, n.Head().Markup)
	switch n := n.(type) {
	case *Output:
		n.Value = s.filtered()
	case *If:
		n.Condition = s.condition()
	case *Branch:
		if n.Open.Name == "elsif" {
			n.Condition = s.condition()
			break
		}
		for more := true; more; more = s.keyword("or") || s.take(comma) {
			n.Values = appendExpr(n.Values, s.expression())
		}
	case *Render:
		s.render(n)
	case *Capture:
		n.Variable = s.identifier(aName)
	case *Counter:
		n.Variable = s.identifier(aName)
	case *Case:
		n.Value = s.expression()
	case *For:
		s.forLoop(n)
	case *TableRow:
		s.loop(&n.Loop)
		n.Arguments = s.pairs(isTableOption)
	case *Cycle:
		s.cycle(n)
	}
	s.expect(endOfMarkup, theEnd)
}

// assign finds the name as the lax parser does, and only then holds it to the grammar.
func (s *strict) assign(text string, n *Assign) {
	name, value, ok := splitAssign(text, n.Markup)
	if !ok {
		s.start(text, n.Markup)
		n.Variable = s.identifier(aName)
		s.fail(anEquals)
		return
	}
	n.Variable = name
	s.start(text, value)
	if !isIdentifier(name.Text) {
		s.failAt(lexeme{name.Span, illegal}, aName)
		return
	}
	n.Value = s.filtered()
	s.expect(endOfMarkup, theEnd)
}

func (s *strict) render(n *Render) {
	if n.Name == "render" && s.tok.kind != stringLiteral && s.tok.kind != openString && !rendersVariable(s.text, &n.Tag) {
		s.fail(aSnippet)
	}
	n.Snippet = s.expression()
	if s.keyword("with") || s.keyword("for") {
		n.Keyword = s.taken()
		n.Value = s.expression()
	}
	if s.keyword("as") {
		n.Alias = s.identifier(aName)
	}
	n.Arguments = s.pairs(anyName)
}

// pairs reads named arguments, whose commas are optional.
func (s *strict) pairs(allowed func(name string) bool) []Argument {
	mark := s.arguments.mark()
	for s.take(comma); s.tok.kind == identifier; s.take(comma) {
		s.pair(allowed)
	}
	return s.arguments.take(mark)
}

func (s *strict) pair(allowed func(name string) bool) {
	if !allowed(s.tok.Of(s.text)) {
		s.fail(anOption)
		return
	}
	name := s.identifier(anOption)
	s.expect(colon, aColon)
	s.argument(name.Start, name, s.expression())
}

func (s *strict) loop(l *Loop) {
	l.Variable = s.identifier(aName)
	if !s.keyword("in") {
		s.fail("`in`")
	}
	l.Collection = s.expression()
}

func (s *strict) forLoop(n *For) {
	s.loop(&n.Loop)
	n.Reversed = s.keyword("reversed")
	mark := s.arguments.mark()
	for s.take(comma) || s.tok.kind == identifier {
		s.pair(isForOption)
	}
	n.Arguments = markContinue(s.arguments.take(mark))
}

func anyName(string) bool { return true }

func isForOption(name string) bool { return name == "limit" || name == "offset" }

func isTableOption(name string) bool { return isForOption(name) || name == "cols" || name == "range" }

func markContinue(options []Argument) []Argument {
	for i, option := range options {
		if option.Name.Text == "offset" {
			options[i].Value = asKeyword(option.Value, "continue")
		}
	}
	return options
}

func (s *strict) cycle(n *Cycle) {
	first := s.expression()
	if s.take(colon) {
		n.Group, first = first, s.expression()
	}
	n.Values = appendExpr(nil, first)
	for s.take(comma) && s.tok.kind != endOfMarkup {
		n.Values = appendExpr(n.Values, s.expression())
	}
}
