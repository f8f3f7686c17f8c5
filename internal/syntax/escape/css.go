package escape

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
			length = bareURLLength(rest)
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
	inner, ok := after(s, "url(")
	return ok && inner != "" && inner[0] != '"' && inner[0] != '\''
}

// after returns what follows a prefix, written in any case, and its blanks.
func after(s, prefix string) (rest string, ok bool) {
	if len(s) < len(prefix) || !strings.EqualFold(s[:len(prefix)], prefix) {
		return s, false
	}
	return strings.TrimLeft(s[len(prefix):], " \t\n"), true
}

// bareURLLength leaves out the closing parenthesis. A URL that is not closed
// ends with its line.
func bareURLLength(s string) int {
	inner, _ := after(s, "url(")
	for i := len(s) - len(inner); i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case ')', '\n':
			return i
		}
	}
	return len(s)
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
