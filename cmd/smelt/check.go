package main

import (
	"os"
	"path/filepath"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

type checkCommand struct {
	Paths  []string `arg:"" optional:"" name:"path" predictor:"file" help:"Report only on these files, or folders of them."`
	Strict bool     `help:"Fail on warnings too."`
	outputFlags
	layerFlags
}

func (c *checkCommand) Run(s *session) error {
	_, report, err := s.change(c.flags(s), "Checking", func(w *project.Project) (tree.Rule, tree.Sink, error) {
		if w.File == "" && len(c.Layer) == 0 {
			if _, err := os.Stat(filepath.Join(w.Root, "src")); err != nil {
				w.Stack = w.Stack[:1]
			}
		}
		return theme.Check(w.Option), discard{}, nil
	})
	r := newResult(report, err)
	r.OK = r.OK && (!c.Strict || !diag.Warned(r.Diagnostics))
	return s.finish(c.outputFlags, r, "Checked the theme")
}
