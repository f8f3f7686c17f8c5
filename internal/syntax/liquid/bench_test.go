package liquid

import (
	"fmt"
	"strings"
	"testing"
)

// A shape is a template that grows by repeating its middle.
type shape struct{ name, start, middle, end string }

func (s shape) text(size int) string {
	return s.start + strings.Repeat(s.middle, size/len(s.middle)) + s.end
}

var shapes = []shape{
	{"ordinary", "", "<div class=\"card\">\n  {% if a %}{{ a.title | escape }}{% endif %}\n  {% render 'price', product: a %}\n</div>\n", ""},
	{"open-outputs", "", "{{ ", ""},
	{"half-closed-outputs", "", "{{ a }", ""},
	{"open-tags", "", "{% ", ""},
	{"open-both", "", "{{ {% ", "%}"},
	{"nested-comments", "", "{% comment %}", ""},
	{"open-schemas", "", "{% schema %}", ""},
	{"nested-docs", "", "{% doc %}", ""},
	{"dangling-in-raw", "{% raw %}", "{%  ", "%}"},
	{"blank-comment-lines", "{% # a", "\n", "%}"},
	{"liquid-prefixes", "{% ", "liquid ", "%}"},
	{"liquid-comments", "{% liquid ", "comment\n", "%}"},
	{"open-brackets", "{% content_for 'block' ", "a[(", "%}"},
	{"spaces", "{% content_for 'block' a", " ", ", %}"},
}

// BenchmarkScan shows linear growth as the same MB/s at both sizes of a shape.
// Shapes that yield a result every few bytes also pay for collecting garbage.
func BenchmarkScan(b *testing.B) {
	for _, shape := range shapes {
		for _, kib := range []int{64, 1024} {
			b.Run(fmt.Sprintf("%s/%dKiB", shape.name, kib), func(b *testing.B) {
				text := shape.text(kib << 10)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					Scan(text)
				}
			})
		}
	}
}
