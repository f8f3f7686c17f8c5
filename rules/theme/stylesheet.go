package theme

import (
	"context"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/escape"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/project"
)

// stylesheet returns the CSS that a component's script imports, then its own.
func (p *pass) stylesheet(ctx context.Context, c *component.Component, built bundle.Result) (string, error) {
	imported := built.CSS
	if imported != "" {
		script, _ := source.Read(p.tree, c.Files[component.Script]) // it has just been bundled
		var err error
		if imported, err = p.finishCSS(script, imported, built.Reached); err != nil {
			return "", err
		}
	}
	if c.Files[component.Stylesheet] == "" {
		return imported, nil
	}
	own, err := p.ownCSS(ctx, c)
	if imported != "" {
		own = charset.Terminated(imported) + "\n" + own
	}
	return own, diag.Record(p.tree, err)
}

func (p *pass) ownCSS(ctx context.Context, c *component.Component) (string, error) {
	p.model.DependOn(c.Files[component.Stylesheet])
	file, err := source.Read(p.tree, c.Files[component.Stylesheet])
	if err == nil {
		err = file.Conflicts()
	}
	if err != nil {
		return "", err
	}
	how, _, err := p.processingOf(file.Layer)
	if err != nil {
		return "", err
	}
	css := file.Text
	var imported []string
	if plugin := p.Plugins.For(file.Path); how.BundleStylesheets && (plugin != nil || importsLocal(css)) {
		target := func(project.Processing, []api.Engine) bundle.Target {
			return bundle.Target{Adjust: func(options *api.BuildOptions) { options.Charset = api.CharsetUTF8 }}
		}
		err = p.bundleFiles(ctx, []string{file.Path}, target, func(_ int, built bundle.Result) error {
			css, imported = built.CSS, built.Reached
			p.noteBundle(built)
			return nil
		})
	} else if plugin != nil {
		if css, err = plugin.Convert(ctx, p.tree, file); err == nil {
			err = bundle.CheckNesting(source.File{Name: file.Name, Text: css}, ".css")
		}
	} else {
		err = bundle.CheckNesting(file, ".css")
	}
	if err != nil {
		return "", err
	}
	return p.finishCSS(file, css, imported)
}

func importsLocal(css string) bool {
	return slices.ContainsFunc(escape.Flaws(css), func(flaw escape.Flaw) bool { return flaw.Kind == escape.LocalImport })
}

// finishCSS checks the CSS that was made from file and those that it imports, and
// lowers and minifies it.
func (p *pass) finishCSS(file source.File, css string, imported []string) (string, error) {
	report := func(offsets []int, problem diag.Problem) {
		for _, at := range offsets[:min(len(offsets), maxPerFile)] {
			if css == file.Text {
				p.tree.Report(file.At(at, problem))
			} else {
				p.tree.Report(problem.In(file.Name))
			}
		}
	}
	safe, unsafe := escape.Stylesheet(css)
	report(unsafe, diag.Errorf(diag.LiquidInCSS, "the CSS contains Liquid, which Shopify does not render in a stylesheet").
		Fix("Set a custom property in the markup, in a style attribute or a {%% style %%} tag, and read it here with var()."))

	how, engines, err := p.processingOf(file.Layer)
	rewrite := how.MinifyStylesheets || len(engines) > 0
	p.checkJoined(css, rewrite || len(unsafe) > 0, file, imported)
	if err != nil || len(unsafe) > 0 || !rewrite {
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
	safe, _ = escape.Stylesheet(strings.TrimLeft(string(done.Code), "\n"))
	return safe, nil
}
