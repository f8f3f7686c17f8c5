package jslex

import (
	"slices"
	"strings"
)

// TooDeep returns the offset at which code has more than maxDepth brackets open, or
// has gone on for more than maxChain tokens that may each lie inside the one before,
// as in !!!!a, a.b.c or a row of else-ifs. It returns -1 if neither happens.
func TooDeep(code string, maxDepth, maxChain int) int {
	if len(code) <= maxChain && strings.Count(code, "(")+strings.Count(code, "[")+strings.Count(code, "{") <= maxDepth {
		return -1
	}
	// A level counts tokens, from the top level on: those before its bracket, those
	// that a comma does not end, and all.
	type level struct {
		outer, kept, all int
		list             bool // an array or object, whose commas are no operators
	}
	var open []level
	var in level
	var previous Token
	for t := range Code(code) {
		switch {
		case previous.Is(";") && !t.Is("else"), startsDeclaration(previous, t):
			in.kept, in.all = in.outer, in.outer
		case previous.Is(";"), previous.Is(","):
			in.all = in.kept
		}
		in.list = in.list || t.Is(":") && in.all == in.outer+1 && len(open) > 0
		if in.all++; t.Is("if") || t.Is("<") || t.Is(",") && !in.list {
			in.kept++
		}
		template := t.Kind == Template
		if len(open) > 0 && (t.Is(")") || t.Is("]") || t.Is("}") || template && t.Text[0] == '}') {
			in, open = open[len(open)-1], open[:len(open)-1]
		}
		if t.Is("(") || t.Is("[") || t.Is("{") || template && strings.HasSuffix(t.Text, "${") {
			in, open = level{in.all, in.all, in.all, t.Is("[")}, append(open, in)
		}
		if len(open) > maxDepth || in.all > maxChain || t.Kind == Regexp && groupsPass(t.Text, maxDepth) {
			return t.Start
		}
		previous = t
	}
	return -1
}

// groupsPass reports whether the groups of a regular expression nest deeper than limit.
func groupsPass(pattern string, limit int) bool {
	for i, depth, inClass := 0, 0, false; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case c == '[' || c == ']':
			inClass = c == '['
		case c == ')' && !inClass:
			depth--
		case c == '(' && !inClass:
			if depth++; depth > limit {
				return true
			}
		}
	}
	return false
}

// startsDeclaration finds the start of a statement in code without semicolons.
func startsDeclaration(previous, t Token) bool {
	if t.Kind != Word || previous.Is(".") || previous.Is("as") {
		return false
	}
	return slices.Contains([]string{"const", "let", "var", "export"}, t.Text) || previous.Is("}") && (t.Text == "function" || t.Text == "class")
}
