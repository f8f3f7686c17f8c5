package liquid

import "strings"

// A state scans one construct and returns the state for what follows, or nil
// at the end of the text.
type state func(*scanner) state

type scanner struct {
	text   string
	pos    int    // where the search for the next token starts
	token  token  // the token read last
	opener tag    // the tag whose body is being scanned
	lines  cursor // the unread lines of the liquid tag being scanned
	depth  int    // how many block tags are open
	open   []tag  // the paired tags that await their end, also in liquid tags
	doc    Document
	visit  func(tag) // if set, it is shown each statement
}

func (s *scanner) run() {
	for next := scanText; next != nil; {
		next = next(s)
	}
}

// statement takes a tag that runs.
func (s *scanner) statement(t tag) {
	if s.visit != nil {
		s.visit(t)
	}
	s.pair(t)
	s.addReference(t)
}

func (s *scanner) advance() bool {
	s.token = nextToken(s.text, s.pos)
	s.pos = s.token.End
	return s.token.kind != endOfText
}

func scanText(s *scanner) state {
	switch {
	case !s.advance():
		return nil
	case s.token.kind == outputToken:
		return scanOutput
	default:
		return scanTag
	}
}

func scanOutput(s *scanner) state {
	if s.token.endsWith(s.text, "}}") {
		if s.visit != nil {
			inner := strings.TrimSuffix(s.token.of(s.text)[len("{{"):], "}}")
			start := s.token.Start + len("{{") + len(inner) - len(strings.TrimPrefix(inner, "-"))
			s.visit(tag{s.token.Span, "echo", Span{start, max(start, s.token.Start+len("{{")+len(strings.TrimSuffix(inner, "-")))}})
		}
		return scanText
	}
	s.report(s.token.Start, unclosedOutput)
	// Go on from the tag that the output ran into, if there is one.
	if i := strings.Index(s.token.of(s.text), "{%"); i >= 0 {
		s.pos = s.token.Start + i
	}
	return scanText
}

func scanTag(s *scanner) state {
	if !s.token.endsWith(s.text, "%}") {
		s.report(s.token.Start, unclosedTag)
		return nil
	}
	t := readTag(s.text, s.token.Span)
	s.opener = t
	switch {
	case t.name == "#":
		return scanInlineComment
	case t.name == "comment":
		return scanComment
	case t.name == "liquid":
		s.lines = cursorOver(s.text, t.markup)
		return scanLiquid
	case isRaw(t.name):
		return scanRaw
	case isBody(t.name):
		return scanBody
	case isBlock(t.name):
		s.depth++
	case s.depth > 0 && isBlock(strings.TrimPrefix(t.name, "end")):
		s.depth--
	}
	s.statement(t)
	return scanText
}

func scanInlineComment(s *scanner) state {
	lines := cursorOver(s.text, s.opener.markup)
	for lines.line(); !lines.done(); {
		if t := readLine(s.text, lines.line()); t.Start < t.End && t.name != "#" {
			s.report(t.Start, unmarkedCommentLine)
			break
		}
	}
	return scanText
}

// scanComment counts whole tag tokens only, so a dangling "{{" or "{%" can
// swallow the closer, as it does in Liquid.
func scanComment(s *scanner) state {
	for depth := 1; depth > 0; {
		if !s.advance() {
			s.report(s.opener.Start, unclosedComment)
			return nil
		}
		if s.token.kind != tagToken || !s.token.endsWith(s.text, "%}") {
			continue
		}
		switch t := readTag(s.text, s.token.Span); t.name {
		case "comment":
			depth++
		case "endcomment":
			depth--
		case "raw":
			if _, ok := s.findCloser(t); !ok {
				return nil
			}
		}
	}
	return scanText
}

// scanRaw scans a raw or doc body.
func scanRaw(s *scanner) state {
	if markup := s.opener.markup; markup.Start < markup.End {
		s.report(markup.Start, unwantedArguments(s.opener.name))
	}
	s.findCloser(s.opener)
	return scanText
}

// scanBody scans a schema, stylesheet or javascript body.
func scanBody(s *scanner) state {
	if closer, ok := s.findCloser(s.opener); ok {
		s.addBody(closer, s.depth > 0)
	}
	return scanText
}

// findCloser reads through the tag that ends a body in which Liquid is not
// interpreted, and reports a problem if the text ends first.
func (s *scanner) findCloser(opener tag) (tag, bool) {
	for s.advance() {
		t := s.token.trailingTag(s.text)
		if t.closes(opener.name) {
			return t, true
		}
		if opener.name == "doc" && t.name == "doc" {
			s.report(t.Start, nestedDoc)
		}
	}
	s.report(opener.Start, unclosedBody(opener.name))
	return tag{}, false
}

func (s *scanner) addBody(closer tag, nested bool) {
	s.doc.Bodies = append(s.doc.Bodies, Body{
		Tag:     s.opener.name,
		Span:    Span{s.opener.Start, closer.End},
		Content: Span{s.opener.End, closer.Start},
		Markup:  strings.TrimSpace(s.opener.markup.of(s.text)),
		Nested:  nested,
	})
}

func isRaw(name string) bool { return name == "raw" || name == "doc" }

func isBody(name string) bool {
	return name == "schema" || name == "stylesheet" || name == "javascript"
}

// isBlock reports whether a tag has an end tag and runs the Liquid between.
func isBlock(name string) bool {
	switch name {
	case "if", "unless", "case", "for", "tablerow", "capture", "ifchanged",
		"form", "paginate", "style", "block", "partial":
		return true
	}
	return false
}
