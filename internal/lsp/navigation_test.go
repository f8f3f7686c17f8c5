package lsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/lsp/protocol"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func TestHover(t *testing.T) {
	e := editing(t)
	for _, c := range [][3]string{
		{hero, "settings.hea‸ding", "**Heading** `heading: text`\n\nDefault: `Welcome`"},
		{hero, "cart.ti‸tle", `Your \*cart\*`},
		{hero, "| ti‸mes", "filters/times"},
		{hero, "components/c‸ard", "Shows a product.\n\n- `product: product` - What to show\n- `width: number` (optional) - In pixels\n\n`card.liquid` is from this project."},
		{hero, "width: si‸ze", "`size: number`"},
		{hero, "wid‸th:", "In pixels"},
		{card, "product.ti‸tle", "objects/product"},
		{card, "{% end‸if", "tags/if"},
		{list, "{{ sec‸tion", "objects/section"},
		{list, "t:labels.he‸ading", "Heading"},
		{index, `"g‸ap"`, "**Gap**"},
		{"layout/theme.liquid", "ba‸se.css", "`assets/base.css`"},
	} {
		if got := ask[protocol.Hover](e, "textDocument/hover", e.on(c[0], c[1])); got.Contents == nil || !strings.Contains(got.Contents.Value, c[2]) {
			t.Errorf("at %s: %+v, want %q", c[1], got.Contents, c[2])
		}
	}
}

func TestDefinitionsAndReferences(t *testing.T) {
	e := editing(t)
	// The first of each is the definition.
	for _, c := range [][]string{
		{hero, "settings.hea‸ding", heroSchema + ":5:heading", hero + ":1:heading", heroSchema + ":11:heading", index + ":5:heading"},
		{heroSchema, `id: "it‸em"`, heroSchema + ":6:item", hero + ":3:item"},
		{index, `"g‸ap"`, "src/utilities/spacing.ts:1:gap", hero + ":2:gap", index + ":5:gap"},
		{index, `"te‸xt"`, list + ":14:text", list + ":3:text", index + ":12:text"},
		{"snippets/wide.liquid", ".wi‸de", list + ":11:wide", "snippets/wide.liquid:1:wide"},
		{hero, "width: si‸ze", hero + ":2:size", hero + ":3:size"},
		{card, "{{ wi‸dth", card + ":4:width", card + ":7:width", hero + ":3:width"},
		{card, "{{ var‸iant", card + ":11:variant", card + ":11:variant"},
		{"src/components/price/price.liquid", "am‸ount", "src/components/price/props.ts:2:amount", "src/components/price/price.liquid:1:amount", "src/sections/strip/strip.liquid:1:amount"},
		{"locales/de.json", `"ti‸tle"`, "locales/en.default.json:3:title", hero + ":1:cart.title"},
		{heroSchema, "t:lab‸els", "locales/en.default.schema.json:1:heading", list + ":10:labels.heading", heroSchema + ":5:labels.heading"},
		{index, `"no‸te"`, "blocks/note.liquid:1:", heroSchema + ":11:note", index + ":6:note"},
		{index, "sections--he‸ro", hero + ":1:", index + ":4:built--sections--hero"},
		{"layout/theme.liquid", "ba‸se.css", "assets/base.css:1:", "layout/theme.liquid:2:base.css"},
	} {
		var got []string
		for _, method := range []string{"definition", "references"} {
			for _, l := range ask[[]protocol.Location](e, "textDocument/"+method, e.on(c[0], c[1])) {
				got = append(got, e.show(l))
			}
		}
		same(t, got, c[2:]...)
	}
}

func TestABuiltFileLeadsToItsSource(t *testing.T) {
	const built = "sections/built--sections--hero.liquid"
	e := editing(t)
	p, err := theme.Open(t.Context(), theme.Flags{Dir: e.root})
	must(t, err)
	_, err = tree.Run(t.Context(), p.Source(), theme.Build(p.Options()...), p.Sink())
	must(t, err)
	e.write(built, e.text(built))
	if note := e.sees(built, "generated")[0]; !strings.Contains(note.Message, hero) {
		t.Error(note)
	}
	for part, want := range map[string]string{"assign si‸ze": hero + ":2:", `"Wel‸come"`: heroSchema + ":1:", "components--c‸ard": card + ":1:"} {
		same(t, []string{e.show(ask[[]protocol.Location](e, "textDocument/definition", e.on(built, part))[0])}, want)
	}
	if _, err := try[object](e, "textDocument/rename", with(e.on(built, "assign si‸ze"), "newName", "a")); err == nil {
		t.Error("a built file was edited")
	}
}

func TestTheBaselineOpens(t *testing.T) {
	e := editing(t)
	items := ask[[]protocol.CompletionItem](e, "textDocument/completion", e.write(hero, "{% render '‸' %}"))
	i := slices.IndexFunc(items, func(i protocol.CompletionItem) bool {
		return strings.Contains(i.Documentation.Value, "the layer `baseline`")
	})
	at := e.write(hero, "{% render '"+items[i].Label+"‸' %}")
	uri := ask[[]protocol.Location](e, "textDocument/definition", at)[0].URI
	text := ask[protocol.Content](e, "workspace/textDocumentContent", object{"uri": uri}).Text
	if folds := ask[[]protocol.FoldingRange](e, "textDocument/foldingRange", object{"textDocument": object{"uri": uri}}); !strings.Contains(text, "{% doc") && !strings.Contains(text, "{%- doc") || len(folds) == 0 {
		t.Errorf("%s has %v and %q", uri, folds, text)
	}
	if _, err := try[object](e, "textDocument/rename", with(at, "newName", "mine")); err == nil {
		t.Error("an inherited component was renamed")
	}
}

func TestOutlineFoldsLinksAndHighlights(t *testing.T) {
	e := editing(t)
	var got []string
	for _, name := range []string{list, heroSchema, index} {
		for _, s := range ask[[]protocol.DocumentSymbol](e, "textDocument/documentSymbol", e.at(name, 0)) {
			got = append(got, fmt.Sprint(s.Name, len(s.Children)))
		}
	}
	same(t, got, "badge0", "wide0", "heading0", "wide0", "text0", "tint0", "heading0", "item0", "tone0", "top1", "old1")
	got = nil
	for _, s := range ask[[]protocol.SymbolInformation](e, "workspace/symbol", object{"query": "tone"}) {
		got = append(got, e.show(s.Location))
	}
	for _, f := range ask[[]protocol.FoldingRange](e, "textDocument/foldingRange", e.at(card, 0)) {
		got = append(got, fmt.Sprint(f))
	}
	for _, l := range ask[[]protocol.Marked](e, "textDocument/documentLink", e.at(hero, 0)) {
		got = append(got, e.name(l.Target))
	}
	for _, part := range []string{"{% el‸se", "</‸a>", "in pro‸duct"} {
		marks := ""
		for _, m := range ask[[]protocol.Marked](e, "textDocument/documentHighlight", e.on(card, part)) {
			marks += strings.TrimPrefix(e.show(protocol.Location{URI: e.uri(card), Range: m.Range}), card)
		}
		got = append(got, marks)
	}
	same(t, got, heroSchema+":7:tone", hero+":1:", "{0 3 comment}", "{5 8 }", "{6 7 }", "{9 10 }", card,
		":6:if:10:else:12:endif", ":9:a:7:a", ":3:product:6:product:7:product:8:product:11:product")
}
