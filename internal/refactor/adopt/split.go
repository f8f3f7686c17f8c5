package adopt

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
)

// split returns a hand-written file as a component's files, by their endings.
func split(kind component.Kind, whole string) map[string]string {
	whole = charset.LF(whole)
	files, markup, done := map[string]string{}, "", 0
	bodies := liquid.Parse(whole).Bodies()
	for _, body := range bodies {
		markup, done = join(markup, whole[done:body.Span.Start], done > 0), body.Span.End
		switch content := dedent(whole[body.Content.Start:body.Content.End]); {
		case content == "":
		case body.Tag == "schema":
			files[".schema.ts"] = typeScript(kind, content)
		case body.Tag == "stylesheet":
			files[".css"] = content
		default:
			files[".js"] = content // as TypeScript, `a < b > (c)` would mean something else
		}
	}
	// A file without such tags keeps every byte, since a snippet's last line end shows in a capture.
	if markup = join(markup, whole[done:], done > 0); len(bodies) > 0 {
		markup = charset.Terminated(strings.TrimRight(markup, " \t\n"))
	}
	files[".liquid"] = markup
	return files
}

// join closes the gap that a tag leaves, to at most one blank line.
func join(before, after string, cut bool) string {
	head, tail := strings.TrimRight(before, " \t\n"), strings.TrimLeft(after, " \t\n")
	gap := before[len(head):] + after[:len(after)-len(tail)]
	if !cut || !strings.Contains(gap, "\n") {
		return before + after
	}
	indent := gap[strings.LastIndexByte(gap, '\n')+1:]
	if head == "" {
		return indent + tail
	}
	return head + "\n\n"[:min(max(strings.Count(gap, "\n")-1, 1), 2)] + indent + tail
}

// dedent trims a body, and takes away the indentation that all its lines share.
// That is left where a string may run over several lines.
func dedent(body string) string {
	lines := strings.Split(strings.TrimRight(body, " \t\n"), "\n")
	for len(lines) > 0 && strings.TrimSpace(lines[0]) == "" {
		lines = lines[1:]
	}
	if len(lines) == 0 {
		return ""
	}
	shared := lines[0][:len(lines[0])-len(strings.TrimLeft(lines[0], " \t"))]
	for _, line := range lines {
		for strings.TrimSpace(line) != "" && !strings.HasPrefix(line, shared) {
			shared = shared[:len(shared)-1]
		}
	}
	for token := range jslex.Tokens(body) {
		if token.Kind == jslex.Template && strings.Contains(token.Text, "\n") {
			shared = ""
		}
	}
	if strings.Contains(body, "\\\n") {
		shared = ""
	}
	for i, line := range lines {
		lines[i] = strings.TrimPrefix(line, shared)
	}
	return strings.Join(lines, "\n") + "\n"
}
