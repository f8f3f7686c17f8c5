package carry

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
)

// parts is a built file, taken apart into what each slot gave it.
type parts map[component.Slot]string

// takeApart splits a built file. inline tells the tags that belong to the markup.
func takeApart(built string, inline func(tag string) bool) parts {
	built = component.WithoutBanner(built)
	p, done := parts{}, 0
	for _, body := range liquid.Parse(built).Bodies() {
		slot := component.SlotOfTag(body.Tag)
		if _, taken := p[slot]; taken || body.Nested || inline(body.Tag) {
			continue
		}
		// The build puts a line end before the tag, after its opener and after its closer.
		before := built[done:body.Span.Start]
		if before == "\n" || strings.HasSuffix(before, "\n\n") {
			before = before[:len(before)-1]
		}
		p[component.Liquid] += before
		p[slot] = strings.TrimPrefix(built[body.Content.Start:body.Content.End], "\n")
		if done = body.Span.End; strings.HasPrefix(built[done:], "\n") {
			done++
		}
	}
	p[component.Liquid] += built[done:]
	return p
}
