package model

import (
	"fmt"
	"testing"

	"github.com/smelt/smelt/tree"
)

func TestNeeds(t *testing.T) {
	for name, c := range map[string][2]string{
		"shop/sections/a.liquid":         {`{% render 's' %}{% render x %}{% content_for 'block', type: 'b', id: 'i' %}{% schema %}{"blocks": [{"type": "c"}]}{% endschema %}`, "[shop/snippets/s.liquid shop/blocks/b.liquid shop/blocks/c.liquid]"},
		"shop/layout/theme.liquid":       {`{% sections 'top' %}`, "[shop/sections/top.json]"},
		"shop/templates/index.json":      {`{"sections": {"x": {"type": "a", "blocks": {"y": {"type": "b"}}}}}`, "[shop/sections/a.liquid shop/blocks/b.liquid]"},
		"shop/config/settings_data.json": {`{"current": {"sections": {"head": {}}}}`, "[shop/sections/head.liquid]"},
		"shop/templates/broken.json":     {`{`, "[]"},
	} {
		if got := fmt.Sprint(Needs(tree.New(nil), "shop", tree.Entry{Path: name, Content: c[0]})); got != c[1] {
			t.Errorf("%s: got %s, want %s", name, got, c[1])
		}
	}
}
