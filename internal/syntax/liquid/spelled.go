package liquid

import "strings"

// Spelled returns the offset at which text first spells a tag of that name without
// arguments, or -1. Unlike [Parse] it also looks in comments, raw and doc, as the
// Shopify CLI does for a stylesheet or javascript tag.
func Spelled(text, name string) int {
	const blanks = " \t\n\r\v\f"
	for at := 0; ; at += len(name) {
		next := strings.Index(text[at:], name)
		if next < 0 {
			return -1
		}
		at += next
		before := strings.TrimSuffix(strings.TrimRight(text[:at], blanks), "-")
		rest := strings.TrimPrefix(strings.TrimLeft(text[at+len(name):], blanks), "-")
		if strings.HasSuffix(before, "{%") && strings.HasPrefix(rest, "%}") {
			return len(before) - len("{%")
		}
	}
}
