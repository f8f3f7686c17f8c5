package check_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/theme/check"
)

// expectOfHTML compares the codes of the HTML checks' findings, with their files if there are several.
func expectOfHTML(t *testing.T, files treetest.Model, want string) {
	t.Helper()
	all := check.All()
	mine := all[slices.Index(all, check.ByCode("html-syntax")) : slices.Index(all, check.ByCode("script-size"))+1]
	var got []string
	for _, d := range checked(t, files) {
		if slices.Contains(mine, check.ByCode(d.Code)) {
			if len(files) > 1 {
				got = append(got, d.File)
			}
			got = append(got, d.Code)
		}
	}
	if slices.Sort(got); strings.Join(got, " ") != want {
		t.Errorf("%v\ngot  %v\nwant %s", files, got, want)
	}
}

func TestHTMLMistakes(t *testing.T) {
	for text, want := range map[string]string{
		`</div><img>`:                                                              "html-syntax image-size",
		`{% if a %}<div>`:                                                          "",
		`<img width="1" />`:                                                        "image-size",
		`<img {{ sizes }}>`:                                                        "",
		`<!-- <img> {{ 'a' | script_tag }} -->`:                                    "",
		`<img {{ block.shopify_attributes }}>`:                                     "image-size",
		`<img WIDTH=1 {% if a %}height="1"{% endif %}>`:                            "",
		`<script src="{{ a }}" type="text/javascript"></script>`:                   "blocking-script",
		`<script src="{{ a }}" type="module"></script><script>a</script>`:          "",
		`<script src="{{ a }}" {% if a %}async{% endif %}></script>`:               "",
		"{% liquid\necho a | script_tag %}":                                        "blocking-script",
		`<link rel="preconnect" href="https://fonts.example.com">`:                 "",
		`<link rel="preload" as="image" fetchpriority="high" href="{{ a }}">`:      "",
		`<link rel="preload" as="image" href="{{ a }}">`:                           "manual-preload",
		`<link rel="canonical" href="https://example.com">`:                        "",
		`<link rel="stylesheet" href="//example.com/{{ a }}">`:                     "remote-asset",
		`<source src="images/a.mp4">`:                                              "remote-asset",
		`<source src="{{ 'https://cdn.shopify.com.example.com/a' }}">`:             "remote-asset",
		`<source src="//cdn.shopify.com/a"><source src="data:a"><source src="">`:   "",
		`<source src="https://{{ shop.domain }}/a"><source src="/cdn/shop/a">`:     "",
		`{{ 'a.css' | stylesheet_tag }}`:                                           "remote-asset",
		`{{ '//example.com/' | append: a | img_tag }}`:                             "remote-asset",
		`{{ product.featured_image | image_tag }}`:                                 "remote-asset",
		`{{ a | image_tag }}{{ 'a.css' | asset_url | stylesheet_tag }}`:            "",
		`<a href="/"></a><form action="/cart/add?a"></form>`:                       "hardcoded-route hardcoded-route",
		`<a href="/collections/{{ a }}"></a>{{ 'a' | link_to: '/search' }}`:        "hardcoded-route hardcoded-route",
		`<a href="/cartoons"></a><a href="/{{ a }}"></a>{{ 'a' | link_to }}`:       "",
		`<img class="lazyload" data-sizes="a" src="" loading="lazy" width height>`: "",
		`<p class="a{% if b %} lazyload{% endif %}"><p class="lazyloaded">`:        "lazysizes-background",
	} {
		expectOfHTML(t, treetest.Model{"snippets/note.liquid": text}, want)
	}
	expectOfHTML(t, treetest.Model{"assets/a.js.liquid": "a = '<div><img>'"}, "")
	expectOfHTML(t, treetest.Model{"locales/en.default.json": `{"a": "<a href=\"{{ b }}\">c<br></a>", "d": "1 < 2 > 0"}`}, "")
}

func TestClassesAreInScope(t *testing.T) {
	const (
		note, outside = "snippets/note.liquid", "class-out-of-scope snippets/note.liquid"
		use, sheet    = `<p class="a ribbon">`, "{% stylesheet %}.b, .c .ribbon:hover , .d { top: 0 }{% endstylesheet %}"
		badge         = "snippets/badge.liquid"
	)
	for _, c := range []struct {
		files treetest.Model
		want  string
	}{
		{treetest.Model{note: use, badge: sheet}, outside},
		{treetest.Model{note: use, badge: sheet, "assets/a.css": ".ribbon > b { top: 0 }"}, ""},
		{treetest.Model{note: use + sheet, badge: sheet}, ""},
		{treetest.Model{note: use + "<style>.ribbon {}</style>", badge: sheet}, ""},
		{treetest.Model{note: `<p class="ribbon{{ a }} {{ a }}ribbon c">`, badge: sheet}, ""},
		{treetest.Model{note: use, badge: sheet, "assets/a.css": "@media print { .ribbon { top: 0 } }"}, ""},
		{treetest.Model{note: use, badge: sheet, "assets/a.css": "/* .ribbon {} */ a { b: '.ribbon {'; c: d.ribbon }"}, outside},
		{treetest.Model{note: use + "{% render 'badge' %}", badge: sheet}, ""},
		{treetest.Model{note: use, badge: sheet, "sections/a.liquid": "{% render 'note' %}{% render 'badge' %}"}, ""},
		{treetest.Model{note: use, "src/components/a/a.liquid": "a", "src/components/a/a.css": ".ribbon { top: 0 }"}, outside},
		{treetest.Model{badge: sheet, "src/components/a/a.liquid": use, "src/components/a/a.css": "@import '@/b.css';", "src/b.css": ".ribbon { top: 0 }"}, ""},
		{treetest.Model{"src/components/b/b.liquid": use, "src/components/a/a.liquid": "{% render '@/components/b' %}", "src/components/a/a.css": ".ribbon { top: 0 }"}, ""},
	} {
		expectOfHTML(t, c.files, c.want)
	}
}
