package protocol

import (
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// Lines converts between the byte offsets of a text and positions in it.
type Lines struct {
	text   string
	starts []int
	utf8   bool
	// mark is the length of a byte order mark that the editor has and the text lacks.
	mark int
}

const byteOrderMark = "\ufeff"

// NewLines indexes a text. Positions count bytes if utf8 is set, and else UTF-16 units.
// inEditor is the editor's form of the text, if it has one.
func NewLines(text, inEditor string, utf8 bool) *Lines {
	l := &Lines{text: text, starts: []int{0}, utf8: utf8}
	if strings.HasPrefix(inEditor, byteOrderMark) && !strings.HasPrefix(text, byteOrderMark) {
		l.mark = l.length(byteOrderMark)
	}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			l.starts = append(l.starts, i+1)
		}
	}
	return l
}

func (l *Lines) length(s string) (units int) {
	if l.utf8 {
		return len(s)
	}
	for _, r := range s {
		units += utf16.RuneLen(r)
	}
	return units
}

// Offset returns the offset of a position, or of the nearest character that there is.
func (l *Lines) Offset(p Position) int {
	if p.Line < 0 {
		return 0
	} else if p.Line >= len(l.starts) {
		return len(l.text)
	}
	if p.Line == 0 {
		p.Character -= l.mark
	}
	start := l.starts[p.Line]
	line := l.text[start:]
	if end := strings.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	if !l.utf8 {
		offset, _ := charset.ByteOffset(line, p.Character)
		return start + offset
	}
	offset := min(max(p.Character, 0), len(line))
	for offset < len(line) && !utf8.RuneStart(line[offset]) {
		offset++
	}
	return start + offset
}

// Position returns the position of an offset.
func (l *Lines) Position(offset int) Position {
	offset = min(max(offset, 0), len(l.text))
	line, atStart := slices.BinarySearch(l.starts, offset)
	if !atStart {
		line--
	}
	p := Position{line, l.length(l.text[l.starts[line]:offset])}
	if line == 0 {
		p.Character += l.mark
	}
	return p
}

// Range returns the range of a span.
func (l *Lines) Range(span liquid.Span) Range {
	return Range{l.Position(span.Start), l.Position(max(span.Start, span.End))}
}

// OffsetOf returns the offset of a line and a column as a diagnostic counts them: in
// characters, from 1.
func (l *Lines) OffsetOf(line, column int) int {
	start := l.starts[min(max(line, 1), len(l.starts))-1]
	for i, r := range l.text[start:] {
		if column--; column <= 0 || r == '\n' {
			return start + i
		}
	}
	return len(l.text)
}
