package theme

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/tree"
)

// A group is files that are built together, apart from any component.
type group struct {
	// files holds the contents by path in the Tree.
	files       map[string]string
	diagnostics []tree.Diagnostic
}

// themeAssets are all the groups of a build.
type themeAssets struct {
	program program
	// groups each work out a group, or recall it. What that reads is read through the pass given.
	groups []func(*pass) group
	// built holds what each has given.
	built []group
}

// themeAssets builds the theme-wide entries and the shared scripts, and reports their mistakes.
func (p *pass) themeAssets(ctx context.Context) (a themeAssets, _ error) {
	linked := func(p *pass) program {
		if !p.SharedScripts {
			return program{}
		}
		return derive(p, "", func(p *pass) (program, error) { return p.link(ctx) })
	}
	if a.program = linked(p); p.SharedScripts {
		a.groups = append(a.groups, func(p *pass) group { return group{p.sharedFiles(linked(p)), a.program.diagnostics} })
	}
	byName := map[string][]model.AssetEntry{}
	for _, e := range p.model.AssetEntries() {
		byName[e.Name] = append(byName[e.Name], e)
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		a.groups = append(a.groups, func(p *pass) group { return p.joinEntries(ctx, byName[name], linked) })
	}
	a.built = make([]group, len(a.groups))
	err := parallel.Each(ctx, a.groups, func(i int, build func(*pass) group) error {
		a.built[i] = build(p)
		p.tree.Report(a.built[i].diagnostics...)
		return nil
	})
	return a, cmp.Or(err, p.model.Err())
}

// A builtEntry is the bundle of a theme-wide entry, and the copies of what its CSS names.
type builtEntry struct {
	bundle.Result
	copies map[string]string
}

// joinEntries builds a script and a stylesheet of one name, of which either may be absent.
func (p *pass) joinEntries(ctx context.Context, entries []model.AssetEntry, linked func(*pass) program) group {
	g, stem := group{files: map[string]string{}}, p.InTree(folder.Assets+"/"+entries[0].Name)
	css, hasCSS := "", false
	for _, e := range entries {
		built := derive(p, e.Path, func(p *pass) (builtEntry, error) { return p.bundleEntry(ctx, e) })
		g.diagnostics, hasCSS = append(g.diagnostics, built.Diagnostics...), hasCSS || e.Stylesheet || built.CSS != ""
		maps.Copy(g.files, built.copies)
		// An @import of a URL counts only at the top, so the entry's own go before all.
		top, rest := leadingImports(built.CSS)
		if css = top + css + rest; e.Stylesheet {
			continue
		}
		if !p.SharedScripts { // else there is no copy
			p.checkImports(nil, built.Imports)
		}
		js, err := p.linkScript(ctx, linked(p), e.Path, built.Result)
		p.model.Fail(err)
		g.files[stem+".js"] = component.GeneratedBanner(stem+".js") + js
	}
	if hasCSS {
		g.files[stem+".css"] = component.GeneratedBanner(stem+".css") + css
	}
	return g
}

// leadingImports splits off the @import rules that esbuild has put first, with the @charset
// and @layer statements among them.
func leadingImports(css string) (imports, rest string) {
	end := 0
	for token := range jslex.Code(css) {
		if token.Is("{") || !strings.HasPrefix(strings.TrimSpace(css[end:]), "@") {
			break
		} else if token.Is(";") {
			end = token.Start + 1
		}
	}
	return css[:end], css[end:]
}

func (p *pass) bundleEntry(ctx context.Context, e model.AssetEntry) (built builtEntry, _ error) {
	if exists, _ := p.tree.Exists(e.Path); !exists {
		built.Failed, built.Diagnostics = true, []tree.Diagnostic{diag.Errorf(diag.UnresolvedImport, "`assets` in the config lists this file, but it does not exist in any layer").
			Fix("Create it, or correct the config.").In(e.Path)}
		return built, nil
	}
	var mu sync.Mutex
	built.copies = map[string]string{}
	target := func(how project.Processing, engines []api.Engine) bundle.Target {
		t := p.browserTarget(how, engines)
		if e.Stylesheet {
			t.Adjust = func(options *api.BuildOptions) {
				options.Engines, options.MinifyWhitespace, options.MinifySyntax = engines, how.MinifyStylesheets, how.MinifyStylesheets
			}
		}
		t.Empty = func(name, _ string) bool { // a stylesheet of the same name goes in by itself
			return !e.Stylesheet && slices.Contains(p.model.AssetEntries(), model.AssetEntry{Path: name, Name: e.Name, Stylesheet: true})
		}
		t.Served, t.Copy = p.InTree(folder.Assets), func(name, content string) string {
			mu.Lock()
			defer mu.Unlock()
			name = component.CopyName(name, content)
			built.copies[p.InTree(folder.Assets+"/"+name)] = content
			return name
		}
		return t
	}
	err := p.bundleFiles(ctx, []string{e.Path}, target, func(_ int, r bundle.Result) error {
		built.Result = r
		return nil
	})
	p.model.DependOn(built.Inputs...)
	return built, err
}

// stageAssets writes the files of the groups. It replaces none that Smelt did not write.
func (p *pass) stageAssets(a themeAssets) error {
	for i, build := range a.groups {
		files := a.built[i].files
		var inputs []string // which the files of a group share
		recorded := false
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if !p.selected(name) {
				continue
			} else if !recorded {
				build(p.recording(name))
				inputs, recorded = p.tree.Inputs(name), true
			}
			p.tree.AddInputs(name, inputs...)
			if old, err := p.tree.Read(name); err == nil && path.Ext(name) != ".liquid" && old != files[name] && !component.IsBuiltAsset(name, old) {
				p.tree.Report(diag.Errorf(diag.HandWritten, "Smelt did not write this file, or it has been changed, so it is not replaced").Fix("Rename it or delete it.").In(name))
			} else if err := p.writeFile(name, files[name]); err != nil {
				return err
			}
			p.tree.SetNote(name, "staged")
		}
	}
	return nil
}
