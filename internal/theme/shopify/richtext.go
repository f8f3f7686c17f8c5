package shopify

import (
	"regexp"
	"slices"
	"strings"
)

var (
	inlineTags = []string{"a", "b", "strong", "i", "em", "u", "span", "sub", "sup"}
	// The editor leaves a meta tag in text that is pasted.
	richTags = []string{"p", "br", "ul", "ol", "li", "h1", "h2", "h3", "h4", "h5", "h6", "meta"}
	startTag = regexp.MustCompile(`<([a-zA-Z][\w-]*)(?:\s+([\w-]+))?`)
)

// strayMarkup returns the first tag that a richtext or inline_richtext setting does not
// take, and the first attribute outside a link.
func strayMarkup(kind, html string) (tag, attribute string) {
	if kind != "richtext" && kind != "inline_richtext" {
		return "", ""
	}
	for _, match := range startTag.FindAllStringSubmatch(html, -1) {
		name := strings.ToLower(match[1])
		if !slices.Contains(inlineTags, name) && (kind != "richtext" || !slices.Contains(richTags, name)) {
			return "<" + name + ">", attribute
		}
		if attribute == "" && name != "a" {
			attribute = match[2]
		}
	}
	return "", attribute
}

// inParagraphs reports whether the top level of some HTML is fit for richtext.
// The documentation names p and ul; the editor also writes ol and headings.
func inParagraphs(html string) bool {
	for html = strings.ToLower(html); strings.TrimSpace(html) != ""; {
		rest, opens := strings.CutPrefix(strings.TrimSpace(html), "<")
		end := strings.IndexAny(rest, "> \t\r\n/")
		if !opens || end < 0 {
			return false
		}
		switch tag := rest[:end]; tag {
		case "p", "h1", "h2", "h3", "h4", "h5", "h6":
			_, html, _ = strings.Cut(rest, "</"+tag+">")
		case "ul", "ol":
			html = rest
			for depth := 1; depth > 0 && html != ""; depth-- {
				var inside string
				inside, html, _ = strings.Cut(html, "</"+tag+">")
				depth += strings.Count(inside, "<"+tag)
			}
		default:
			return false
		}
	}
	return true
}
