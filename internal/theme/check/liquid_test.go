package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
)

const (
	heroPath   = "sections/hero.liquid"
	heroSchema = `
{% schema %}{ "name": "Hero", "blocks": [{ "type": "row", "name": "Row", "settings": [{ "type": "image_picker", "id": "picture", "label": "P" }] }], "settings": [
  { "type": "text", "id": "title", "label": "T" }, { "type": "product", "id": "item", "label": "I" }, { "type": "number", "id": "rows", "label": "R" },
  { "type": "select", "id": "side", "label": "S", "options": [{ "value": "left", "label": "L" }, { "value": "2", "label": "2" }] }
] }{% endschema %}`
)

func TestLiquidInASection(t *testing.T) {
	for markup, want := range map[string]string{
		`{% assign s = section.settings %}{{ s.item.variants.first.prise }}`:                                                 "unknown-property",
		`{% assign v = product.variants | where: 'available' | first %}{{ v['prise'] }}`:                                     "unknown-property",
		`{{ collections.sale.titel }}`:                                                                                       "unknown-property",
		`{% for b in section.blocks %}{{ b.settings.picture.widht }}{% endfor %}`:                                            "unknown-property",
		`{% for b in section.blocks %}{{ b.settings.title }}{% endfor %}`:                                                    "unknown-setting",
		`{% for i in (1..2) %}{{ forloop.idnex }}{% endfor %}`:                                                               "unknown-property",
		`{% if cart.note %}{% assign p = product %}{% else %}{% assign p = nil %}{% endif %}{{ p.titel }}`:                   "unknown-property",
		`{% assign x = shop %}{{ x.name }}{% assign x = cart %}{{ x.name }}`:                                                 "unknown-property",
		`{% assign x = shop %}{% for i in (1..2) %}{{ x.item_count }}{% assign x = cart %}{% endfor %}`:                      "",
		`{% for product in search.results %}{{ product.excerpt }}{% endfor %}`:                                               "",
		`{% for x in cart.items %}{% endfor %}{{ x }}`:                                                                       "undefined-variable",
		`{{ later }}{% assign later = 1 %}`:                                                                                  "undefined-variable",
		`{% for i in (1..2) offset: continue %}{{ last }}{% assign last = i %}{% endfor %}`:                                  "",
		`{{ product.media.first.sources }}{{ product.metafields.a.b }}{{ product.title.size }}`:                              "",
		`{% assign side = section.settings.side %}{% case side %}{% when 'left', 'lfet' %}{% endcase %}`:                     "unknown-option",
		`{% assign side = section.settings.side | upcase %}{% if side == 'LEFT' %}{% endif %}`:                               "",
		`{% render 'card', item: cart %}`:                                                                                    "argument-type",
		`{% render 'card', item: 'shoe' %}`:                                                                                  "argument-type",
		`{% render 'card', item: collection.products %}`:                                                                     "argument-type",
		`{% render 'card', item: product, width: section.settings.title %}`:                                                  "argument-type",
		`{% render 'card', item: nil, width: section.settings.side, label: cart.item_count %}`:                               "",
		`{% render 'card' for collection.products as item %}`:                                                                "",
		`{% render 'card' with product %}`:                                                                                   "missing-argument unknown-argument",
		`{% render 'card' with product as item, item: product %}`:                                                            "duplicate-argument",
		`{% assign colour = 1 %}{% include 'shared' %}{{ made }}`:                                                            "deprecated-tag",
		`{% assign _spare = 1 %}{% assign col_2x = 1 %}{{ col_2x }}`:                                                         "",
		`{% assign HTMLText = 1 %}{{ HTMLText }}`:                                                                            "variable-name",
		`{{ shop.name | replace: 'a' | truncate | default: 'x', allow_false: true | slice: 1, 2 }}`:                          "",
		`{{ shop.name | slice }}`:                                                                                            "filter-arguments",
		`{{ product | image_url: widht: 9 }}`:                                                                                "filter-arguments",
		`{{ cart | standard_event_data: 'view', context: 'search' }}`:                                                        "event-data",
		`{{ 'font.eot?#iefix' | asset_url }}{{ 'theme.scss.css' | asset_url }}`:                                              "",
		`{{ 'cart.' | append: cart.note | t }}{{ 'shopify.sentence.words_connector' | t }}{{ 'cart' | t }}`:                  "",
		`{{ 'shopify.nothing' | t }}`:                                                                                        "missing-translation",
		`{% paginate collection.products by section.settings.rows %}{{ paginate.pages }}{% endpaginate %}`:                   "pagination-size",
		`{% capture all %}{{ content_for_header }}{% endcapture %}{{ all }}`:                                                 "header-modified",
		`{{ product.variants | where: 'available' | map: 'prise' }}`:                                                         "unknown-property",
		`{{ product.variants | where: 'title', 'Red' | map: 'image' | map: 'src' }}{{ cart.items | sort: 'product.title' }}`: "",
		`{{ collection.products.title }}`:                                                                                    "unknown-property",
		`{{ collection.products.count }}{{ collections.title }}{{ product.images.size }}`:                                    "",
		`{% for b in section.blocks %}{% case b.type %}{% when 'row', '@app', 'rwo' %}{% endcase %}{% endfor %}`:             "unknown-option",
		`{% include 'card' %}`: "deprecated-tag",
		`{% assign x = shop %}{% if cart.note %}{% assign x = cart %}{% endif %}{{ x.item_count }}`: "",
		`{% if a && b %}{% endif %}`:                                                 "liquid-strict",
		strings.Repeat("{% if cart.note or cart.note %}{% endif %}", 60):             "complexity",
		strings.Repeat("{% if cart.note or cart.note %}{% endif %}", 59):             "",
		strings.Repeat("{% if cart.note %}", 11) + strings.Repeat("{% endif %}", 11): "nesting",
	} {
		var codes []string
		for _, d := range checked(t, treetest.Model{
			heroPath: markup + heroSchema, "assets/font.eot": "", "assets/theme.scss.liquid": "",
			"snippets/card.liquid":   "{% doc %}\n@param {product} item\n@param {number} [width=1]\n@param {string} [label]\n@param [item.title]\n{% enddoc %}{{ item }}{{ width }}{{ label }}",
			"snippets/shared.liquid": "{{ colour }}{% assign _a = 1 %}{% assign made = 2 %}{% if false %}{{ made }}{% endif %}",
		}) {
			codes = append(codes, d.Code)
		}
		if got := strings.Join(codes, " "); got != want {
			t.Errorf("%.120s: got %q, want %q", markup, got, want)
		}
	}
}

