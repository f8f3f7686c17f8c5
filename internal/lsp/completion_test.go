package lsp

import (
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/lsp/protocol"
)

func TestCompletion(t *testing.T) {
	e := editing(t)
	page := func(section string) string { return `{ "sections": { "a": { ` + section }
	// A label after ! must be absent.
	for _, c := range []struct{ file, text, labels string }{
		{hero, "{% ‸ %}", "if render !endif !else"},
		{hero, "{% if a %}\n{% ‸\n{% endif %}", "endif elsif else !when"},
		{hero, "{% case a %}{% when 1 %}{% en‸", "endcase when"},
		{hero, "{% liquid\n for a in b\n  en‸\n%}", "endfor else echo"},
		{hero, "{{ ‸ }}", "section product !forloop !block"},
		{hero, "{% assign early = 1 %}{% for it in a %}{{ ‸\n<p>{% endfor %}{% assign late = 1 %}", "early it forloop !late"},
		{hero, "{% for it in a %}{% endfor %}{% assign own = ‸ %}", "shop !it !own"},
		{hero, "{% assign ‸ %}", "!shop"},
		{hero, "{% for v in section.settings.item.variants %}{{ v.‸ }}", "sku !variants"},
		{hero, "{% if cart.items.‸ %}", "size first !title"},
		{hero, "{{- settings.‸-}}", "ink !heading"},
		{hero, "{{ section.settings['‸'] }}", "heading gap"},
		{hero, "{% if section.settings.tone == '‸", "dark light"},
		{hero, "{% case section.settings.tone %}{% when '‸' %}", "dark"},
		{hero, "{{ a | ‸ }}", "upcase t !shop"},
		{hero, "{{ a | image_url: width: 1, ‸ }}", "height shop !width"},
		{hero, "{{ a | image_url: width: ‸ }}", "shop !height"},
		{hero, "{% for a in b ‸ %}", "limit reversed !shop"},
		{hero, "{% render '‸", "@/components/card badge !@/sections/strip !list"},
		{list, "{% render '‸' %}", "built--components--card !@/components/card"},
		{hero, "{% section '‸' %}", "@/sections/strip list !badge"},
		{hero, "{% content_for 'block', type: '‸' %}", "note !badge"},
		{hero, "{% render '@/components/card', width: 1, ‸", "product !width !shop"},
		{hero, "{% liquid\n render '@/components/price', ‸\n%}", "amount"},
		{hero, "{% render '@/components/card', width: ‸ %}", "shop !width"},
		{hero, "{{ '‸' | t }}", "cart.items !cart.items.one !base.css"},
		{hero, "{{ '‸' | asset_url }}", "base.css !cart.title"},
		{hero, "{% form '‸' %}", "product"},
		{hero, "{% doc %}\n @‸\n{% enddoc %}", "param example"},
		{hero, "{% doc %}\n @param {‸} a\n{% enddoc %}", "string product"},
		{hero, "{% comment %}{{ ‸ }}{% endcomment %}", "!shop"},
		{hero, "a ‸", "!shop"},
		{"snippets/wide.liquid", "{{ section.settings.‸ }}", "wide heading !tone"},
		{list, strings.Replace(e.text(list), "block.settings.text", "block.settings.‸", 1), "text tint !wide"},
		{list, strings.Replace(e.text(list), "t:labels.heading", "t:‸", 1), "t:labels.heading"},
		{index, page(`"type": "‸`), "built--sections--hero list !note"},
		{index, page(`"settings": { "gap": 1, "‸" }, "type": "built--sections--hero"`), "heading !gap"},
		{index, page(`"type": "built--sections--hero", "settings": { "tone": "‸" }`), "dark"},
		{index, page(`"type": "built--sections--hero", "blocks": { "b": { "type": "‸"`), "note !row"},
		{index, page(`"type": "list", "blocks": { "b": { "type": "‸"`), "row rule !note"},
		{index, page(`"type": "list", "blocks": { "b": { "type": "rule", "settings": { "‸` + "\n}"), "tint !text"},
		{index, page(`} }, "order": ["‸"] }`), "a"},
		{heroSchema, `export const schema = { blocks: [{ type: "@‸" }] }`, "@theme note"},
	} {
		original := e.text(c.file)
		items := ask[[]protocol.CompletionItem](e, "textDocument/completion", e.write(c.file, c.text))
		for label := range strings.FieldsSeq(c.labels) {
			label, absent := strings.CutPrefix(label, "!")
			if slices.ContainsFunc(items, func(i protocol.CompletionItem) bool { return i.Label == label }) == absent {
				t.Errorf("in %q, %s is offered: %v", c.text, label, absent)
			}
		}
		e.write(c.file, original)
	}
}

func TestWhatACompletionWrites(t *testing.T) {
	e := editing(t)
	for _, c := range [][3]string{
		{"é😀 {% fo‸ %}!", "for", "é😀 {% for ${1:item} in ${2:list} %}\n\t$0\n{% endfor %}!"},
		{"{%- i‸}", "if", "{%- if ${1:condition} -%}\n\t$0\n{%- endif -%}"},
		{"{% liquid\n  i‸\n%}", "if", "{% liquid\n  if ${1:condition}\n\t$0\nendif\n%}"},
		{"{% un‸ a %}{% endunless %}", "unless", "{% unless a %}{% endunless %}"},
		{"{{- shop.na‸m-}}", "name", "{{- shop.name-}}"},
		{"{% render '@/c‸omp' %}", "@/components/card", "{% render '@/components/card' %}"},
		{"{% render '@/c‸ %}<a b='c'>", "@/components/card", "{% render '@/components/card %}<a b='c'>"},
		{"{% render '@/components/card', w‸ %}", "width", "{% render '@/components/card', width:  %}"},
	} {
		var got []string
		for _, item := range ask[[]protocol.CompletionItem](e, "textDocument/completion", e.write(hero, c[0])) {
			if item.Label == c[1] {
				got = append(got, e.edited(hero, item.TextEdit))
			}
		}
		same(t, got, c[2])
	}
}

func TestSignatureHelp(t *testing.T) {
	e := editing(t)
	for text, want := range map[string]string{
		"{% render '@/components/card', product: a, width: ‸ %}": "width: number",
		"{% render '@/components/card', pro‸":                    "product: product",
		"{{ a | image_url: height: 1‸ }}":                        "height: any",
	} {
		help := ask[protocol.SignatureHelp](e, "textDocument/signatureHelp", e.write(hero, text))
		if len(help.Signatures) != 1 || help.ActiveParameter >= len(help.Signatures[0].Parameters) {
			t.Fatalf("in %q: %+v", text, help)
		}
		same(t, []string{help.Signatures[0].Parameters[help.ActiveParameter].Label}, want)
	}
}
