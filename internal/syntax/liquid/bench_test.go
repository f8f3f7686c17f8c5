package liquid

import (
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// sample is a valid section with the usual mix of HTML and Liquid.
const sample = `{% doc %}
  Shows a grid of products.
  @param {collection} [source] - Where they come from
{% enddoc %}
{%- liquid
  # Settings win over arguments.
  assign source = section.settings.collection | default: source
  if source.products.size > 0 and section.settings.columns != blank
    assign width = 100 | divided_by: section.settings.columns
  endif
-%}
<section id="Grid-{{ section.id }}" class="product-grid page-width color-{{ section.settings.scheme }}">
  <h2 class="product-grid__title">{{ 'grid.title' | t: count: source.products_count | escape }}</h2>
  {% paginate source.products by 12 %}
    <ul class="product-grid__items list-unstyled" role="list" data-animate="fade-in">
      {%- for product in source.products limit: 12 -%}
        <li class="product-grid__item{% unless product.available %} is-sold-out{% endunless %}">
          {% render 'card', product: product, show_vendor: true, width: width %}
        </li>
      {%- else -%}
        <li class="product-grid__empty">{% content_for 'block', type: '_empty', id: 'empty' %}</li>
      {%- endfor -%}
    </ul>
  {% endpaginate %}
</section>
{% stylesheet %}
  .product-grid__items { display: grid; gap: var(--gap); grid-template-columns: repeat(4, 1fr); }
{% endstylesheet %}
{% schema %}
{ "name": "Grid", "settings": [{ "type": "collection", "id": "collection", "label": "Collection" }] }
{% endschema %}
`

// BenchmarkParse reads the Liquid files below the folder that SMELT_BENCH_THEME
// names, or else the sample.
func BenchmarkParse(b *testing.B) {
	texts := []string{strings.Repeat(sample, 8)}
	if dir := os.Getenv("SMELT_BENCH_THEME"); dir != "" {
		texts = nil
		theme := os.DirFS(dir)
		err := fs.WalkDir(theme, ".", func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".liquid") {
				return err
			}
			data, err := fs.ReadFile(theme, path)
			texts = append(texts, string(data))
			return err
		})
		if err != nil {
			b.Fatal(err)
		}
	}
	for way, read := range map[string]func(string){"parse": func(text string) { Parse(text).Outline() }, "skim": func(text string) { Skim(text) }} {
		b.Run(way, func(b *testing.B) {
			b.SetBytes(int64(len(strings.Join(texts, ""))))
			b.ReportAllocs()
			for b.Loop() {
				for _, text := range texts {
					read(text)
				}
			}
		})
	}
}

// A shape is a template that grows by repeating its middle.
type shape struct{ name, start, middle, end string }

func (s shape) text(size int) string {
	return s.start + strings.Repeat(s.middle, size/len(s.middle)) + s.end
}

var shapes = []shape{
	{"open-outputs", "", "{{ ", ""},
	{"half-closed-outputs", "", "{{ a }", ""},
	{"open-tags", "", "{% ", ""},
	{"open-both", "", "{{ {% ", "%}"},
	{"open-with-quotes", "", "'{% a '\n", "{% %}"},
	{"open-outputs-before-tag", "", "{{ a\n", "{% a %}"},
	{"nested-comments", "", "{% comment %}", ""},
	{"nested-docs", "", "{% doc %}", "{% enddoc %}"},
	{"nested-blocks", "", "{% if a %}", ""},
	{"stray-ends", strings.Repeat("{% if a %}", 99), "{% endfor %}", ""},
	{"branches", "{% if a %}", "{% else %}", "{% endif %}"},
	{"unknown-tags", "", "{% assgn %}", ""},
	{"dangling-in-raw", "{% raw %}", "{%  ", "%}"},
	{"blank-doc-lines", "{% doc %}", "\n", "{% enddoc %}"},
	{"blank-comment-lines", "{% # a", "\n", "b %}"},
	{"liquid-prefixes", "{% ", "liquid ", "%}"},
	{"liquid-comments", "{% liquid ", "comment\n", "%}"},
	{"open-brackets", "{% content_for 'block' ", "a[(", "%}"},
	{"dotted-names", "{% form 'a' ", "a.", "%}"},
	{"dotted-numbers", "{% form 'a' ", "a.1", "%}"},
	{"outputs-into-open-tag", "", "{{ ", "{% }}"},
	{"lax-brackets", "{{ ", "[", " }}"},
	{"lax-ranges", "{{ ", "(1..", ") }}"},
	{"lax-conditions", "{% if ", "a && b or ", "c %}{% endif %}"},
	{"lax-filters", "{{ a ", "| f: 1 2", " }}"},
	{"lax-arguments", "{{ a | f: ;", ", a-", " }}"},
	{"lax-pairs", "{% render 'a' ; ", "a-", " %}"},
	{"lax-cycle", "{% cycle ; ", " ", "; %}"},
	{"lax-tablerow", "{% tablerow ", "a in , ", "%}"},
	{"lax-assign", "{% assign ", "(a) ", "%}"},
	{"repairs", "", "{{ a;;; }}", ""},
}

// BenchmarkShapes shows linear growth as the same MB/s at both sizes of a shape.
func BenchmarkShapes(b *testing.B) {
	for _, shape := range shapes {
		for _, kib := range []int{32, 512} {
			b.Run(fmt.Sprintf("%s/%dKiB", shape.name, kib), func(b *testing.B) {
				text := shape.text(kib << 10)
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					Parse(text)
				}
			})
		}
	}
}
