package runtimenames

import "strings"

// word returns the offset of the first place where text has name, not as part of a
// longer name, or -1.
func word(text, name string) int {
	for at := 0; name != ""; at++ {
		next := strings.Index(text[at:], name)
		if next < 0 {
			break
		}
		at += next
		if end := at + len(name); (at == 0 || !isNameByte(text[at-1])) && (end == len(text) || !isNameByte(text[end])) {
			return at
		}
	}
	return -1
}

func isNameByte(b byte) bool {
	return b|0x20 >= 'a' && b|0x20 <= 'z' || b >= '0' && b <= '9' || b == '_' || b == '-'
}

// firstWord returns the name that a text starts with, or "".
func firstWord(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, isNameRune))]
}

func isNameRune(r rune) bool { return r < 0x80 && isNameByte(byte(r)) }
