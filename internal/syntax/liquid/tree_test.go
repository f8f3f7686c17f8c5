package liquid

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func typeName(n Node) string { return strings.TrimPrefix(fmt.Sprintf("%T", n), "*liquid.") }

// outline writes a node with what it holds, or else with its text.
func outline(text string, n Node) string {
	var inner []string
	Inspect(n, func(child Node) bool {
		if child != n {
			inner = append(inner, outline(text, child))
		}
		return child == n
	})
	if inner == nil {
		return typeName(n) + "<" + n.Bounds().Of(text) + ">"
	}
	return typeName(n) + "(" + strings.Join(inner, " ") + ")"
}

func TestTree(t *testing.T) {
	for text, want := range map[string]string{
		"{{ a[b].c | f: 1, k: 'd' | g }}":                             "Output(Filtered(Variable(Variable<b>) Filter(Name<f> Argument(Number<1>) Argument(Name<k> String<'d'>)) Filter(Name<g>)))",
		"{% assign a = (1..n) %}":                                     "Assign(Name<a> Filtered(Range(Number<1> Variable<n>)))",
		"{% if a > 1 or nil %}b{% elsif c %}{% else %}d{% endif %}":   "If(Condition(Comparison(Variable<a> Number<1>) Comparison(Literal<nil>)) Text<b> Branch(Condition(Comparison(Variable<c>))) Branch(Text<d>))",
		"{% case a %}{% when 1, 2 %}b{% endcase %}":                   "Case(Variable<a> Branch(Number<1> Number<2> Text<b>))",
		"{% for a in b offset: continue %}{% break %}{% endfor %}":    "For(Name<a> Variable<b> Argument(Name<offset> Literal<continue>) Jump<{% break %}>)",
		"{% tablerow a in b cols: 2 %}{% endtablerow %}":              "TableRow(Name<a> Variable<b> Argument(Name<cols> Number<2>))",
		"{% capture a %}{% increment b %}{% endcapture %}":            "Capture(Name<a> Counter(Name<b>))",
		"{% ifchanged %}{% cycle a: 1, 2 %}{% endifchanged %}":        "IfChanged(Cycle(Variable<a> Number<1> Number<2>))",
		"{% render 'a' for b as c, d: 1 %}":                           "Render(String<'a'> Variable<b> Name<c> Argument(Name<d> Number<1>))",
		"{% liquid\n # a\n echo b\n%}":                                "Liquid(Space<\n > Comment<# a> Space<\n > Output(Filtered(Variable<b>)) Space<\n>)",
		"{% form 'a', b, c: 1 %}{% layout none %}{% endform %}":       "Form(String<'a'> Argument(Variable<b>) Argument(Name<c> Number<1>) Layout(Literal<none>))",
		"{% paginate a by 2 %}{% section 'b' %}{% endpaginate %}":     "Paginate(Variable<a> Number<2> Section(String<'b'>))",
		"{% content_for 'blocks', closest.product: a %}":              "ContentFor(String<'blocks'> Argument(Name<closest.product> Variable<a>))",
		"{% block 'a', b: [1, c] %}{% endblock %}":                    "Block(String<'a'> Argument(Name<b> Array(Number<1> Variable<c>)))",
		"{% partial 'a' %}{% style %}b{% endstyle %}{% endpartial %}": "Partial(String<'a'> Style(Text<b>))",
		"{% iff a %}b{% endif %}":                                     "If(Condition(Comparison(Variable<a>)) Text<b>)",
	} {
		if got := outline(text, checkFile(t, text).Nodes[0]); got != want {
			t.Errorf("%q\ngot  %s\nwant %s", text, got, want)
		}
	}
}

// Shopify's own parser renders each pair alike.
func TestTreeHoldsTheLaxReading(t *testing.T) {
	for text, want := range map[string]string{
		"{{ a b | f 1 | g: 2 3, k : 'x'y, data-k:4, data-j: 5 }}": "a | f | g: 2, k: 'x', data-k: 4, data-j",
		"{{ a+b.c[d e]!f }}":                        "a.b.c.d",
		"{{ [ 'a' ].b | f: 1 }}":                    "self['a'].b | f: 1",
		"{{ 'a|b'c | f: 'd }}":                      "'a|b' | f | d",
		"{% assign x (a.b) = 1.2.3 %}":              "(a.b) = 1.2.3",
		"{% if a==b && c or d contains 'e' f %}":    "a.b or d contains 'e'",
		"{% for a in (1..b) reversed x limit:2 %}":  "a in (1..b) reversed limit: 2",
		"{% cycle a:b: 1 2, 'c,d' %}":               "a.b: 1, c, d",
		"{% cycle 'a':b: 1, 2 %}":                   "'a': b, 2",
		"{% render 'a' for b as c; d: 'e f' | g %}": "'a' for b as c, d: 'e f'",
		"{% include a|b with c %}":                  "a",
		"{% case a %}{% when 1 or 2 3, 4 %}":        "1, 2",
	} {
		var got []string
		for n := range Parse(text).Tags() {
			if n.Head().Lax {
				got = append(got, spell(n))
			}
		}
		if !slices.Equal(got, []string{want}) {
			t.Errorf("%s\ngot  %q\nwant %q", text, got, want)
		}
	}
}

