package liquid

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A mistake is a fault in a theme author's words.
type mistake struct {
	Span
	message string
	// advice is a sentence without its full stop, or "" to show the tag's form.
	advice string
	// edits make what the author probably meant, if that can be told.
	edits []Edit
	// unbinds marks the edit that removes a "with" before named arguments.
	unbinds bool
}

func (m mistake) problem(t *Tag, kind Kind) Problem {
	hint := m.advice + "."
	if m.advice == "" {
		hint = usage(t)
	}
	return Problem{Span: m.Span, Kind: kind, Message: m.message, Hint: hint}
}

// An explainer looks at a fault, and at the node as far as it was read.
type explainer struct {
	fault
	text string // cut off at the end of the markup
	node Tagged
	tag  *Tag
	// word is the lexeme that was found, before the one that precedes it, and rest
	// the markup from the fault on.
	word, before, rest string
}

// explain words a fault. The first rule that knows it decides.
func explain(text string, n Tagged, f fault) mistake {
	t := n.Head()
	text = text[:t.Markup.End]
	e := &explainer{f, text, n, t, f.found.Of(text), f.prev.Of(text), text[f.found.Start:]}
	for _, rule := range []func(*explainer) mistake{
		(*explainer).character, (*explainer).name, (*explainer).logic, (*explainer).operator,
		(*explainer).brackets, (*explainer).snippet, (*explainer).option, (*explainer).filter,
	} {
		if m := rule(e); m.message != "" {
			return m
		}
	}
	return e.unexpected()
}

func (e *explainer) say(message, advice string, edits ...Edit) mistake {
	return mistake{Span: e.found.Span, message: message, advice: advice, edits: edits}
}

func (e *explainer) isCondition() bool {
	return e.tag.Name == "if" || e.tag.Name == "unless" || e.tag.Name == "elsif"
}

func (e *explainer) takesFilters() bool {
	return e.tag.Name == "" || e.tag.Name == "echo" || e.tag.Name == "assign"
}

func (e *explainer) place() string {
	if e.tag.Name == "" {
		return "an output"
	}
	return code(e.tag.Name)
}

// next returns the lexeme after the one that was found.
func (e *explainer) next() lexeme {
	c := cursor{e.text, e.found.End}
	return c.lex(e.found.kind)
}

// replace puts a word in place of s, with space on both sides.
func (e *explainer) replace(s Span, with string) Edit {
	if s.Start > 0 && !space.has(e.text[s.Start-1]) {
		with = " " + with
	}
	if s.End < len(e.text) && !space.has(e.text[s.End]) {
		with += " "
	}
	return Edit{s, with}
}

// remove deletes s, and the space before it if more space or nothing follows.
func (e *explainer) remove(s Span) Edit {
	if s.End == len(e.text) || space.has(e.text[s.End]) {
		s.Start = max(len(strings.TrimRight(e.text[:s.Start], " \t\r\n")), e.tag.Markup.Start)
	}
	return Edit{Span: s}
}

// character explains delimiters, quotes and characters that markup cannot hold.
func (e *explainer) character() mistake {
	r, _ := utf8.DecodeRuneInString(e.rest)
	switch {
	case e.want == lessNested:
		return e.say("brackets are nested more than 100 deep", "Assign the inner part to a variable first")
	case e.tag.Name == "" && strings.Contains(e.rest, "{{"):
		m := e.say("this output is not closed before the next `{{`", "Close it with `}}`. Inside an output, write a variable without braces")
		m.Span = Span{e.tag.Start, e.tag.Start + 2}
		return m
	case strings.HasPrefix(e.rest, "{{"):
		m := e.say("`{{ }}` cannot be used inside a tag", "Write the value without braces")
		if inner, _, closed := strings.Cut(e.rest[2:], "}}"); closed {
			m.End = m.Start + len(inner) + 4
			m.edits = []Edit{{m.Span, strings.TrimSpace(strings.Trim(inner, "-"))}}
		}
		return m
	case strings.Contains(e.rest, "{%") && !e.tag.Line:
		m := e.say("this tag is not closed before the next `{%`", "Close it with `%}`. A tag cannot be inside another")
		m.Span = Span{e.tag.Start, e.tag.Start + 2}
		return m
	case e.found.kind == openString:
		return e.say("this string is never closed", "End it with "+code(e.word[:1])+". Liquid strings have no escapes, so a string cannot contain its own quote character or the tag's closing delimiter")
	case strings.ContainsRune("‘’“”`", r):
		return e.say("the character "+e.word+" is not a quote", "Use `'` or `\"`")
	case r == '#':
		return e.say("a comment cannot follow other markup", "Put it in a tag or on a line of its own")
	case r >= utf8.RuneSelf && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
		return e.say("there is an invisible character here that is not an ordinary space", "Replace it with a space", Edit{e.found.Span, " "})
	}
	return mistake{}
}

