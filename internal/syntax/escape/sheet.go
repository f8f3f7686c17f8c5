package escape

import (
	"iter"
	"strings"
)

// A FlawKind says why a part of a stylesheet cannot work once Shopify has joined
// it with others.
type FlawKind uint8

// The kinds of flaw.
const (
	LocalImport  FlawKind = iota // Shopify does not serve the file
	RemoteImport                 // only the start of the joined stylesheet may import
	LocalURL                     // it would be relative to the joined stylesheet
	Unclosed                     // a bracket or comment, which takes in what follows
	Unopened                     // a brace, which spoils the next rule
)

// A Flaw is at a byte offset. Text is the URL, the bracket or the comment's start.
type Flaw struct {
	Kind   FlawKind
	Offset int
	Text   string
}

// Flaws returns those of a stylesheet. Of its brackets and comments, only the first
// that is wrong is among them.
func Flaws(css string) (flaws []Flaw) {
	var open brackets
	var unpaired *Flaw
	importAt := -1
	for at, piece := range pieces(css) {
		switch url, isURL := urlIn(css[:at], piece); {
		case strings.HasPrefix(piece, "/*"):
			if unpaired == nil && !strings.HasSuffix(piece[2:], "*/") {
				unpaired = &Flaw{Unclosed, at, "/*"}
			}
		case piece[0] == '@':
			importAt = at
		case importAt >= 0 && piece != "(":
			kind := LocalImport
			if isRemote(url) {
				kind = RemoteImport
			}
			flaws, importAt = append(flaws, Flaw{kind, importAt, url}), -1
		case isURL && isLocal(url):
			flaws = append(flaws, Flaw{LocalURL, at, url})
		case piece == "}" && len(open) == 0 && unpaired == nil:
			unpaired = &Flaw{Unopened, at, piece}
		}
		open.follow(css, at)
	}
	if unpaired == nil && len(open) > 0 {
		at := open[len(open)-1]
		unpaired = &Flaw{Unclosed, at, css[at : at+1]}
	}
	if unpaired != nil {
		flaws = append(flaws, *unpaired)
	}
	return flaws
}

// TooDeep returns the offset at which css has more than limit brackets open, or -1.
func TooDeep(css string, limit int) int {
	if strings.Count(css, "{")+strings.Count(css, "(")+strings.Count(css, "[") <= limit {
		return -1
	}
	var open brackets
	for at := range pieces(css) {
		if open.follow(css, at); len(open) > limit {
			return at
		}
	}
	return -1
}

// brackets holds the offsets of those that are open.
type brackets []int

// follow takes the piece at an offset. As in a browser, only its own kind closes a bracket.
func (b *brackets) follow(css string, at int) {
	switch c, last := css[at], len(*b)-1; {
	case closers[c] != 0:
		*b = append(*b, at)
	case last >= 0 && closers[css[(*b)[last]]] == c:
		*b = (*b)[:last]
	}
}

var closers = [256]byte{'{': '}', '(': ')', '[': ']'}

// startsPiece spares most bytes a closer look.
var startsPiece = [256]bool{'\\': true, '{': true, '}': true, '(': true, ')': true, '[': true, ']': true, '"': true, '\'': true, '/': true, '@': true, 'u': true, 'U': true}

// pieces yields the comments, strings, unquoted url()s, brackets and "@import"s of
// css, by offset.
func pieces(css string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(css); at++ {
			if !startsPiece[css[at]] {
				continue
			}
			length := 0
			switch css[at] {
			case '\\':
				at++
			case '{', '}', '(', ')', '[', ']':
				length = 1
			case '"', '\'':
				length = quotedLength(css[at:])
			case '/':
				if rest, ok := strings.CutPrefix(css[at:], "/*"); ok {
					comment, _, _ := strings.Cut(rest, "*/")
					length = min(len(comment)+4, len(css)-at)
				}
			case '@':
				if _, ok := after(css[at:], "@import"); ok {
					length = len("@import")
				}
			case 'u', 'U':
				if at+3 < len(css) && css[at+3] == '(' && isBareURL(css[at:]) {
					length = min(bareURLLength(css[at:])+1, len(css)-at)
				}
			}
			if length > 0 && !yield(at, css[at:at+length]) {
				return
			}
			at += max(length-1, 0)
		}
	}
}

// urlIn returns what a string or an unquoted url() holds, and whether that is the
// argument of url().
func urlIn(before, piece string) (url string, isURL bool) {
	switch piece[0] {
	case 'u', 'U':
		return strings.Trim(piece[len("url("):], " \t\n)"), true
	case '"', '\'':
		before = strings.TrimRight(before, " \t\n")
		return strings.Trim(piece, " \t\n"+piece[:1]), strings.EqualFold(before[max(len(before)-len("url("), 0):], "url(")
	}
	return "", false
}

// isRemote reports whether a URL starts with a scheme or a slash.
func isRemote(url string) bool {
	i := strings.IndexAny(url, ":/?#")
	return i == 0 && url[0] == '/' || i > 0 && url[i] == ':'
}

// isLocal leaves out Liquid, which is reported as such, and assets/, which lies
// beside the folder of the joined stylesheet.
func isLocal(url string) bool {
	return url != "" && url[0] != '#' && url[0] != '\\' && !isRemote(url) && opener(url) < 0 && !strings.HasPrefix(url, "../assets/")
}