func TestTags(t *testing.T) {
	const text = "{{- a }}{{ b -}}{% raw %}{{ no }}{% endraw %}{%- liquid\n if c \n else\n endif -%}{%assign d = 'e' %}"
	var got []string
	for n := range Parse(text).Tags() {
		h := n.Head()
		got = append(got, fmt.Sprintf("%s:%.1s:%v,%v,%v", h.NameSpan.Of(text), h.Markup.Of(text), h.TrimLeft, h.TrimRight, h.Line))
	}
	want := []string{
		":a:true,false,false", ":b:false,true,false", "raw::false,false,false", "liquid:i:true,true,false",
		"if:c:false,false,true", "else::false,false,true", "assign:d:false,false,false",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestWithinLeavesOutTheBody(t *testing.T) {
	var got []string
	for n := range Within(Parse("{% if a['b'].c[0] == 'd' %}{{ 'e' }}{% elsif 'f' %}{% endif %}").Nodes[0]) {
		switch n := n.(type) {
		case *String:
			got = append(got, n.Value)
		case *Variable:
			for _, l := range n.Lookups {
				got = append(got, fmt.Sprint(l.Key()))
			}
		}
	}
	if want := []string{"btrue", "ctrue", "false", "b", "d"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAppendingToAListLeavesOthersAlone(t *testing.T) {
	f := Parse("{{ a | f }}{{ b | g }}")
	first, second := f.Nodes[0].(*Output).Value, f.Nodes[1].(*Output).Value
	if first.Filters = append(first.Filters, Filter{}); second.Filters[0].Name.Text != "g" {
		t.Errorf("got %+v", second.Filters)
	}
}

func TestIteratorsStop(t *testing.T) {
	f, count := Parse("{% if a or b %}{{ c }}{% endif %}{{ d }}"), 0
	for range f.All() {
		count++
		break
	}
	for range f.Tags() {
		count++
		break
	}
	for range Within(f.Nodes[0]) {
		count++
		break
	}
	if count != 3 {
		t.Errorf("got %d", count)
	}
}

func TestAt(t *testing.T) {
	for marked, want := range map[string]string{ // ‸ is the cursor
		"{{ a }}‸b":             "Text<b>",
		"{{ a.b‸ | f }}":        "Output Filtered Variable<a.b>",
		"{{ a[b‸] }}":           "Output Filtered Variable Variable<b>",
		"{{ a | f‸ }}":          "Output Filtered Filter Name<f>",
		"{{ a | f: k: b.‸ }}":   "Output Filtered Filter Argument Variable<b.>",
		"{{ section.settings.‸": "Output Filtered Variable<section.settings.>",
		"{% for a in b %}{{ section.settings.‸\nSome text {% endfor %}": "For Output Filtered Variable<section.settings.>",
		"{% if a %}<b>{{ section.settings.‸</b>{% endif %}":             "If Output Filtered Variable<section.settings.>",
		"{{ section.settings.‸\n<p>{{ a }}</p>":                         "Output Filtered Variable<section.settings.>",
		"{% if a %}{% else %}{{ b | ‸{% endif %}":                       "If Branch Output<{{ b | >",
		"{% if a %}{% render 'a', ‸\n<p>{{ b }}</p>{% endif %}":         "If Render<{% render 'a', \n>",
		"{% if a %}{% render 'a',\n  b: c.‸\n{% endif %}":               "If Render Argument Variable<c.>",
		"{% render 'ca‸ %}":                                             "Render String<'ca>",
		"{% form 'a', id: b.‸ %}":                                       "Form Argument Variable<b.>",
		"{% if a and b.‸ and %}{% endif %}":                             "If Condition Comparison Variable<b. and>",
		"{% liquid\nfor a in b\n  render 'c', ‸\nendfor\n%}":            "Liquid For Render<render 'c', >",
		"{% liquid\nassign a = 1\nif a.‸\n<p>{% if b %}{% endif %}":     "Liquid If Condition Comparison Variable<a.>",
		"{% doc %}\n@param {string} na‸me\n{% enddoc %}":                "Doc Param Name<name>",
		"{{ a\n  | f‸\n<p>":                                             "Output Filtered Filter Name<f>",
		"{% if a %}‸":                                                   "If<{% if a %}>",
	} {
		text := unmark(marked)
		chain := checkFile(t, text).At(strings.Index(marked, "‸"))
		var names []string
		for _, n := range chain {
			names = append(names, typeName(n))
		}
		if got := strings.Join(names, " ") + "<" + chain[len(chain)-1].Bounds().Of(text) + ">"; got != want {
			t.Errorf("%q\ngot  %q\nwant %q", marked, got, want)
		}
	}
}

func TestLiquidDoc(t *testing.T) {
	eachLineEnd(t, "doc", `{% doc %}
  Shows a card. Ask me@example.com.

  @param {product} item - What to
    show
  @param { string[] } [tags]
  @param plain Some text
  @todo more
  @param
  @example
  @media print {}
  {% render 'card' %}
  @prompt Make a card
{% enddoc %}{% doc %} Old
@description New {% enddoc %}`, func(t *testing.T, text string) {
		nodes := checkFile(t, text).Nodes
		doc := nodes[0].(*Doc)
		var got []string
		for _, s := range slices.Concat([]Span{doc.Description, nodes[1].(*Doc).Description}, doc.Examples, doc.Prompts) {
			got = append(got, oneLine(s.Of(text)))
		}
		for _, p := range doc.Params {
			got = append(got, fmt.Sprintf("%s|%s|%v|%s", p.Type.Text, p.Name.Text, p.Optional, oneLine(p.Description.Of(text))))
		}
		want := []string{
			"Shows a card. Ask me@example.com.", "New", "@media print {} {% render 'card' %}", "Make a card",
			"product|item|false|What to show", "string[]|tags|true|", "|plain|false|Some text", "||false|",
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q", got)
		}
	})
}
