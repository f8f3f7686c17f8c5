package jsonc

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A SyntaxError says what is wrong at a byte offset.
type SyntaxError struct {
	Offset  int
	Message string
}

func (e *SyntaxError) Error() string { return e.Message }

// Parse reads one value, failing with a [*SyntaxError]. Strings in the result
// share memory with text.
func Parse(text string) (*Value, error) {
	p := parser{text: text}
	v := p.value(0)
	if p.skip(); p.at < len(text) {
		p.expected("the end")
	}
	if p.err != nil {
		return nil, p.err
	}
	return v, nil
}

// After its first error a parser is at the end, so every loop stops.
type parser struct {
	text    string
	at      int
	err     *SyntaxError
	spare   []Value  // allocated together
	pending []*Value // items of the containers that are still open
}

func (p *parser) fail(message string) {
	if p.err == nil {
		p.err = &SyntaxError{p.at, message}
	}
	p.at = len(p.text)
}

func (p *parser) expected(what string) {
	found := "the end of the text"
	if r, size := utf8.DecodeRuneInString(p.text[p.at:]); size > 0 {
		found = fmt.Sprintf("%q", r)
	}
	p.fail("expected " + what + " but found " + found)
}

// skip passes blanks and comments, and returns the next byte or 0.
func (p *parser) skip() byte {
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case c == ' ' || c == '\n' || c == '\t' || c == '\r':
			p.at++
		case c != '/':
			return c
		case strings.HasPrefix(p.text[p.at:], "//"):
			line, _, _ := strings.Cut(p.text[p.at:], "\n")
			p.at += len(line)
		case strings.HasPrefix(p.text[p.at:], "/*"):
			if end := strings.Index(p.text[p.at+2:], "*/"); end >= 0 {
				p.at += end + 4
			} else {
				p.fail("the comment is never closed")
			}
		default:
			return c
		}
	}
	return 0
}

func (p *parser) value(depth int) *Value {
	if len(p.spare) == 0 {
		p.spare = make([]Value, min(4+(len(p.text)-p.at)/32, 256))
	}
	v := &p.spare[0]
	p.spare = p.spare[1:]

	c := p.skip()
	v.KeyStart, v.Start = p.at, p.at
	switch {
	case depth > MaxDepth:
		p.fail(fmt.Sprintf("values are nested more than %d deep", MaxDepth))
	case c == '{':
		v.Kind, v.Items = Object, p.items('}', depth)
	case c == '[':
		v.Kind, v.Items = Array, p.items(']', depth)
	case c == '"':
		v.Kind, v.Text = String, p.string()
	default:
		v.Kind, v.Text = p.word()
	}
	v.End = p.at
	return v
}

func (p *parser) items(closer byte, depth int) []*Value {
	first := len(p.pending)
	for p.at++; p.skip() != closer && p.err == nil; {
		key, keyStart := "", p.at
		if closer == '}' {
			key = p.key()
		}
		item := p.value(depth + 1)
		item.Key, item.KeyStart = key, keyStart
		p.pending = append(p.pending, item)
		if next := p.skip(); next == ',' {
			p.at++
		} else if next != closer {
			p.expected(fmt.Sprintf("',' or '%c'", closer))
		}
	}
	p.at = min(p.at+1, len(p.text))
	items := slices.Clone(p.pending[first:])
	p.pending = p.pending[:first]
	return items
}

func (p *parser) key() string {
	if p.skip() != '"' {
		p.expected("a key in double quotes")
		return ""
	}
	key := p.string()
	if p.skip() == ':' {
		p.at++
	} else {
		p.expected("':'")
	}
	return key
}

func (p *parser) string() string {
	escaped := false
	for end := p.at + 1; end < len(p.text) && p.text[end] != '\n'; end++ {
		switch p.text[end] {
		case '\\':
			escaped = true
			end++
		case '"':
			content := p.text[p.at+1 : end]
			if escaped {
				var decoded string
				if json.Unmarshal([]byte(strings.ReplaceAll(p.text[p.at:end+1], "\t", `\t`)), &decoded) != nil {
					p.fail("the string has an escape that JSON does not know")
					return ""
				}
				content = decoded
			}
			p.at = end + 1
			return content
		}
	}
	p.fail("the string is not closed on its line")
	return ""
}

func (p *parser) word() (Kind, string) {
	end := p.at
	for end < len(p.text) && isWordByte(p.text[end]) {
		end++
	}
	kind, word := Number, p.text[p.at:end]
	switch {
	case word == "null":
		kind = Null
	case word == "true" || word == "false":
		kind = Bool
	case !isNumber(word):
		p.expected("a value")
		return Null, ""
	}
	p.at = end
	return kind, word
}

func isWordByte(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= '0' && c <= '9' || c == '-' || c == '+' || c == '.' || c == 'E'
}

func isNumber(word string) bool {
	plain := word != "" && strings.TrimLeft(word, "0123456789") == "" && (word[0] != '0' || len(word) == 1)
	return plain || json.Valid([]byte(word))
}
