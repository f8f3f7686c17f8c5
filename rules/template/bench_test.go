package template_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// BenchmarkPipeline loads templates of 2 KB from disk, renders and moves them,
// and commits them to an empty folder.
func BenchmarkPipeline(b *testing.B) {
	options := template.Options{"name": "orderLine", "fields": []string{"id", "sku", "price", "count", "note"}}
	for _, n := range []int{1_000, 10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			generate := rules.MergeWith(sources.Apply(sources.URL(writeTemplates(b, n)), template.Apply(options), rules.Move(".", "out")))
			b.ReportAllocs()
			for b.Loop() {
				dir := b.TempDir()
				report, err := tree.Run(b.Context(), sources.Dir(dir), generate, sinks.NewFileSystemSink(dir))
				if err != nil || len(report.Actions) != n {
					b.Fatalf("got %d actions and error %v", len(report.Actions), err)
				}
			}
		})
	}
}

func writeTemplates(b *testing.B, n int) string {
	root := b.TempDir()
	for i := range n {
		text := fmt.Appendf(nil, "// <%%= name %%>, part %d\ninterface <%%= classify(name) %%>%[1]d {\n", i)
		text = append(text, "<% for (const field of fields) { %>  <%= field %>: string\n<% } %>}\n"...)
		for len(text) < 2000 {
			text = fmt.Appendf(text, "// Filler at byte %d of part %d, which no tag touches.\n", len(text), i)
		}
		dir := filepath.Join(root, fmt.Sprint(i/100))
		if err := os.MkdirAll(dir, 0o777); err != nil {
			b.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("__name@dasherize__-%d.ts", i)), text, 0o666); err != nil {
			b.Fatal(err)
		}
	}
	return root
}
