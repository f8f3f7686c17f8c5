package inert

import "strings"

// Stylesheet respells the openers in the strings, URLs and comments of css. It
// also returns the offsets of those that are anywhere else: such a one is meant
// as Liquid, and no spelling would do what its author wants.
func Stylesheet(css string) (safe string, unsafe []int) {
	if opener(css) < 0 {
		return css, nil
	}
	var out strings.Builder
	for at := 0; at < len(css); {
		rest, length := css[at:], 1
		switch {
		case strings.HasPrefix(rest, "/*"):
			length = len(rest)
			if end := strings.Index(rest[2:], "*/"); end >= 0 {
				length = end + 4
			}
			space(&out, rest[:length])
		case rest[0] == '"' || rest[0] == '\'':
			length = quotedLength(rest)
			escape(&out, rest[:length], `\7b `)
		case isBareURL(rest):
			length = len(rest)
			if end := strings.IndexAny(rest, ")\n"); end >= 0 {
				length = end
			}
			// A URL with a blank in it is broken, unless Liquid replaces it.
			if i := opener(rest[:length]); i >= 0 && strings.ContainsAny(strings.TrimSpace(rest[len("url("):length]), ` '"`) {
				unsafe = append(unsafe, at+i)
			}
			escape(&out, rest[:length], `\7b `)
		case rest[0] == '\\':
			if length = min(2, len(rest)); length == 2 && opensAt(rest, 1) {
				out.WriteString(`\7b `)
			} else {
				out.WriteString(rest[:length])
			}
		default:
			if opensAt(rest, 0) {
				unsafe = append(unsafe, at)
			}
			out.WriteByte(rest[0])
		}
		at += length
	}
	return out.String(), unsafe
}

func isBareURL(s string) bool {
	if len(s) < len("url(x") || !strings.EqualFold(s[:len("url(")], "url(") {
		return false
	}
	inner := strings.TrimLeft(s[len("url("):], " \t\n")
	return inner != "" && inner[0] != '"' && inner[0] != '\''
}

func quotedLength(s string) int {
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case s[0], '\n':
			return i + 1
		}
	}
	return len(s)
}

// LocalImports returns the offsets of the @import rules that name no URL.
func LocalImports(css string) (offsets []int) {
	if !strings.Contains(css, "@import") {
		return nil
	}
	for at := 0; at < len(css); at++ {
		switch rest := css[at:]; {
		case strings.HasPrefix(rest, "/*"):
			comment, _, _ := strings.Cut(rest[2:], "*/")
			at += len(comment) + 3
		case rest[0] == '"' || rest[0] == '\'':
			at += quotedLength(rest) - 1
		case strings.HasPrefix(rest, "@import"):
			name := strings.TrimLeft(strings.TrimPrefix(strings.TrimSpace(rest[len("@import"):]), "url("), ` "'`)
			if !strings.HasPrefix(name, "/") && !strings.HasPrefix(name, "http:") && !strings.HasPrefix(name, "https:") && !strings.HasPrefix(name, "data:") {
				offsets = append(offsets, at)
			}
		}
	}
	return offsets
}
