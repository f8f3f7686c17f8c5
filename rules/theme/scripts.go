package theme

import (
	"context"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
)

func scriptsOf(components []*component.Component) (files []string) {
	for _, c := range components {
		if c.Files[component.Script] != "" {
			files = append(files, c.Files[component.Script])
		}
	}
	return files
}

// bundleScripts returns each script's own bundle, by its path. Sharing needs those of the whole
// theme whenever one script changes, so they are then remembered.
func (p *pass) bundleScripts(ctx context.Context, files []string) (map[string]bundle.Result, error) {
	bundles := make(map[string]bundle.Result, len(files))
	load := func(files ...string) error {
		var mu sync.Mutex
		return p.bundleFiles(ctx, files, p.browserTarget, func(i int, r bundle.Result) error {
			mu.Lock()
			defer mu.Unlock()
			bundles[files[i]] = r
			return nil
		})
	}
	if !p.SharedScripts {
		return bundles, load(files...)
	}
	if err := load(slices.DeleteFunc(slices.Clone(files), func(file string) bool { return model.IsDerived[bundle.Result](p.model, p.key(file)) })...); err != nil {
		return nil, err
	}
	for _, file := range files {
		if bundles[file].Failed { // the cure may be on disk, where the Tree sees no change
			p.model.DependOn(bundles[file].Inputs...)
			continue
		}
		bundles[file] = derive(p, file, func(p *pass) (_ bundle.Result, err error) {
			if _, loaded := bundles[file]; !loaded { // it has been forgotten meanwhile
				err = load(file)
			}
			p.model.DependOn(bundles[file].Inputs...)
			return bundles[file], err
		})
	}
	return bundles, p.model.Err()
}

// noteBundle records what a bundle said and read.
func (p *pass) noteBundle(built bundle.Result) {
	p.tree.Report(built.Diagnostics...)
	p.model.DependOn(built.Inputs...)
}

func (p *pass) browserTarget(how project.Processing, engines []api.Engine) bundle.Target {
	return bundle.Target{
		Browser:  true,
		External: p.External,
		Strict:   how.StrictScripts,
		Builtins: eval.Builtins("((value) => value)"),
		Empty: func(name, importer string) bool {
			owner := p.model.Owner(importer)
			return owner != nil && importer == owner.Files[component.Script] && p.isOwnCSS(owner, name)
		},
		Adjust: func(options *api.BuildOptions) {
			options.Format, options.Engines = api.FormatIIFE, engines
			options.MinifyWhitespace, options.MinifySyntax, options.MinifyIdentifiers = how.MinifyScripts, how.MinifyScripts, how.MinifyScripts
			// Nothing can stand in for an import() that is left to the page.
			options.Supported = map[string]bool{"decorators": false, "using": false, "dynamic-import": true}
		},
	}
}

// isOwnCSS reports whether a file is for a component's stylesheet slot, which goes in
// by itself, in whichever spelling won it.
func (p *pass) isOwnCSS(c *component.Component, name string) bool {
	ending := path.Ext(name)
	return p.model.Endings[ending] == component.Stylesheet && name == path.Join(c.Dir, path.Base(c.Dir))+ending
}

// dropOwnCSS takes a component's stylesheet out of its script's bundle, if a module
// other than the script imports it. That takes a bundle of its own, since another
// component that shares the module needs the CSS.
func (p *pass) dropOwnCSS(ctx context.Context, c *component.Component, built *bundle.Result) error {
	if built.Failed || !slices.ContainsFunc(built.Reached, func(name string) bool { return p.isOwnCSS(c, name) }) {
		return nil
	}
	target := func(how project.Processing, engines []api.Engine) bundle.Target {
		t := p.browserTarget(how, engines)
		empty := t.Empty
		t.Empty = func(name, importer string) bool { return p.isOwnCSS(c, name) || empty(name, importer) }
		return t
	}
	return p.bundleFiles(ctx, []string{c.Files[component.Script]}, target, func(_ int, again bundle.Result) error {
		built.CSS, built.Diagnostics = again.CSS, again.Diagnostics
		return nil
	})
}

// checkImports refuses another component's script anywhere in a bundle. c is nil for a
// theme-wide script.
func (p *pass) checkImports(c *component.Component, imports []bundle.Import) {
	for _, edge := range imports {
		owner := p.model.Owner(edge.To)
		if owner == nil || owner == c || edge.To != owner.Files[component.Script] {
			continue
		}
		file, _ := source.Read(p.tree, edge.From) // it has just been bundled
		at := 0
		for _, s := range slices.Backward(bundle.Specifiers(file.Path, file.Text)) {
			if s.Name == edge.Specifier {
				at = s.Start - 1
			}
		}
		p.tree.Report(file.At(at,
			diag.Errorf(diag.ComponentImport, "%q is the script of the component %s, which runs when that is rendered; a copy would run twice", edge.Specifier, owner.ID).
				Fix("Move the shared code to %s/, and import it from both.", path.Join(p.model.Src, "utilities"))))
	}
}

// hashbang returns the first line of a script, if it is for a shell.
func hashbang(js string) string {
	if line, _, _ := strings.Cut(js, "\n"); strings.HasPrefix(line, "#!") {
		return line + "\n"
	}
	return ""
}

const useStrict = `"use strict";`

// strictInside moves a bundle's "use strict" into its function. Outside, it would come
// in the middle of Shopify's code, and do nothing.
func strictInside(js string) string {
	start := strings.IndexByte(js, '{') + 1
	before, after, found := strings.Cut(js[:start], useStrict)
	if !found {
		return js
	} else if after, spaced := strings.CutPrefix(after, "\n"); spaced {
		return before + after + "\n  " + useStrict + js[start:]
	}
	return before + after + useStrict + js[start:]
}

// doesNothing recognises the bundle of a script with only types, comments or CSS.
func doesNothing(js string) bool {
	const longest = len(`"use strict";(function(){})();`)
	code := ""
	for token := range jslex.Code(js) {
		if code += token.Text; len(code) > longest {
			return false
		}
	}
	code = strings.TrimPrefix(code, useStrict)
	return code == "" || code == "(()=>{})();" || code == "(function(){})();"
}
