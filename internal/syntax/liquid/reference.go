package liquid

// addReference records the file that t names, if it names one.
func (s *scanner) addReference(t tag) {
	folder := folderOf(t.name)
	if folder == "" {
		return
	}
	args := cursorOver(s.text, t.markup)
	name, ok := args.expression()
	if !ok {
		return
	}
	ref := Reference{Tag: t.name, Folder: folder}
	switch t.name {
	case "render", "include":
		ref.BindAt = implicitBinding(args)
	case "layout":
		ok = name.of(s.text) != "none"
	case "content_for":
		kind := literal(s.text, name)
		s.doc.ThemeBlocks = s.doc.ThemeBlocks || kind == "blocks"
		name, ref.ID = staticBlock(args)
		ok = kind == "block" && name != Span{}
	}
	if !ok {
		return
	}
	span, quoted := unquote(s.text, name)
	ref.Name, ref.Span, ref.Dynamic = span.of(s.text), span, !quoted
	s.doc.References = append(s.doc.References, ref)
}

func folderOf(tagName string) string {
	switch tagName {
	case "render", "include":
		return "snippets"
	case "section", "sections":
		return "sections"
	case "content_for", "block":
		return "blocks"
	case "layout":
		return "layout"
	}
	return ""
}

// implicitBinding returns Reference.BindAt for the arguments after a snippet's
// name.
func implicitBinding(args cursor) int {
	if keyword := args.identifier(); keyword != "with" && keyword != "for" {
		return 0
	}
	value, ok := args.expression()
	// Lax Liquid accepts "with product: p" and passes it as a keyword argument,
	// which an "as" would split. An "as" would also fuse with a touching word.
	if !ok || args.at(isIdentifier) || args.punctuation(':') {
		return 0
	}
	if args.identifier() == "as" && args.identifier() != "" {
		return 0
	}
	return value.End
}

// staticBlock finds the type expression and the literal id among keyword
// arguments, whose commas are optional. A repeated key keeps its last value.
func staticBlock(args cursor) (blockType Span, id string) {
	for !args.done() {
		key, ok := args.expression()
		if !ok {
			args.pos = min(args.pos+1, len(args.text))
			continue
		}
		if !args.punctuation(':') {
			continue
		}
		value, ok := args.expression()
		switch {
		case ok && key.of(args.text) == "type":
			blockType = value
		case ok && key.of(args.text) == "id":
			id = literal(args.text, value)
		}
	}
	return blockType, id
}

// unquote drops the quotes of an expression that is a string literal.
func unquote(text string, expression Span) (_ Span, quoted bool) {
	if !isQuote(text[expression.Start]) {
		return expression, false
	}
	return Span{expression.Start + 1, expression.End - 1}, true
}

// literal returns the value of a string literal, and "" for other expressions.
func literal(text string, expression Span) string {
	if inner, quoted := unquote(text, expression); quoted {
		return inner.of(text)
	}
	return ""
}