// name explains what is wrong with the name of a variable or a property.
func (e *explainer) name() mistake {
	const rule = "Start a name with a letter or `_`, and use only letters, digits, `_` and `-`"
	c := cursor{e.text, e.found.Start}
	sets := e.tag.Name == "capture" || e.tag.Name == "increment" || e.tag.Name == "decrement"
	switch {
	case e.found.kind == endOfMarkup:
	case e.want == aName && e.found.kind == stringLiteral:
		return e.say("a variable's name takes no quotes", "Remove them", Edit{e.found.Span, e.word[1 : len(e.word)-1]})
	case e.want == aName && e.word != "=":
		if e.tag.Name != "assign" {
			e.found.Span = c.name(^space).Span
		}
		return e.say(code(e.found.Of(e.text))+" cannot be a variable's name", rule)
	case e.want == anEquals && e.word == "=":
		e.found = e.prev
		return e.say(code(e.before)+" cannot be a variable's name", rule)
	case sets && e.found.Start == e.prev.End:
		c.pos = e.prev.Start
		e.found.Span = c.name(^space).Span
		return e.say(code(e.found.Of(e.text))+" cannot be a variable's name", rule)
	case e.want == aProperty && e.found.kind == openSquare:
		return e.say("no `.` comes before `[`", "Remove it", Edit{Span: e.prev.Span})
	case e.want == aProperty && e.found.kind == numberLiteral:
		name := c.name(segment)
		e.found.Span = name.Span
		index := "['" + name.Text + "']"
		if isLaxNumber(name.Text) {
			index = "[" + name.Text + "]"
		}
		return e.say("a property's name cannot start with a digit", "Use brackets", Edit{Span{e.prev.Start, name.End}, index})
	case e.prev.kind == numberLiteral && e.found.Start == e.prev.End && c.skip(segment):
		e.found.Span = Span{e.prev.Start, c.pos}
		return e.say(code(e.found.Of(e.text))+" is neither a number nor a name", "Put text in quotes. "+rule)
	}
	return mistake{}
}

var joins = map[string]string{"&&": "and", "||": "or", "AND": "and", "OR": "or", "And": "and", "Or": "or"}

// logic explains "and", "or" and "not" as other languages write them.
func (e *explainer) logic() mistake {
	const negate = "Use `unless`, or compare with `!=`"
	if e.want == aFilter && e.word == "|" && e.prev.End == e.found.Start {
		e.found.Start = e.prev.Start
		return e.say("`||` is not Liquid", "Write one `|` before a filter. For a fallback, use the `default` filter")
	}
	if strings.HasPrefix(e.rest, "&&") || strings.HasPrefix(e.rest, "||") {
		e.found.End, e.word = e.found.Start+2, e.rest[:2]
	}
	switch join := joins[e.word]; {
	case join != "" && e.want == theEnd && (e.isCondition() || e.tag.Name == "when" && join == "or"):
		return e.say(code(e.word)+" is not Liquid", "Write "+code(join), e.replace(e.found.Span, join))
	case !e.isCondition():
	case e.before == "not" && e.want == theEnd:
		e.found = e.prev
		return e.say("Liquid has no `not`", negate)
	case e.word == "not" || e.word == "!" && e.want == aValue:
		return e.say("Liquid has no "+code(e.word), negate)
	}
	return mistake{}
}

