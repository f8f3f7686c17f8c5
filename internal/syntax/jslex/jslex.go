// Package jslex splits JavaScript or TypeScript into tokens, far enough to tell
// code from strings, templates, regular expressions and comments.
package jslex

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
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

// IsPlainString reports whether t is a string, or a template with nothing in it to fill.
func (t Token) IsPlainString() bool {
	return (t.Kind == String || t.Kind == Template) && len(t.Text) >= 2 && t.Text[0] == t.Text[len(t.Text)-1]
}

// Tokens yields everything in code but blanks. It accepts any input. Whether a
// slash divides is judged by the token before it, and after a closing bracket by
// what that closes.
func Tokens(code string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		l := lexer{code: code, operand: true, statement: true, open: []bracket{{kind: block}}}
		for at := 0; at < len(code); {
			if code[at] <= ' ' {
				at++
				continue
			} else if code[at] >= utf8.RuneSelf && wideBlank(code[at:]) > 0 {
				at += wideBlank(code[at:])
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

// Code is [Tokens] without the comments.
func Code(code string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for token := range Tokens(code) {
			if token.Kind != Comment && !yield(token) {
				return
			}
		}
	}
}

type lexer struct {
	code      string
	operand   bool // whether a value may start here
	statement bool // whether a statement may
	previous  Token
	open      []bracket // the first stands for the top level
}

// A bracket is a brace or parenthesis that is open.
type bracket struct {
	kind bracketKind
	// questions counts the conditionals in it that await their colon, and bodies
	// the function and class expressions that await their brace.
	questions, bodies int
}

type bracketKind uint8

const (
	block        bracketKind = iota
	body                     // of a function or class that is a value
	object                   // a literal
	substitution             // in a template
	parenthesis
	condition // the parenthesis after if, for, while or with
)

func (l *lexer) scan(at int) (Kind, int) {
	rest := l.code[at:]
	switch c := rest[0]; {
	case c == '"' || c == '\'':
		return String, at + delimited(rest, c)
	case c == '`' || c == '}' && l.innermost().kind == substitution:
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
	for at < len(l.code) && isWordByte(l.code[at]) && (l.code[at] < utf8.RuneSelf || wideBlank(l.code[at:]) == 0) {
		at++
	}
	return Word, at
}

func (l *lexer) innermost() *bracket { return &l.open[len(l.open)-1] }

func (l *lexer) push(kind bracketKind) { l.open = append(l.open, bracket{kind: kind}) }

func (l *lexer) close() bracketKind {
	last := l.innermost().kind
	l.open = l.open[:max(len(l.open)-1, 1)]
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
	if t.Is("await") && l.previous.Is("for") || t.Is("async") && startsFunction(l.code[t.Start+len(t.Text):]) {
		return // the next token means what it would without this one
	}
	switch t.Kind {
	case Punctuation:
		l.operand, l.statement = l.punctuation(t)
	case Word:
		if (t.Text == "function" || t.Text == "class") && l.inExpression() && !l.previous.Is("default") {
			l.innermost().bodies++
		}
		l.operand, l.statement = slices.Contains(beforeOperand, t.Text), t.Text == "do" || t.Text == "else"
	case Template:
		if t.Text[0] == '}' {
			l.close()
		}
		if l.operand, l.statement = strings.HasSuffix(t.Text, "${"), false; l.operand {
			l.push(substitution)
		}
	default:
		l.operand, l.statement = false, false
	}
	l.previous = t
}

func startsFunction(code string) bool {
	return strings.HasPrefix(strings.TrimLeft(code, " \t"), "function")
}

func (l *lexer) inExpression() bool { return l.operand && !l.statement }

// punctuation keeps track of the brackets, and returns what may follow t.
func (l *lexer) punctuation(t Token) (operand, statement bool) {
	in := l.innermost()
	switch t.Text {
	case "(":
		if slices.ContainsFunc(beforeCondition, l.previous.Is) {
			l.push(condition)
		} else {
			l.push(parenthesis)
		}
	case "{":
		kind := l.brace()
		l.push(kind)
		return true, kind != object
	case ")":
		ends := l.close() == condition
		return ends, ends
	case "}":
		ends := l.close() == block
		return ends, ends
	case "]", "++", "--":
		return false, false
	case "?":
		if isConditional(l.code, t.Start) {
			in.questions++
		}
	case ":", ";":
		if t.Text == ":" && in.questions > 0 {
			in.questions--
			break
		}
		in.questions = 0
		return true, in.kind == block || in.kind == body
	}
	return true, false
}

// brace works out what an opening brace starts.
func (l *lexer) brace() bracketKind {
	switch in := l.innermost(); {
	case l.previous.Is(">") && strings.HasSuffix(l.code[:l.previous.Start], "="):
		return block // an arrow function's, which no operator can follow
	case l.inExpression():
		return object
	case in.bodies > 0:
		in.bodies--
		return body
	}
	return block
}

// isConditional tells the question mark at an offset from those of ?? and ?.
func isConditional(code string, at int) bool {
	rest := code[at+1:]
	if digits, dotted := strings.CutPrefix(rest, "."); dotted {
		return digits != "" && digits[0] >= '0' && digits[0] <= '9'
	}
	return !strings.HasPrefix(rest, "?") && !strings.HasSuffix(code[:at], "?")
}

// afterLoopVariable reports whether the keyword "of" may stand here.
func (l *lexer) afterLoopVariable() bool {
	declares := slices.ContainsFunc([]string{"const", "let", "var"}, l.previous.Is)
	return l.innermost().kind == condition && !declares && (!l.operand || l.previous.Is("}"))
}

var (
	beforeCondition = []string{"if", "for", "while", "with"}
	beforeOperand   = []string{"await", "case", "default", "delete", "do", "else", "extends", "in", "instanceof", "new", "of", "return", "throw", "typeof", "void", "yield"}
)

func isWordByte(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_' || c == '$' || c == '#' || c == '\\' || c >= 0x80
}

// wideBlank returns the length of the blank outside ASCII that s starts with, such as the
// no-break space in code that was copied from a web page, or 0.
func wideBlank(s string) int {
	if r, size := utf8.DecodeRuneInString(s); r >= utf8.RuneSelf && (r == '\uFEFF' || unicode.Is(unicode.Z, r)) {
		return size
	}
	return 0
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
