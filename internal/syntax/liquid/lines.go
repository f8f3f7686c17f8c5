package liquid

// The states in this file scan the inside of a liquid tag, where each line is
// a tag and whatever opens must also close.

func (s *scanner) nextLine() tag { return readLine(s.text, s.lines.line()) }

func scanLiquid(s *scanner) state {
	for !s.lines.done() {
		t := s.nextLine()
		// A "liquid" prefix opens a liquid tag that ends with its line.
		prefixed := t.name == "liquid"
		for t.name == "liquid" {
			t = readLine(s.text, t.markup)
		}
		s.opener = t
		switch {
		case t.name != "comment" && !isRaw(t.name) && !isBody(t.name):
			s.statement(t)
		case prefixed:
			s.report(t.Start, unclosedAfterPrefix(t.name))
		case t.name == "comment":
			return scanLiquidComment
		case isRaw(t.name):
			return scanLiquidRaw
		default:
			return scanLiquidBody
		}
	}
	return scanText
}

func scanLiquidComment(s *scanner) state {
	for depth := 1; depth > 0; {
		if s.lines.done() {
			s.report(s.opener.Start, unclosedLiquidComment)
			break
		}
		switch t := s.nextLine(); t.name {
		case "comment":
			depth++
		case "endcomment":
			depth--
		case "raw":
			s.report(t.Start, rawInLiquidComment)
		}
	}
	return scanLiquid
}

// scanLiquidRaw scans a raw or doc line. Liquid closes those only at a tag with
// delimiters, and no line can hold one: its "%}" would end the liquid tag.
func scanLiquidRaw(s *scanner) state {
	s.report(s.opener.Start, rawInLiquid(s.opener.name))
	s.findCloserLine()
	return scanLiquid
}

func scanLiquidBody(s *scanner) state {
	if closer, ok := s.findCloserLine(); ok {
		s.addBody(closer, true)
	} else {
		s.report(s.opener.Start, unclosedLiquidBody(s.opener.name))
	}
	return scanLiquid
}

func (s *scanner) findCloserLine() (tag, bool) {
	for !s.lines.done() {
		if t := s.nextLine(); t.closes(s.opener.name) {
			return t, true
		}
	}
	return tag{}, false
}