var (
	comparators = map[string]string{"=": "==", "===": "==", "!==": "!=", "=!": "!=", "=>": ">=", "=<": "<="}
	arithmetic  = map[string]string{"+": "plus", "-": "minus", "*": "times", "/": "divided_by", "%": "modulo"}
)

// operator explains comparisons and arithmetic.
func (e *explainer) operator() mistake {
	c := cursor{e.text, e.found.Start}
	if e.prev.kind == comparator && e.prev.End == c.pos {
		c.pos = e.prev.Start
	}
	operator := c.name(relation)
	afterValue := e.want == theEnd && e.next().kind != endOfMarkup
	switch right := comparators[operator.Text]; {
	case e.isCondition() && right != "":
		e.found.Span = operator.Span
		return e.say(code(operator.Text)+" is not a comparison", "Write "+code(right), Edit{operator.Span, right})
	case !afterValue:
	case arithmetic[e.word] != "":
		return e.say("Liquid has no "+code(e.word)+" operator", "Use the "+code(arithmetic[e.word])+" filter, in an output or an `assign`")
	case e.word == "?":
		return e.say("Liquid has no `? :` operator", "Use `if` and `else`")
	case e.isCondition() && e.found.kind == identifier:
		return e.say(code(e.word)+" is not an operator", "Compare with `==`, `!=`, `<`, `>`, `<=`, `>=` or `contains`, and join with `and` or `or`")
	case !e.isCondition() && (e.found.kind == comparator || e.word == "and" || e.word == "or" || joins[e.word] != ""):
		return e.say("a condition cannot be used in "+e.place(), "Test it with `if`")
	}
	return mistake{}
}

// brackets explains ranges, groups and lists.
func (e *explainer) brackets() mistake {
	switch {
	case e.want == aRangeEnd:
		return e.say("a range cannot start or end with "+code(e.word), "Use whole numbers or variables, as in `(1..5)`")
	case e.want == theDots:
		e.found.Span = e.round
		m := e.say("parentheses can only make a range, as in `(1..5)`", "Liquid cannot group with parentheses. Nest `if` tags, or assign the inner part first")
		inner, _, closed := strings.Cut(e.text[e.round.End:], ")")
		if closed && !strings.ContainsAny(inner, "(|&,") && !strings.Contains(inner, " and ") && !strings.Contains(inner, " or ") {
			m.advice, m.edits = "Remove them", []Edit{{Span{e.round.Start, e.round.End + len(inner) + 1}, strings.TrimSpace(inner)}}
		}
		return m
	case e.want == aValue && e.found.kind == openSquare:
		if inner, _, _ := strings.Cut(e.rest[1:], "]"); strings.TrimSpace(inner) == "" || strings.Contains(inner, ",") {
			return e.say("Liquid has no list literal", "Split a string, as in `'a,b' | split: ','`")
		}
		return e.say("a variable cannot start with `[`", "Put `self` before it", Edit{point(e.found.Start), "self"})
	}
	return mistake{}
}

