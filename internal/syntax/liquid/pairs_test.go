package liquid

import (
	"strings"
	"testing"
)

func TestUnpaired(t *testing.T) {
	for text, want := range map[string]string{ // ^ marks the tag to blame
		"{% if a %}{% liquid\nfor b in c\nendfor %}{% comment %}{% if %}{% endcomment %}{% endif %}": "",
		"{% if a %}{% raw %}":                    "",
		"^{% if a %}":                            "this if is never closed",
		"{% if a %}^{% for b in c %}{% endif %}": "this for is never closed",
		"{% if a %}^{% endunless %}{% endif %}":  "this endunless closes no unless",
	} {
		got := Scan(strings.Replace(text, "^", "", 1)).Unpaired
		if (got == nil) != (want == "") || got != nil && (got.Offset != strings.Index(text, "^") || !strings.HasPrefix(got.Message, want)) {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}
