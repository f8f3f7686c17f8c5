// Package jslex splits JavaScript or TypeScript into tokens, far enough to tell
// code from strings, templates, regular expressions and comments.
package jslex

import (
	"iter"
	"slices"
	"strings"
)

// Kind is the type of a [Token].
type Kind uint8

// The kinds of token.
const (
	Punctuation Kind = iota // one byte, or ++ or --
	Word                    // a name, keyword or number
	String                  // with its quotes
	Template                // a stretch of a template's text, with the delimiters at both ends
	Regexp                  // without its flags
	Comment
)

// A Token is a piece of source that starts at a byte offset.
type Token struct {
	Kind  Kind
	Start int
	Text  string
}

// Is reports whether the token is the given word or punctuation.
func (t Token) Is(text string) bool { return t.Kind <= Word && t.Text == text }

// Tokens yields everything in code but blanks. It accepts any input. Whether a
// slash divides is judged by the token before it, which errs only on code that
// divides an object or a function.
func Tokens(code string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		l := lexer{code: code, operand: true}
		for at := 0; at < len(code); {
			if code[at] <= ' ' {
				at++
				continue
			}
			kind, end := l.scan(at)
			token := Token{kind, at, code[at:end]}
			if !yield(token) {
				return
			}
			if at = end; kind != Comment {
				l.follow(token)
			}
		}
	}
}

type lexer struct {
	code     string
	operand  bool // whether a value may start here
	previous Token
	// open holds the brackets that are open: '{', '$' for a template's
	// substitution, '(', and 'c' for the parenthesis of a condition.
	open []byte
}

func (l *lexer) scan(at int) (Kind, int) {
	rest := l.code[at:]
	switch c := rest[0]; {
	case c == '"' || c == '\'':
		return String, at + delimited(rest, c)
	case c == '`' || c == '}' && l.innermost() == '$':
		return Template, at + templateLength(rest)
	case strings.HasPrefix(rest, "//"):
		line, _, _ := strings.Cut(rest, "\n")
		return Comment, at + len(line)
	case strings.HasPrefix(rest, "/*"):
		if end := strings.Index(rest[2:], "*/"); end >= 0 {
			return Comment, at + end + 4
		}
		return Comment, len(l.code)
	case c == '/' && l.operand:
		return Regexp, at + delimited(rest, c)
	case strings.HasPrefix(rest, "++") || strings.HasPrefix(rest, "--"):
		return Punctuation, at + 2
	case !isWordByte(c):
		return Punctuation, at + 1
	}
	for at < len(l.code) && isWordByte(l.code[at]) {
		at++
	}
	return Word, at
}

func (l *lexer) innermost() byte {
	if len(l.open) == 0 {
		return 0
	}
	return l.open[len(l.open)-1]
}

func (l *lexer) close() byte {
	last := l.innermost()
	l.open = l.open[:max(len(l.open)-1, 0)]
	return last
}

// follow notes what a token means for the next one.
func (l *lexer) follow(t Token) {
	if t.Kind == Word && l.previous.Is(".") && !strings.HasSuffix(l.code[:l.previous.Start], "..") {
		t.Text = "property" // which may be spelled like a keyword
	}
	if t.Is("of") && !l.afterLoopVariable() {
		t.Text = "variable" // a name that minifiers hand out
	}
	l.operand = t.Kind == Punctuation
	switch {
	case t.Kind == Template:
		if t.Text[0] == '}' {
			l.close()
		}
		if l.operand = strings.HasSuffix(t.Text, "${"); l.operand {
			l.open = append(l.open, '$')
		}
	case t.Kind == Word:
		l.operand = slices.Contains(beforeOperand, t.Text)
	case t.Is("(") && slices.ContainsFunc(beforeCondition, l.previous.Is):
		l.open = append(l.open, 'c')
	case t.Is("(") || t.Is("{"):
		l.open = append(l.open, t.Text[0])
	case t.Is(")"):
		l.operand = l.close() == 'c'
	case t.Is("}"):
		l.close()
	case t.Is("]") || t.Is("++") || t.Is("--"):
		l.operand = false
	}
	if !t.Is("await") || !l.previous.Is("for") {
		l.previous = t
	}
}

// afterLoopVariable reports whether the keyword "of" may stand here.
func (l *lexer) afterLoopVariable() bool {
	declares := slices.ContainsFunc([]string{"const", "let", "var"}, l.previous.Is)
	return l.innermost() == 'c' && !declares && (!l.operand || l.previous.Is("}"))
}

var (
	beforeCondition = []string{"if", "for", "while", "with"}
	beforeOperand   = []string{"await", "case", "default", "delete", "do", "else", "in", "instanceof", "new", "of", "return", "throw", "typeof", "void", "yield"}
)

func isWordByte(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_' || c == '$' || c == '#' || c == '\\' || c >= 0x80
}

// delimited returns the length of the string or regular expression that s starts
// with. One that is not closed ends with its line.
func delimited(s string, delimiter byte) int {
	inClass := false
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\':
			i++
		case c == '\n':
			return i
		case c == delimiter && !inClass:
			return i + 1
		case delimiter == '/' && (c == '[' || c == ']'):
			inClass = c == '['
		}
	}
	return len(s)
}

func templateLength(s string) int {
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] == '\\':
			i++
		case s[i] == '`':
			return i + 1
		case strings.HasPrefix(s[i:], "${"):
			return i + 2
		}
	}
	return len(s)
}
