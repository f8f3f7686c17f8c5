package angular

import (
	"strings"
	"unicode/utf8"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/tmpl"
)

func (h *host) Renderer(options *goja.Object) *goRenderer {
	if options == nil {
		options = h.vm.NewObject()
	}
	return &goRenderer{h, tmpl.On(h.vm, options)}
}

// A goRenderer is the GoRenderer of src/host.ts.
type goRenderer struct {
	host     *host
	renderer *tmpl.Renderer
}

func (r *goRenderer) Content(name string, content []byte) (goja.ArrayBuffer, error) {
	text := string(content)
	if isMisencoded(text) {
		var err error
		if text, err = source.Decode(r.host.origin(name), text); err != nil {
			return goja.ArrayBuffer{}, err
		}
	}
	output, err := r.renderer.Content(r.host.ctx, name, text)
	return r.host.bytes(output), err
}

// isMisencoded tells a template in UTF-16 or a code page from a binary file, as
// which it would be copied with its tags in it.
func isMisencoded(content string) bool {
	if strings.HasPrefix(content, "\xFF\xFE") || strings.HasPrefix(content, "\xFE\xFF") {
		return strings.Contains(content, "<\x00%")
	}
	// A short sign of a tag turns up in fonts and images, but so do control characters.
	plain := func() bool {
		return !strings.ContainsFunc(content, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\x00\t\n\r", r) })
	}
	if strings.Contains(content, "\x00") {
		return strings.Contains(content, "<\x00%") && strings.Contains(content, "%\x00>") && plain()
	}
	return !utf8.ValidString(content) && (strings.Contains(content, "<%=") || strings.Contains(content, "<%") && strings.Contains(content, "%>") && plain())
}

func (r *goRenderer) Path(name string, suffixed bool) (string, error) {
	if suffixed {
		return r.renderer.SuffixedPath(r.host.ctx, name)
	}
	return r.renderer.Path(r.host.ctx, name)
}
