package liquid

import (
	"slices"
	"strings"
	"testing"
)

// In referenceCases, «» surround each reference's Span, and ‸
// stands at each BindAt.
var referenceCases = map[string]string{
	"unclosed tag":           `{% render '«a»' %}{% render 'b' {% c`,
	"unclosed output":        `{{ a } {{ '}' }}{{ a {% render '«b»' %} }}`,
	"unclosed raw":           `{% raw %}{% render 'a' %}{% endraw`,
	"unclosed comment line":  "{% liquid\n comment\n render 'a'\n%}{% endcomment %}{% render '«b»' %}",
	"prefixed comment line":  "{% liquid\n liquid comment\n render '«a»'\n%}",
	"raw line":               "{% liquid\n raw\n render 'a'\n endraw\n render '«b»'\n%}",
	"junk in a static block": `{% content_for 'block' ; id: 'a' | f, type: '«b»' %}`,
	"empty":                  ``,
	"plain braces":           `a { b } %} }} {`,
	"both quotes":            `{% render '«a»' %}{% render "«it's»" %}`,
	"no spaces":              `{%render'«a»'%}{%-render"«b»"-%}`,
	"several lines":          "{%-\n\trender\n'«a»',\n  k: 1\n-%}",
	"multibyte text":         `é {% render '«ü»' %}`,
	"empty name":             `{% render '«»' %}`,
	"newline in a string":    "{% render '«a»', k: 'x\ny' %}",
	"other tags":             `{% renders 'a' %}{% partial 'b' %}{% endpartial %}{% echo "render 'c'" %}`,
	"no name":                `{% render %}{% content_for %}{% content_for 'block', id: 'a' %}`,
	"tag end inside quotes":  `{% assign a = '%}{% render '«b»' %}' %}{% render 'c%}' %}`,
	"tag opener in a tag":    `{% assign a = "{% render 'b'" %}`,
	"output":                 `{{ "render 'a'" }}{{}}{{ {{ b }}}{% render '«c»' %}`,
	"expressions":            `{% render «block» %}{% include «a['b c'].d», k: 'v' %}{% layout «x»-%}`,
	"layout none":            `{% layout none %}{% layout '«none»' %}`,
	"style":                  `{% style %}a{b:{% render '«c»' %}}{% endstyle %}`,

	"comment":                 `{% comment %}{% render 'a' %}{% endcomment %}{% render '«b»' %}`,
	"nested comment":          `{% comment %}{% comment x %}{% endcomment %}{% render 'a' %}{%- endcomment -%}{% render '«b»' %}`,
	"raw hides endcomment":    `{% comment %}{% raw %}{% endcomment %}{% endraw %}{% render 'a' %}{% endcomment %}{% render '«b»' %}`,
	"swallowed endcomment":    `{% comment %}{{ {% endcomment %}{% {% endcomment %}{% render 'a' %}{% endcomment %}{% render '«b»' %}`,
	"mistakes in a comment":   `{% comment %}{{ a }{% doc %}{% schema %}{% endcomment %}{% render '«b»' %}`,
	"raw does not nest":       `{% raw %}{% raw %}{% render 'a' %}{% endraw %}{% render '«b»' %}`,
	"dangling in raw":         `{% raw %}{{ {% endraw %}{% raw %}{% {% endraw %}{% raw -%}{{% endraw x %}{% render '«b»' %}`,
	"last tag closes raw":     `{% raw %}{% endraw {% a %}{% endraws %}{% render 'a' %}{% endraw {% # %}{% render '«b»' %}`,
	"doc":                     `{% doc %}{% render 'a' %}{% comment %}{{ {% enddoc %}{% render '«b»' %}`,
	"inline comment":          "{% # render 'a'\n\n  # b\n-%}{%#{% render 'c' %}{% render '«d»' %}",
	"inline comment, wrapped": "{% #\n text %}",
	"bodies":                  `{% schema %}{% render 'a' %}{% endschema %}{% javascript %}{% render 'b' %}{% endjavascript %}`,

	"liquid":                 "{% liquid\n  if a\n    render '«a»'\n\n  endif\n  section '«b»'-%}",
	"liquid, first line":     "{% liquid render '«a»' %}{% liquid %}",
	"liquid prefix":          "{% liquid liquid liquid render '«a»'\nliquid\nliquid # render 'b'\n%}",
	"liquid hash":            "{% liquid\n# render 'a'\nrender '«b»', k: '#'\n#comment\n%}",
	"liquid comment":         "{% liquid comment\ncomment\nendcomment\nrender 'a'\n- b\nendcomment\nrender '«c»'\n%}",
	"liquid ends in a hash":  "{% liquid\n# %}\nrender 'a'\n{% render '«b»' %}",
	"liquid no continuation": "{% liquid\nrender '«a»'\nwith b\n%}",

	"with and for":             `{% render '«a»' with b‸ %}{% include '«a»' for b.c?‸, k: 1 %}{% render '«a»' with -1.5‸-%}`,
	"ranges":                   `{% render '«a»' for (1..n)‸ %}{% render '«a»' for ( a[0] .. b.size )‸ k: 1 %}`,
	"lookups":                  `{% render '«a»' with a[0].b‸ %}{% render '«a»' with a['k ] as b'][c[ 1 ]] . d‸ %}`,
	"string value":             `{% render '«a»' with 'x as y'‸%}`,
	"filter":                   `{% render '«a»' with b‸ | c %}`,
	"as":                       `{% render '«a»' with b as c %}{% render '«a»' for (1..2) as c, k: 1 %}{% render '«a»' with 'b'as c %}`,
	"keywords as keys":         `{% render '«a»' with: 1 %}{% render '«a»' for : x %}{% render '«a»', for: x, with: y %}`,
	"as as a key":              `{% render '«a»' with b‸ as: c %}{% render '«a»' with b‸, as: c %}{% render '«a»' with b‸ aside: c %}`,
	"keyword as a value":       `{% render '«a»' with as‸ %}{% render '«a»' k: with %}`,
	"keyword prefixes":         `{% render '«a»' format: 1 %}{% render '«a»' with-tax: 1 %}{% render '«a»' without x %}`,
	"with, then a key":         `{% render '«a»' with product: p %}{% render '«a»' with product:p %}`,
	"with, then a spaced key":  `{% render '«a»' with product : p %}`,
	"a word touches the value": `{% render '«a»' with 'b'k: 1 %}`,
	"with on a line":           "{% liquid\nrender '«a»' with b‸\nrender '«a»' for c‸ \n%}",
	"with in a section":        `{% section '«a»' with b %}`,

	"static block":        "{% content_for 'block',\n id: 'type: \"x\"'\n type : \"«a»\" %}",
	"similar keys":        `{% content_for "block", closest.type: 'x', data-type: 'y', type: '«a»', k: type, subtype: 'z' %}`,
	"static block, line":  "{% liquid\ncontent_for 'block', type: '«a»', id: 'b'\n%}",
	"another content_for": `{% content_for 'blocks', type: 'a' %}{% content_for block, type: 'a' %}`,
}

