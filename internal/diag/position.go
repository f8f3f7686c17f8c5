package diag

import (
	"strings"
	"unicode/utf8"
)

// Position returns the line and the column, in characters, of a byte offset. Both count from 1.
func Position(text string, offset int) (line, column int) {
	before := text[:max(min(offset, len(text)), 0)]
	return 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
}

// OffsetAt is the reverse of Position. A column past its line's end stands for that end.
func OffsetAt(text string, line, column int) int {
	offset := Offset(text, line)
	for ; column > 1 && offset < len(text) && text[offset] != '\n'; column-- {
		_, size := utf8.DecodeRuneInString(text[offset:])
		offset += size
	}
	return offset
}

// Offset returns the byte offset of a line that counts from 1.
func Offset(text string, line int) int {
	offset := 0
	for ; line > 1; line-- {
		next := strings.IndexByte(text[offset:], '\n')
		if next < 0 {
			return len(text)
		}
		offset += next + 1
	}
	return offset
}
