package theme

import (
	"context"
	"path"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/bundle"
	"github.com/smelt/smelt/internal/component"
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/inert"
	"github.com/smelt/smelt/internal/jslex"
	"github.com/smelt/smelt/internal/parallel"
	"github.com/smelt/smelt/internal/script"
	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/internal/text"
	"github.com/smelt/smelt/tree"
)

// InlineAssets adds each component's stylesheet and script to its built file.
// The script is bundled with its imports into one immediately called function.
// CSS that it imports goes in the stylesheet, before the component's own.
func InlineAssets(options ...Option) tree.Rule {
	return newRule("inline-assets", options, (*pass).inlineAssets)
}

func (p *pass) inlineAssets(ctx context.Context) error {
	scripted, entries := p.with(component.Script)
	err := bundle.New(p.tree, p.bundling).Bundle(ctx, entries, p.browserTarget(), func(i int, built bundle.Result) error {
		c := scripted[i]
		p.tree.Report(built.Diagnostics...)
		p.checkImports(c, built.Imports)
		err := p.addAssets(c, built)
		p.tree.AddInputs(p.output(c), built.Inputs...)
		return err
	})
	if err != nil {
		return err
	}
	return parallel.Each(ctx, p.components, func(_ int, c *component.Component) error {
		if c.Files[component.Script] != "" {
			return nil
		}
		return p.addAssets(c, bundle.Result{})
	})
}

func (p *pass) browserTarget() bundle.Target {
	return bundle.Target{
		Browser:  true,
		Builtins: script.Builtins("((value) => value)"),
		Empty: func(name, importer string) bool {
			owner := p.catalog.Owner(name)
			return owner != nil && name == owner.Files[component.Stylesheet] && importer == owner.Files[component.Script]
		},
		Adjust: func(options *api.BuildOptions) {
			options.Format = api.FormatIIFE
			options.Supported = map[string]bool{"decorators": false, "using": false}
		},
	}
}

// addAssets adds the tags for a component's stylesheet and its script's bundle.
func (p *pass) addAssets(c *component.Component, built bundle.Result) error {
	markup, err := p.markup(c)
	if err != nil {
		return err
	}
	p.checkRepeatedTags(c, markup)
	css, err := p.stylesheet(c, built)
	if err != nil {
		return err
	}
	js, err := inert.Script(strings.TrimPrefix(built.JS, hashbang(built.JS)))
	if err != nil {
		return err
	}
	if doesNothing(js) {
		js = ""
	}
	for _, part := range []struct {
		tag, body string
		slot      component.Slot
	}{{stylesheetTag, css, component.Stylesheet}, {javascriptTag, js, component.Script}} {
		if strings.TrimSpace(part.body) == "" {
			continue
		}
		if own := inline(markup, part.tag); own != nil {
			file := source.Name(p.tree, c.File(part.slot))
			p.tree.Report(markup.At(own.Span.Start, diag.Errorf(diag.DuplicateTag, "the build adds a %s tag too, and Shopify allows one in a file", part.tag).
				Fix("Move what is in this tag to %s.", file)))
		}
		if err := p.addTag(c, part.tag, part.body); err != nil {
			return err
		}
	}
	if name := c.Files[component.Stylesheet]; name != "" && p.tree.HasInputs(p.output(c)) {
		p.tree.AddInputs(p.output(c), name)
	}
	return nil
}

func (p *pass) checkRepeatedTags(c *component.Component, markup component.Markup) {
	slots := map[string]component.Slot{stylesheetTag: component.Stylesheet, javascriptTag: component.Script}
	for i, body := range markup.Bodies[:min(len(markup.Bodies), maxPerFile)] {
		if body.Tag != schemaTag && inline(markup, body.Tag) != &markup.Bodies[i] {
			p.tree.Report(markup.At(body.Span.Start, diag.Errorf(diag.DuplicateTag, "this is a second %s tag, and Shopify allows one in a file", body.Tag).
				Fix("Move what is in the tags to %s.", c.File(slots[body.Tag]))))
		}
	}
}

// stylesheet returns the CSS that a component's script imports, then its own.
func (p *pass) stylesheet(c *component.Component, built bundle.Result) (string, error) {
	imported, unsafe := inert.Stylesheet(built.CSS)
	if len(unsafe) > 0 {
		p.tree.Report(liquidInCSS().In(source.Name(p.tree, c.Files[component.Script])))
	}
	if c.Files[component.Stylesheet] == "" {
		return imported, nil
	}
	file, err := source.Read(p.tree, c.Files[component.Stylesheet])
	if err != nil {
		return imported, diag.Record(p.tree, err)
	}
	own, unsafe := inert.Stylesheet(file.Text)
	for _, at := range unsafe[:min(len(unsafe), maxPerFile)] {
		p.tree.Report(file.At(at, liquidInCSS()))
	}
	if imported != "" {
		return text.Terminated(imported) + "\n" + own, nil
	}
	return own, nil
}

func liquidInCSS() diag.Problem {
	return diag.Errorf(diag.LiquidInCSS, "the CSS holds Liquid, which Shopify does not render in a stylesheet").
		Fix("Set a custom property in the markup, in a style attribute or a {%% style %%} tag, and read it here with var().")
}

// checkImports refuses another component's script anywhere in a bundle.
func (p *pass) checkImports(c *component.Component, imports []bundle.Import) {
	for _, edge := range imports {
		owner := p.catalog.Owner(edge.To)
		if owner == nil || owner == c || edge.To != owner.Files[component.Script] {
			continue
		}
		file, _ := source.Read(p.tree, edge.From) // it has just been bundled
		p.tree.Report(file.At(specifierOffset(file.Text, edge.Specifier),
			diag.Errorf(diag.ComponentImport, "%q is the script of the component %s, which runs when that is rendered; a copy would run twice", edge.Specifier, owner.ID).
				Fix("Move the shared code to %s/, and import it from both.", path.Join(p.catalog.Src, "utilities"))))
	}
}

func specifierOffset(code, specifier string) int {
	for token := range jslex.Tokens(code) {
		if token.Kind == jslex.String && len(token.Text) == len(specifier)+2 && strings.HasPrefix(token.Text[1:], specifier) {
			return token.Start
		}
	}
	return 0
}

// hashbang returns the first line of a script, if it is for a shell.
func hashbang(js string) string {
	if line, _, _ := strings.Cut(js, "\n"); strings.HasPrefix(line, "#!") {
		return line + "\n"
	}
	return ""
}

// doesNothing recognises the bundle of a script with only types, comments or CSS.
func doesNothing(js string) bool {
	const longest = len(`"use strict";(function(){})();`)
	code := ""
	for token := range jslex.Tokens(js) {
		if token.Kind != jslex.Comment {
			if code += token.Text; len(code) > longest {
				return false
			}
		}
	}
	code = strings.TrimPrefix(code, `"use strict";`)
	return code == "" || code == "(()=>{})();" || code == "(function(){})();"
}