// snippet explains the arguments of render and include.
func (e *explainer) snippet() mistake {
	n, ok := e.node.(*Render)
	if !ok || n.Snippet == nil {
		return mistake{}
	}
	const unwanted = "`with` cannot come before named arguments"
	nameEnd := n.Snippet.Bounds().End
	switch {
	case e.found.kind == colon && n.Keyword.Text == "with" && n.Value != nil && n.Value.Bounds() == e.prev.Span:
		e.found.Span = n.Keyword.Span
		m := e.say(unwanted, "Use a comma", Edit{Span{nameEnd, n.Keyword.End}, ","})
		m.unbinds = true
		return m
	case e.want != aColon:
	case e.before == "with" && e.next().kind == colon:
		e.found = e.prev
		return e.say(unwanted, "Remove it", e.remove(e.prev.Span))
	case e.before == "with" || e.before == "for":
		e.found = e.prev
		m := e.say(code(e.before)+" must come right after the snippet's name", "Move it there")
		if between := trim(e.text, Span{nameEnd, e.prev.Start}); between.Of(e.text) == "," {
			m.advice, m.edits = "Remove the comma", []Edit{{Span{nameEnd, e.prev.Start}, " "}}
		}
		return m
	case e.word == "=":
		return e.say("an argument's name is followed by `:`, not `=`", "Use a colon", Edit{Span{e.prev.End, e.found.End}, ":"})
	case e.found.kind == comma || e.found.kind == endOfMarkup || e.found.kind == period:
		e.found = e.prev
		return e.say("the argument "+code(e.before)+" needs a name and a value", "")
	}
	return mistake{}
}

// option explains what follows the list of a for or a tablerow.
func (e *explainer) option() mistake {
	switch {
	case e.want != anOption || e.found.kind != identifier:
		return mistake{}
	case e.tag.Name == "tablerow":
		return e.say("`tablerow` has no option "+code(e.word), "Use `cols`, `limit`, `offset` or `range`")
	case e.word == "reversed":
		return e.say("`reversed` must come right after the list", "Write it before `limit` and `offset`, without a comma")
	}
	return e.say("`for` has no option "+code(e.word), "Use `reversed`, `limit` or `offset`")
}

// filter explains filters and their arguments.
func (e *explainer) filter() mistake {
	if !e.takesFilters() {
		if e.found.kind == bar && e.next().kind == identifier {
			e.found.End = e.next().End
			return e.say("a filter cannot be used in "+e.place(), "Assign the filtered value to a variable first")
		}
		return mistake{}
	}
	var value *Filtered
	switch n := e.node.(type) {
	case *Output:
		value = n.Value
	case *Assign:
		value = n.Value
	}
	if e.want != theEnd || value == nil || len(value.Filters) == 0 {
		return mistake{}
	}
	last := value.Filters[len(value.Filters)-1]
	named := last.Name.Span == e.prev.Span
	switch {
	case named && e.found.kind == comma && e.next().kind != endOfMarkup:
		return e.say("a filter's name is followed by `:`, not `,`", "Use a colon", Edit{Span{e.prev.End, e.found.End}, ":"})
	case e.found.kind == colon && !named:
		return e.say("a filter's arguments are separated by `,`, not `:`", "Use a comma", Edit{Span{e.prev.End, e.found.End}, ","})
	case e.found.kind != identifier && e.found.kind != stringLiteral && e.found.kind != numberLiteral:
		return mistake{}
	case named:
		return e.say("`:` is missing after "+code(last.Name.Text), "Add it", Edit{point(e.prev.End), ":"})
	}
	return e.say("`,` or `|` is missing before "+code(e.word), "Put `,` before an argument, and `|` before a filter")
}

// unexpected is for every fault that no rule knows.
func (e *explainer) unexpected() mistake {
	m := e.say("unexpected "+code(e.word), "")
	junk := e.found
	switch {
	case e.found.kind == endOfMarkup && e.prev.empty():
		if e.isCondition() {
			e.want = "a condition"
		}
		m.Span, m.message = e.tag.NameSpan, code(e.tag.Name)+" needs "+e.want
		return m
	case e.found.kind == endOfMarkup:
		m.Span, m.message, junk = e.prev.Span, e.want+" is missing after "+code(e.before), e.prev
	case e.want != theEnd:
		m.message = "expected " + e.want + ", not " + code(e.word)
		if e.prev.kind == period {
			junk = e.prev
		}
	}
	switch junk.kind {
	case identifier, stringLiteral, numberLiteral, comparator:
	default:
		if r, _ := utf8.DecodeRuneInString(junk.Of(e.text)); !unicode.IsLetter(r) {
			m.edits = []Edit{e.remove(junk.Span)}
		}
	}
	return m
}
