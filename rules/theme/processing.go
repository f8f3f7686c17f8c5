package theme

import (
	"context"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/js/browsers"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/theme/project"
)

// Processing says what is done to a layer's scripts and stylesheets. The zero
// value bundles scripts and leaves stylesheets as they are.
type Processing struct {
	MinifyScripts, MinifyStylesheets bool
	// BundleStylesheets inlines the local files and packages that CSS imports.
	BundleStylesheets bool
	// Browsers are the oldest versions to support, such as "safari15.4".
	Browsers []string
	// DontProcess overrides the other fields.
	DontProcess bool
	// StrictScripts runs scripts in strict mode, with all that they import.
	StrictScripts bool
}

// A Plugin turns files of one extension into CSS or TypeScript.
type Plugin struct {
	Extension string
	// Stylesheet tells a plugin that makes CSS from one that makes a script.
	Stylesheet bool
	// Inputs are globs of the other files that Run reads, from the Tree's root.
	// With [WithDisk] they may lead out of it.
	Inputs []string
	// Run may be called from several goroutines. file is the path on disk, or in
	// the Tree if the layer has no folder; content may be newer than the disk's.
	// An error is reported at the file.
	Run func(ctx context.Context, file, content string) (string, error)
}

// processingOf returns the settings in force for a layer.
func (p *pass) processingOf(layer int) (project.Processing, []api.Engine, error) {
	how := p.Processing(layer)
	if how.DontProcess {
		how = project.Processing{}
	}
	engines, err := browsers.Engines(how.Browsers)
	return how, engines, err
}

// A targetFor returns the target for a layer's settings.
type targetFor func(project.Processing, []api.Engine) bundle.Target

// bundleFiles bundles files, each with the target that its layer's settings give.
func (p *pass) bundleFiles(ctx context.Context, files []string, target targetFor, use func(int, bundle.Result) error) error {
	layers := len(p.tree.Layers())
	indexes, entries := make([][]int, layers), make([][]string, layers)
	for i, file := range files {
		n, err := p.tree.Lookup(file)
		if err != nil {
			return err
		}
		indexes[n.Layer], entries[n.Layer] = append(indexes[n.Layer], i), append(entries[n.Layer], file)
	}
	bundler := p.model.Bundler()
	for layer := range layers {
		how, engines, err := p.processingOf(layer)
		if err == nil {
			err = bundler.Bundle(ctx, entries[layer], target(how, engines), func(i int, built bundle.Result) error { return use(indexes[layer][i], built) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}
