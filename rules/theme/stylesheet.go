package theme

import (
	"context"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/bundle"
	"github.com/smelt/smelt/internal/component"
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/inert"
	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/internal/text"
)

// stylesheet returns the CSS that a component's script imports, then its own.
func (p *pass) stylesheet(ctx context.Context, c *component.Component, imported string) (string, error) {
	if imported != "" {
		script, _ := source.Read(p.tree, c.Files[component.Script]) // it has just been bundled
		var err error
		if imported, err = p.finishCSS(script, imported); err != nil {
			return "", err
		}
	}
	if c.Files[component.Stylesheet] == "" {
		return imported, nil
	}
	own, err := p.ownCSS(ctx, c)
	if imported != "" {
		own = text.Terminated(imported) + "\n" + own
	}
	return own, diag.Record(p.tree, err)
}

func (p *pass) ownCSS(ctx context.Context, c *component.Component) (string, error) {
	file, err := source.Read(p.tree, c.Files[component.Stylesheet])
	if err != nil {
		return "", err
	}
	how, _, err := p.processingOf(file.Layer)
	if err != nil {
		return "", err
	}
	css := file.Text
	if plugin := p.pluginFor(file.Path); how.BundleStylesheets && (plugin != nil || len(inert.LocalImports(css)) > 0) {
		target := func(Processing, []api.Engine) bundle.Target {
			return bundle.Target{Adjust: func(options *api.BuildOptions) { options.Charset = api.CharsetUTF8 }}
		}
		err = p.bundleSlot(ctx, []*component.Component{c}, component.Stylesheet, target, func(_ *component.Component, built bundle.Result) error {
			css = built.CSS
			return p.noteBundle(c, built)
		})
	} else if plugin != nil {
		css, err = p.runPlugin(ctx, *plugin, file)
	}
	if err != nil {
		return "", err
	}
	return p.finishCSS(file, css)
}

// finishCSS checks the CSS that was made from file, and lowers and minifies it.
func (p *pass) finishCSS(file source.File, css string) (string, error) {
	report := func(offsets []int, problem diag.Problem) {
		for _, at := range offsets[:min(len(offsets), maxPerFile)] {
			if css == file.Text {
				p.tree.Report(file.At(at, problem))
			} else {
				p.tree.Report(problem.In(file.Name))
			}
		}
	}
	safe, unsafe := inert.Stylesheet(css)
	report(unsafe, diag.Errorf(diag.LiquidInCSS, "the CSS holds Liquid, which Shopify does not render in a stylesheet").
		Fix("Set a custom property in the markup, in a style attribute or a {%% style %%} tag, and read it here with var()."))
	report(inert.LocalImports(css), diag.Warningf(diag.LocalCSSImport, "a local @import cannot work on Shopify, which does not serve the file").
		Fix("Set bundleStylesheets in the config, or import the file from the component's script."))

	how, engines, err := p.processingOf(file.Layer)
	if err != nil || len(unsafe) > 0 || !how.MinifyStylesheets && len(engines) == 0 {
		return safe, err
	}
	done := api.Transform(css, api.TransformOptions{
		Loader: api.LoaderCSS, Engines: engines, Charset: api.CharsetUTF8, MinifyWhitespace: how.MinifyStylesheets, MinifySyntax: how.MinifyStylesheets,
	})
	for i, m := range append(done.Errors, done.Warnings...) {
		at := 0
		if m.Location != nil {
			at = diag.Offset(css, m.Location.Line) + m.Location.Column
		}
		report([]int{at}, diag.Problem{Code: diag.Stylesheet, Warning: i >= len(done.Errors), Message: m.Text})
	}
	safe, _ = inert.Stylesheet(strings.TrimLeft(string(done.Code), "\n"))
	return safe, nil
}