var unmark = strings.NewReplacer("«", "", "»", "", "‸", "").Replace

// eachLineEnd runs check on a template with LF and again with CRLF.
func eachLineEnd(t *testing.T, name, marked string, check func(t *testing.T, marked string)) {
	t.Run(name+"/LF", func(t *testing.T) { check(t, marked) })
	t.Run(name+"/CRLF", func(t *testing.T) { check(t, strings.ReplaceAll(marked, "\n", "\r\n")) })
}

func insert(offset int, text string) Edit { return Edit{Span{offset, offset}, text} }

func TestReferencePlaces(t *testing.T) {
	for name, marked := range referenceCases {
		eachLineEnd(t, name, marked, func(t *testing.T, want string) {
			text := unmark(want)
			var marks []Edit
			for _, r := range Parse(text).References() {
				marks = append(marks, Edit{r.Span, "«" + r.Name + "»"})
				if r.BindAt != 0 {
					marks = append(marks, insert(r.BindAt, "‸"))
				}
			}
			if got := Apply(text, marks); got != want {
				t.Errorf("got  %q\nwant %q", got, want)
			}
		})
	}
}

func TestReferenceFields(t *testing.T) {
	for text, want := range map[string]Reference{
		`{% render 'a' with b %}`:                       {"render", "snippets", "a", Span{11, 12}, false, 20, "", nil},
		`{% include a.b for c %}`:                       {"include", "snippets", "a.b", Span{11, 14}, true, 20, "", nil},
		`{% section 'a', k: 1 %}`:                       {"section", "sections", "a", Span{12, 13}, false, 0, "", nil},
		`{% sections 'a' %}`:                            {"sections", "sections", "a", Span{13, 14}, false, 0, "", nil},
		`{% layout 'a' %}`:                              {"layout", "layout", "a", Span{11, 12}, false, 0, "", nil},
		`{% block '_a', id: 'b' %}{% endblock %}`:       {"block", "blocks", "_a", Span{10, 12}, false, 0, "", nil},
		`{% content_for 'block', type: 'a', id: 'b' %}`: {"content_for", "blocks", "a", Span{31, 32}, false, 0, "b", nil},
		`{% content_for 'block', id: 'b', type: 'a' %}`: {"content_for", "blocks", "a", Span{40, 41}, false, 0, "b", nil},
		`{% content_for 'block', type: a, id: b %}`:     {"content_for", "blocks", "a", Span{30, 31}, true, 0, "", nil},
	} {
		f := Parse(text)
		want.Node = f.Nodes[0].(Tagged)
		if got := f.References(); !slices.Equal(got, []Reference{want}) {
			t.Errorf("%s\ngot  %+v\nwant %+v", text, got, want)
		}
	}
}

