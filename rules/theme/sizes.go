package theme

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"io"
	"maps"
	"path"
	"slices"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/tree"
)

// A SizeReport says what a theme's scripts and stylesheets weigh.
type SizeReport struct {
	// Parts are sorted by size, the largest first.
	Parts []PartSize `json:"parts"`
	// Copies are sorted by the bytes that sharing would save.
	Copies []CopiedModule `json:"copies"`
}

// A PartSize is what a component, or a file in assets/, adds to the theme, in bytes.
type PartSize struct {
	// Name is a component's ID, or a file's path.
	Name       string `json:"name"`
	Script     int    `json:"script"`
	Stylesheet int    `json:"stylesheet"`
	// Gzipped is that of both together.
	Gzipped int `json:"gzipped"`
}

// A CopiedModule is a package or a source file that is in more than one script.
type CopiedModule struct {
	Name string `json:"name"`
	// In names the scripts, and Bytes is the size of the largest copy.
	In    []string `json:"in"`
	Bytes int      `json:"bytes"`
}

// Sizes builds t's scripts and stylesheets, and measures them. It stages nothing. Mistakes
// that stand in the way are reported on t.
func Sizes(ctx context.Context, t *tree.Tree, options ...Option) (SizeReport, error) {
	report := SizeReport{Parts: []PartSize{}, Copies: []CopiedModule{}}
	built, err := InlineAssets(options...)(ctx, t)
	if err != nil {
		return report, err
	}
	t.Report(built.Diagnostics()...)
	p, err := newPass(ctx, built, newSettings(options))
	if err != nil {
		return report, err
	}
	ids := map[string]string{}
	for _, c := range p.components {
		ids[p.output(c)] = c.ID
	}
	for name := range built.Outputs() {
		text, _ := built.Read(name) // it has just been staged
		bodies := map[string]string{map[string]string{".js": javascriptTag, ".css": stylesheetTag}[path.Ext(name)]: text}
		if ids[name] != "" {
			for _, body := range liquid.Parse(text).Bodies() {
				bodies[body.Tag] = body.Content.Of(text)
			}
		}
		if js, css := bodies[javascriptTag], bodies[stylesheetTag]; js+css != "" {
			report.Parts = append(report.Parts, PartSize{cmp.Or(ids[name], name), len(js), len(css), gzipped(js + css)})
		}
	}
	slices.SortStableFunc(report.Parts, func(a, b PartSize) int { return b.Script + b.Stylesheet - a.Script - a.Stylesheet })
	if !p.SharedScripts {
		report.Copies, err = p.copiedModules(ctx)
	}
	return report, err
}

func gzipped(text string) int {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text) // to memory, which cannot fail
	_ = w.Close()
	return out.Len()
}

func (p *pass) copiedModules(ctx context.Context) ([]CopiedModule, error) {
	entries := p.scriptEntries()
	sizes := make([]map[string]int, len(entries))
	err := p.bundleFiles(ctx, entries, func(how project.Processing, engines []api.Engine) bundle.Target {
		t := p.browserTarget(how, engines)
		t.Measure = true
		return t
	}, func(i int, r bundle.Result) error {
		sizes[i] = r.Sizes
		return nil
	})
	byName := map[string]CopiedModule{}
	for i, entry := range entries {
		for name, size := range sizes[i] {
			if m := byName[name]; size > 0 {
				byName[name] = CopiedModule{name, append(m.In, source.Name(p.tree, entry)), max(m.Bytes, size)}
			}
		}
	}
	maps.DeleteFunc(byName, func(_ string, m CopiedModule) bool { return len(m.In) < 2 })
	return append([]CopiedModule{}, slices.SortedFunc(maps.Values(byName), func(a, b CopiedModule) int {
		return cmp.Or(b.Bytes*(len(b.In)-1)-a.Bytes*(len(a.In)-1), cmp.Compare(a.Name, b.Name))
	})...), err
}
