package jsonc

import (
	"fmt"
	"sync"
)

// Indented returns v as strict JSON, laid out as JSON.stringify does with an
// indent of two spaces.
func (v *Value) Indented() string {
	buffer, _ := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	*buffer = v.append((*buffer)[:0], 0)
	return string(*buffer)
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// Compact returns v as strict JSON on one line.
func (v *Value) Compact() string { return string(v.append(nil, -1)) }

// Quote returns s as a JSON string, which is also a JavaScript one.
func Quote(s string) string { return string(appendString(nil, s)) }

// append writes v at a depth of indentation, or compactly if that is negative.
func (v *Value) append(out []byte, depth int) []byte {
	switch {
	case v == nil || v.Kind == Null:
		return append(out, "null"...)
	case v.Kind == String:
		return appendString(out, v.Text)
	case v.Kind < Array:
		return append(out, v.Text...)
	}
	brackets, inner := "[]", depth
	if v.Kind == Object {
		brackets = "{}"
	}
	if depth >= 0 {
		inner++
	}
	out = append(out, brackets[0])
	for i, item := range v.Items {
		if i > 0 {
			out = append(out, ',')
		}
		out = newLine(out, inner)
		if v.Kind == Object {
			if out = append(appendString(out, item.Key), ':'); depth >= 0 {
				out = append(out, ' ')
			}
		}
		out = item.append(out, inner)
	}
	if len(v.Items) > 0 {
		out = newLine(out, depth)
	}
	return append(out, brackets[1])
}

func newLine(out []byte, depth int) []byte {
	if depth >= 0 {
		out = append(out, '\n')
	}
	for range depth {
		out = append(out, ' ', ' ')
	}
	return out
}

func appendString(out []byte, s string) []byte {
	out = append(out, '"')
	done := 0
	for i := range len(s) {
		c := s[i]
		if c >= ' ' && c != '"' && c != '\\' {
			continue
		}
		out, done = append(out, s[done:i]...), i+1
		switch {
		case c >= ' ':
			out = append(out, '\\', c)
		case c >= '\b' && c <= '\r' && c != '\v':
			out = append(out, '\\', "btn fr"[c-'\b'])
		default:
			out = fmt.Appendf(out, `\u%04x`, c)
		}
	}
	return append(append(out, s[done:]...), '"')
}
