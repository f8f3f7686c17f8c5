package theme

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/baseline"
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

const baselineName = "baseline"

// Baseline is the lowest layer, which is part of Smelt: a button component.
func Baseline() tree.Layer {
	return tree.Layer{Name: baselineName, FS: afero.FromIOFS{FS: baseline.FS()}}
}

// Flags are what the smelt command's flags say about a project.
type Flags struct {
	// Dir is the working folder, to which the other paths are relative. The
	// default is the process's.
	Dir string
	// Layers are folders that go between the project and the baseline, earlier
	// ones first.
	Layers     []string
	NoBaseline bool
	// Log receives what schemas print.
	Log io.Writer
}

// A Project is a theme on disk, with its layers and settings.
type Project struct {
	// Root is the absolute path of the project's folder.
	Root string
	// Layers lists the project's own layer, then the lower ones.
	Layers []tree.Layer

	options []Option
}

// Open finds the project that the smelt command would, given these flags. An
// author's mistake fails it with a [*tree.DiagnosticError].
func Open(_ context.Context, flags Flags) (*Project, error) {
	root, err := filepath.Abs(cmp.Or(flags.Dir, "."))
	if err != nil {
		return nil, err
	}
	p := &Project{Root: root, Layers: []tree.Layer{{Name: "project", Dir: root}}, options: []Option{WithDisk(), WithLog(flags.Log)}}
	for _, name := range flags.Layers {
		dir := name
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(root, dir)
		}
		if !hasSources(dir) {
			return nil, diag.Fail(diag.Errorf(diag.BadLayer, "the layer %s has no src/ folder", name).Fix("Name the folder that holds the layer's src/.").In(""))
		}
		p.Layers = append(p.Layers, tree.Layer{Name: name, Dir: dir})
	}
	if !flags.NoBaseline {
		layer := Baseline()
		if installed := filepath.Join(root, "node_modules", "@augeo", "smelt"); hasSources(installed) {
			layer = tree.Layer{Name: baselineName, Dir: installed}
		}
		p.Layers = append(p.Layers, layer)
	}
	return p, nil
}

func hasSources(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, "src"))
	return err == nil && info.IsDir()
}

// Source opens the project's folder with its layers merged.
func (p *Project) Source() tree.Source {
	return sources.Layers(p.Layers[0], p.Layers[1:]...)
}

// Options returns the options with which the rules build this project,
// followed by more.
func (p *Project) Options(more ...Option) []Option {
	return append(p.options[:len(p.options):len(p.options)], more...)
}