func TestThemeBlocks(t *testing.T) {
	for text, want := range map[string]bool{
		`{% content_for 'blocks' %}{% content_for 'block', type: 'a' %}`: true,
		`{% liquid content_for "blocks", closest.product: p %}`:          true,
		`{% content_for blocks %}`:                                       false,
		`{% comment %}{% content_for 'blocks' %}{% endcomment %}`:        false,
	} {
		if got := Parse(text).Outline().ThemeBlocks; got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestBodies(t *testing.T) {
	const schema = `{% schema %}{}{% endschema %}`
	type body struct {
		tag, whole, content, markup string
		nested                      bool
	}
	top, nested := body{"schema", schema, "{}", "", false}, body{"schema", schema, "{}", "", true}
	const scss = "{%- stylesheet 'scss' -%}\r\na{}\r\n{%-endstylesheet-%}"
	cases := map[string][]body{
		"a" + schema + "b" + scss:                     {top, {"stylesheet", scss, "\r\na{}\r\n", "'scss'", false}},
		"{% if a %}{% if b %}{% endif %}" + schema:    {nested},
		"{% endif %}{% if a %}" + schema:              {nested},
		"{% liquid if a\nendif %}" + schema:           {top},
		"{% schema %}{}":                              nil,
		"{% raw %}{% if a %}{% endraw %}" + schema:    {top},
		"{% comment %}" + schema + "{% endcomment %}": nil,
		"{% doc %}" + schema + "{% enddoc %}":         nil,
		"{% liquid schema\n{}\nendschema%}":           {{"schema", "schema\n{}\nendschema", "\n{}\n", "", true}},
	}
	for name := range strings.FieldsSeq("if unless case for tablerow capture ifchanged form paginate style block partial") {
		cases["{% "+name+" a %}"+schema+"{% end"+name+" %}"+schema] = []body{nested, top}
	}
	for _, content := range []string{"", "{", "{{", "{%", "{{{", "{%}", "'{{ a }'", "{% {{ ", "{% raw %}", "{% endschema %}"} {
		text := "{% javascript %}" + content + "{% endjavascript %}"
		cases[text+schema] = []body{{"javascript", text, content, "", false}, top}
	}
	for text, want := range cases {
		var got []body
		for _, b := range Parse(text).Bodies() {
			got = append(got, body{b.Tag, b.Span.Of(text), b.Content.Of(text), b.Markup, b.Nested})
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q\ngot  %+v\nwant %+v", text, got, want)
		}
	}
}
