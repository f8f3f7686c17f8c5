package html_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/syntax/html"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// In these texts "!" goes before a certain problem, and "?" before a conditional one.
var marked = []string{
	`<DIV><br><input a=b/><p>a < b, i<n; 3<4</div>`,
	`<ul><li>a<li><ul><li>b</ul></ul><table><tr><td>a<td>b</table>`,
	`<script>if (a<b) x = "</div>"</SCRIPT><textarea><b></textarea><title><i></title>`,
	`<svg><title>a</title><path d=""><g/><use></use></svg><div/>!<b>`,
	`<a title="a > b <i>" b='"' {{ x }} {% if a %}c="d"{% endif %}></a>`,
	`<{{ tag | default: 'p' }} a></{{ tag }}><h{{ n }}></h{{ n }}><div{{ attributes }}></div>`,
	`<{% if a %}a href="b"{% else %}div{% endif %}></{% if a %}a{% else %}div{% endif %}>`,
	`<a {% if a %}b="c">{% else %}>{% endif %}</a><b c="{% if a %}d"{% else %}"{% endif %}></b>`,
	`{% if a %}<div>{% endif %}<b></b>{% if a %}</div>{% endif %}`,
	`{% if a %}<a><div>{% elsif b %}<div>{% else %}<div>{% endif %}</div>{% if a %}</a>{% endif %}`,
	`{% if a %}<a>{% else %}<b>{% endif %}{% if a %}</a>{% else %}</b>{% endif %}`,
	`{% if a %}<div>{% endif %}{% unless a %}<div>{% endunless %}</div>`,
	`{% case a %}{% when 1 %}<div>{% when 2 %}<div>{% endcase %}</div>`,
	`<div>{% if a %}</div>{% endif %}{% unless a %}</div>{% endunless %}`,
	`<div><ul>{% for a in b %}{% if c %}</ul></div><div><ul>{% endif %}{% endfor %}</ul></div>`,
	`<div>{% if a %}</div>{% endif %}{% if a %}<div>{% endif %}</div>`,
	`{% for a in b %}{% unless forloop.first %}</ul>{% endunless %}<ul>{% endfor %}</ul>`,
	`{% if a %}</div>{% endif %}{% if a %}<div>{% endif %}`,
	`{% for a in b %}{% if c %}<b>{% endif %}{% assign c = a %}{% unless c %}</b>{% endunless %}{% endfor %}`,
	`{% capture a %}<div>{% endcapture %}{{ a }}</div>{% capture b %}i<n {% endcapture %}`,
	`{{ a | replace: '.', '<sup>' }}</sup>{{ '<b></b>' }}!</b>`,
	`{% raw %}{{#if}}<a>{{/if}}{% endraw %}<script>{% raw %}</script>{% endraw %}{% comment %}<a>{% endcomment %}`,
	"{% liquid\n# ends the <div>\necho '<b>'\n%}</b>!</div>",
	`!<div>`,
	`<b></b>!</div><div></div>`,
	`!</div>!<div>`,
	`<div><span>!</div><b>!</i></b>`,
	`<b><i>!</b></i>`,
	`{% form 'a' %}!<div>{% endform %}`,
	`{% if a %}<div><span>!</div>{% endif %}`,
	`{% if a %}!<div>{% else %}<div>{% endif %}`,
	`{% if a %}?<div>{% endif %}`,
	`{% for a in b %}?<div>{% endfor %}`,
	`{% if a %}?</div>{% endif %}`,
	`{% if a %}?<div>{% endif %}</div>`,
	`<div>{% if a %}?<div>{% endif %}</div>`,
	`<div>{% if a %}?</div>{% endif %}`,
	`<div>{% if a %}?</div>{% endif %}</div>`,
	`{% if a %}?<div>{% endif %}{% unless a %}</div>{% endunless %}`,
	`<hr>?</hr><a b="c"?"></a>`,
	`!<div a="b" <i></i></div>`,
	`<div>!<a b`,
	`<div><a !b="c></a></div>`,
	`<div>!<script></div>`,
}

func TestProblemsAreWhereTheMarksAre(t *testing.T) {
	for _, want := range marked {
		text := strings.NewReplacer("!", "", "?", "").Replace(want)
		var marks []liquid.Edit
		for _, p := range html.Parse(liquid.Parse(text)).Problems {
			marks = append(marks, liquid.Edit{Span: liquid.Span{Start: p.Start, End: p.Start}, Text: map[bool]string{false: "!", true: "?"}[p.Conditional]})
		}
		if got := liquid.Apply(text, marks); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestTagsHaveTheirAttributesAndPartners(t *testing.T) {
	const text = `<!doctype html><!-- <a> --><!--><A Href="/a/{{ b }}" c = d {% if e %}f{% endif %}{% if g %}h{% endif %} data-{{ i }}='j' {{ k }}>` +
		`{% if l %}<b>{% else %}<b m>{% endif %}</b></a><!-- `
	doc := html.Parse(liquid.Parse(text))
	var got []string
	for _, tag := range doc.Tags {
		line := tag.Name
		for _, a := range tag.Attributes {
			line += fmt.Sprintf(" %s=%s", a.Name, a.Text(text))
		}
		got = append(got, line+" "+tag.Partner.Of(text)[:3])
	}
	if got, want := strings.Join(got, ", "), "a href=/a/{} c=d f= h= data-{}=j {}= </a, b </b, b m= </b, b <b>, a <A "; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if len(doc.Comments) != 2 || doc.Comments[0].Of(text) != "<!-- <a> -->" || len(doc.Problems) != 1 || text[doc.Problems[0].Start:] != "<!-- " {
		t.Errorf("comments %v, problems %v", doc.Comments, doc.Problems)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range marked {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		doc, last := html.Parse(liquid.Parse(text)), -1
		for _, tag := range doc.Tags {
			if tag.Start <= last || tag.Of(text)[0] != '<' || tag.NameSpan.Start > tag.NameSpan.End {
				t.Fatalf("misplaced tag %+v", tag)
			}
			if last = tag.Start; tag.Partner != nil && (tag.Partner.Name != tag.Name || tag.Partner.Closing == tag.Closing) {
				t.Fatalf("%+v has the partner %+v", tag, tag.Partner)
			}
			for _, a := range tag.Attributes {
				if a.Of(text) == "" || len(a.Text(text)) > 2*len(text) {
					t.Fatalf("misplaced attribute %+v", a)
				}
			}
		}
		for _, p := range doc.Problems {
			if p.Of(text) == "" || p.Message == "" || p.Hint == "" {
				t.Fatalf("incomplete problem %+v", p)
			}
		}
	})
}

// BenchmarkParse shows that the time per byte stays level as a text grows.
func BenchmarkParse(b *testing.B) {
	for i, piece := range []string{`<a b="c {{ d }}">e</a>`, `<a></b>`, `{% if a %}<a>{% endif %}<b></b>`, `<a>{% if a %}</a>{% endif %}<i>`} {
		for _, n := range []int{1000, 30000} {
			file := liquid.Parse(strings.Repeat(piece, n))
			b.Run(fmt.Sprint(i, "x", n), func(b *testing.B) {
				for b.SetBytes(int64(len(file.Text))); b.Loop(); {
					html.Parse(file)
				}
			})
		}
	}
}
