package toolchain

import (
	"fmt"
	"html"
	"strings"
	"testing"
)

// The README's picture is drawn from what the command prints. -update draws it again.
func TestThePictureShowsWhatCheckPrints(t *testing.T) {
	const picture = "../../docs/check.svg"
	dir := t.TempDir()
	put(t, dir, "sections/hero.liquid", `<h1>{{ section.settings.headng }}</h1>
<p>{{ product.price | monye }}</p>
{% schema %}{ "name": "Hero", "settings": [{ "type": "text", "id": "heading", "label": "Heading" }] }{% endschema %}
`)
	_, _, printed := smelt(t, "-C", dir, "check")
	lines := strings.Split("$ smelt check\n"+strings.TrimSpace(printed[:strings.LastIndex(printed, "Checked")]), "\n")
	colour := strings.NewReplacer("error:", `<tspan fill="#ff7b72">error:</tspan>`, "warning:", `<tspan fill="#e3b341">warning:</tspan>`, "$ ", `<tspan fill="#7ee787">$ </tspan>`)
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 %d" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="14" fill="#e6edf3">`+"\n", 20*len(lines)+28)
	svg.WriteString(`<rect width="100%" height="100%" rx="8" fill="#161b22"/>` + "\n")
	for i, line := range lines {
		fmt.Fprintf(&svg, `<text x="16" y="%d" xml:space="preserve">%s</text>`+"\n", 28+20*i, colour.Replace(html.EscapeString(line)))
	}
	if svg.WriteString("</svg>\n"); *update {
		put(t, ".", picture, svg.String())
	} else if readFile(t, picture) != svg.String() {
		t.Errorf("the command now prints this; run the test with -update:\n%s", printed)
	}
}
