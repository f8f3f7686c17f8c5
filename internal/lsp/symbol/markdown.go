package symbol

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/theme/infer"
)

// code returns text as a Markdown code span, whatever it holds.
func code(text string) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if text = strings.ReplaceAll(text, "\n", " "); len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + text + fence
}

// plain returns an author's text so that Markdown shows it as it is.
func plain(text string) string {
	var b strings.Builder
	for _, r := range strings.Join(strings.Fields(text), " ") {
		if strings.ContainsRune("\\`*[]<>#&~|", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// paragraphs joins those that are not empty.
func paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), "\n\n")
}

// typed returns a name with its type, if that is known.
func typed(name, kind string) string {
	if kind == "" || kind == infer.Nil {
		return code(name)
	}
	return code(name + ": " + kind)
}
