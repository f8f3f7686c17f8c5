package theme

import (
	"context"
	"io"
	"slices"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/theme/baseline"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/internal/theme/output"
	"github.com/smelt/smelt/internal/theme/plugin"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

const baselineName = config.Baseline

// Baseline is the lowest layer, which is part of Smelt: a button component.
func Baseline() tree.Layer {
	return tree.Layer{Name: baselineName, FS: afero.FromIOFS{FS: baseline.FS()}}
}

// Flags are what the flags of `smelt build` say. The zero value is none of them.
type Flags struct {
	// Dir is the working folder, to which the other paths are relative. The
	// default is the process's.
	Dir string
	// Config names the config file. The default is the one in Dir, if any.
	Config string
	// Env names one of the config's environments.
	Env string
	// Layers go between the project and the config's layers, earlier ones first.
	Layers     []string
	NoBaseline bool
	Minify     bool
	Strict     bool
	NoValidate bool
	// Targets are as for [WithTargets].
	Targets []string
	// Log receives what schemas and configs print.
	Log io.Writer
}

// A Project is a theme on disk, with its layers and settings.
type Project struct {
	// Root is the absolute path of the project's folder: that of its config
	// file, or else the working folder.
	Root string
	// ThemeDir is the theme's folder, as a path in the Tree.
	ThemeDir string
	// Layers lists the project's own layer, then the lower ones.
	Layers []tree.Layer

	options  []Option
	warnings []tree.Diagnostic
	strict   bool
}

// Open finds the project that the smelt command would, and reads its config,
// after undoing any commit that was killed there. An author's mistake fails it with a [*tree.DiagnosticError].
func Open(ctx context.Context, flags Flags) (*Project, error) {
	c, err := config.Load(ctx, config.Flags(flags))
	if err != nil {
		return nil, err
	}
	p := &Project{Root: c.Root, ThemeDir: c.ThemeDir, warnings: c.Diagnostics, strict: flags.Strict}
	var tsconfigs []string
	var processing []Processing
	for _, layer := range c.Layers {
		if layer.Dir == "" {
			p.Layers = append(p.Layers, Baseline())
		} else {
			p.Layers = append(p.Layers, tree.Layer{Name: layer.Name, Dir: layer.Dir, Src: layer.Src})
		}
		tsconfigs = append(tsconfigs, layer.TSConfig)
		processing = append(processing, Processing{
			MinifyScripts: layer.MinifyScripts, MinifyStylesheets: layer.MinifyStylesheets,
			BundleStylesheets: layer.BundleStylesheets, Browsers: layer.Browsers, DontProcess: layer.DontProcess,
		})
	}
	p.options = []Option{
		WithDisk(), WithLog(flags.Log), WithThemeDir(c.ThemeDir), WithMetadata(c.Metadata), WithTargets(c.WorkDir, flags.Targets...),
		WithProcessing(func(layer int) Processing { return processing[min(layer, len(processing)-1)] }),
		func(s *settings) { s.bundling.TSConfigs = tsconfigs },
	}
	if flags.Strict {
		p.options = append(p.options, WithStrict())
	}
	if flags.NoValidate {
		p.options = append(p.options, WithoutValidation())
	}
	for _, named := range c.Plugins {
		command := plugin.Command{Args: named.Command, Dir: c.Root, Timeout: named.Timeout}
		p.options = append(p.options, WithPlugin(Plugin{Extension: named.Extension, Stylesheet: named.Stylesheet, Inputs: named.Inputs, Run: command.Run}))
	}
	return p, nil
}

// Source opens the project's folder with its layers merged. The config's
// warnings are on the Tree.
func (p *Project) Source() tree.Source {
	return func(ctx context.Context) (*tree.Tree, error) {
		t, err := sources.Layers(p.Layers[0], p.Layers[1:]...)(ctx)
		if err == nil {
			t.Report(p.warnings...)
		}
		return t, err
	}
}

// Sink returns the sink that `smelt build` commits with. Beyond what a
// [sinks.FileSystemSink] does, it keeps a copy of each built file that somebody has
// edited and warns of it, writes files in an order that the Shopify CLI can upload,
// and never removes sections/, blocks/ or snippets/. It is not safe for concurrent use.
func (p *Project) Sink() tree.Sink {
	return &output.Sink{Root: p.Root, ThemeDir: p.ThemeDir, Strict: p.strict}
}

// Options returns the options with which `smelt build` runs [Build] on this
// project, followed by more.
func (p *Project) Options(more ...Option) []Option {
	return slices.Concat(p.options, more)
}