func TestOnlyALiteralArgumentHasThemeChecksName(t *testing.T) {
	found := checked(t, treetest.Model{
		"snippets/a.liquid": "{% doc %}@param {number} n{% enddoc %}{{ n }}", "templates/page.liquid": "{% render 'a', n: 'x' %}{% render 'a', n: cart %}",
	})
	if len(found) != 2 || found[0].ThemeCheck != "ValidRenderSnippetArgumentTypes" || found[1].ThemeCheck != "" {
		t.Errorf("%+v", found)
	}
}

func TestATranslationWithoutArgumentsMayBeForAScript(t *testing.T) {
	expect(t, treetest.Model{
		"locales/en.default.json": `{"hello": "Hello, {{ name }}"}`,
		"snippets/a.liquid":       "{{ 'hello' | t }}\n{{ 'hello' | t: name: 1 }}\n{{ 'hello' | t: user: 1 }}",
	}, "snippets/a.liquid:3 translation-variable")
}

func TestManyFindingsOfOneKindAreSummedUp(t *testing.T) {
	found := checked(t, treetest.Model{"snippets/a.liquid": strings.Repeat("{{ shop.name | upcaes }}\n", 150)})
	if len(found) != 101 || !strings.Contains(found[100].Message, "49 more") {
		t.Errorf("%d findings, the last: %v", len(found), found[len(found)-1])
	}
}

func TestASnippetMayBeGivenAnything(t *testing.T) {
	snippet := "{{ settings.gap }}\n{{ product.titel }}\n{{ prodcut }}\n{{ label }}"
	expect(t, treetest.Model{"snippets/a.liquid": snippet, "templates/page.liquid": "{% render 'a', settings: cart, product: cart, prodcut: 1 %}"}, "")
	expect(t, treetest.Model{"snippets/a.liquid": snippet, "templates/page.liquid": "{% render 'a' %}"},
		"snippets/a.liquid:1 unknown-setting, snippets/a.liquid:2 unknown-property, snippets/a.liquid:3 undefined-variable")
}

func TestAFixKeepsAVariableThatTheSnippetReads(t *testing.T) {
	for snippet, fixable := range map[string]bool{"{{ size }}": true, "{{ size }}{{ pic }}": false} {
		found := checked(t, treetest.Model{"snippets/pic.liquid": snippet, "templates/page.liquid": "{% render 'pic' with size: 2 %}"})
		if len(found) != 1 || (found[0].Fix != nil) != fixable {
			t.Errorf("%s: got %+v", snippet, found)
		}
	}
}

func TestUnusedSnippets(t *testing.T) {
	var unused []string
	for _, d := range checkedWhole(t, treetest.Model{
		"templates/page.liquid":  "{% capture name %}icon-{{ page.handle }}{% endcapture %}{% include name %}",
		"snippets/icon-a.liquid": "", "snippets/self.liquid": "{% render 'self' %}",
	}) {
		if d.Code == "unused-snippet" {
			unused = append(unused, d.File)
		}
	}
	if fmt.Sprint(unused) != "[snippets/self.liquid]" {
		t.Error(unused)
	}
}

func TestTwoIncludersOfASnippetShareNothing(t *testing.T) {
	expect(t, treetest.Model{
		".theme-check.yml": "DeprecatedTag: {enabled: false}", "snippets/icon.liquid": "<hr>",
		"sections/a.liquid": "{% assign size = 1 %}{% include 'icon' %}", "sections/b.liquid": "{% include 'icon' %}{{ size }}",
	}, "sections/a.liquid:1 unused-variable, sections/b.liquid:1 undefined-variable")
}

func TestAnyPartOfVisibleIfReadsAVariable(t *testing.T) {
	expect(t, treetest.Model{heroPath: `{% assign wide = true %}{% schema %}{ "name": "A", "settings": [
		{ "type": "text", "id": "a", "label": "A", "visible_if": "{{ settings.ink and wide }}" }] }{% endschema %}`}, "")
}

func TestALiquidTagInAPresetsBlock(t *testing.T) {
	for kind, want := range map[string]string{"text": heroPath + ":1 liquid-in-setting", "liquid": ""} {
		expect(t, treetest.Model{
			"blocks/b.liquid": `{% schema %}{ "name": "B", "settings": [{ "type": "` + kind + `", "id": "a", "label": "A" }] }{% endschema %}`,
			heroPath: `{% content_for 'blocks' %}{% schema %}{ "name": "A", "blocks": [{ "type": "b" }], ` +
				`"presets": [{ "name": "A", "blocks": [{ "type": "b", "settings": { "a": "{% echo 1 %}" } }] }] }{% endschema %}`,
		}, want)
	}
}
