package theme

import (
	"cmp"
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
	"github.com/smelt/smelt/internal/syntax/escape"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/tree"
)

// InlineAssets adds each component's stylesheet and script to its built file.
// The script is bundled with its imports into one immediately called function.
// CSS that it imports goes in the stylesheet, before the component's own.
//
// It also stages the files of [WithAssets] and [WithSharedScripts].
func InlineAssets(options ...Option) tree.Rule {
	return newRule("inline-assets", options, (*pass).inlineAssets)
}

func (p *pass) inlineAssets(ctx context.Context) error {
	assets, err := p.themeAssets(ctx)
	if err = cmp.Or(err, p.stageAssets(assets)); err != nil {
		return err
	}
	var mu sync.Mutex
	bundles := map[*component.Component]bundle.Result{}
	err = p.bundleScripts(ctx, func(c *component.Component, built bundle.Result) error {
		mu.Lock()
		defer mu.Unlock()
		bundles[c] = built
		return nil
	})
	if err != nil {
		return err
	}
	// The rest is done apart from the batches, so that slow plugins spread over the cores.
	return parallel.Each(ctx, p.components, func(_ int, c *component.Component) error {
		built := bundles[c]
		if err := p.dropOwnCSS(ctx, c, &built); err != nil {
			return err
		}
		p.checkImports(c, built.Imports)
		p := p.on(c)
		p.noteBundle(built)
		var err error
		if built.JS, err = p.linkScript(ctx, assets.program, c.Files[component.Script], built); err != nil {
			return err
		}
		return p.addAssets(ctx, c, built)
	})
}

func (p *pass) bundleScripts(ctx context.Context, use func(*component.Component, bundle.Result) error) error {
	return p.bundleSlot(ctx, p.components, component.Script, p.browserTarget, use)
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
	return p.bundleSlot(ctx, []*component.Component{c}, component.Script, target, func(_ *component.Component, again bundle.Result) error {
		built.CSS, built.Diagnostics = again.CSS, again.Diagnostics
		return nil
	})
}

// addAssets adds the tags for a component's stylesheet and its script's bundle.
func (p *pass) addAssets(ctx context.Context, c *component.Component, built bundle.Result) error {
	markup := p.markup(c)
	p.checkRepeatedTags(c, markup)
	p.checkInlineCSS(markup)
	if _, err := p.start(c, markup); err != nil {
		return err
	}
	css, err := p.stylesheet(ctx, c, built)
	if err != nil {
		return err
	}
	js, err := escape.Script(built.JS)
	if err != nil {
		return err
	}
	if doesNothing(js) {
		js = ""
	}
	for _, part := range []struct{ tag, body string }{{stylesheetTag, css}, {javascriptTag, js}} {
		if strings.TrimSpace(part.body) == "" {
			continue
		}
		if own := inline(markup, part.tag); own != nil {
			file := source.Name(p.tree, c.File(component.SlotOfTag(part.tag)))
			p.tree.Report(markup.At(own.Span.Start, diag.Errorf(diag.DuplicateTag, "the build adds a %s tag too, and Shopify allows one in a file", part.tag).
				Fix("Move what is in this tag to %s.", file)))
		}
		if err := p.addTag(c, part.tag, part.body); err != nil {
			return err
		}
	}
	return nil
}

func (p *pass) checkRepeatedTags(c *component.Component, markup *model.File) {
	for i, body := range markup.Outline.Bodies[:min(len(markup.Outline.Bodies), maxPerFile)] {
		if body.Tag != schemaTag && inline(markup, body.Tag) != &markup.Outline.Bodies[i] {
			p.tree.Report(markup.At(body.Span.Start, diag.Errorf(diag.DuplicateTag, "this is a second %s tag, and Shopify allows one in a file", body.Tag).
				Fix("Move what is in the tags to %s.", c.File(component.SlotOfTag(body.Tag)))))
		}
	}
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
