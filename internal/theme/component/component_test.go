package component_test

import (
	"testing"

	"github.com/smelt/smelt/internal/theme/component"
)

func TestIdentify(t *testing.T) {
	for id, want := range map[string]string{
		"components/forms/input":               "snippets/built--components--forms--input",
		"sections/hero/components/foo":         "snippets/built--sections--hero--components--foo",
		"sections/hero/blocks/headline":        "blocks/_built--sections--hero--blocks--headline",
		"sections/hero/blocks/a/components/b":  "snippets/built--sections--hero--blocks--a--components--b",
		"sections/_hero":                       "sections/built--sections--_hero",
		"blocks/promo":                         "blocks/built--blocks--promo",
		"blocks/promo/blocks/item":             "blocks/_built--blocks--promo--blocks--item",
		"blocks/_card":                         "blocks/_built--blocks--_card",
		"sections":                             "",
		"utilities/components/not-a-component": "",
	} {
		got := ""
		if kind, name, ok := component.Identify(id); ok {
			got = kind.Folder() + "/" + name
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", id, got, want)
		}
	}
}
