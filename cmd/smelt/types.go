package main

import (
	"github.com/smelt/smelt/internal/scaffold"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

type typesCommand struct {
	outputFlags
	configFlags
}

func (*typesCommand) Help() string {
	return `Writes src/smelt-env.d.ts, with which an editor completes and checks schemas and the config. Nothing needs installing. Also renews the test helper, test/smelt.ts, if the project has it. Run it again after updating Smelt.`
}

func (c *typesCommand) Run(s *session) error {
	var report tree.Report
	w, err := s.open(c.flags(s))
	if err == nil {
		err = scaffold.CheckRoot(w)
	}
	if err == nil {
		report, err = tree.Run(s.ctx, w.Source(), rules.Chain(typings.Write(), typings.RenewHelper(w.ThemeDir)), s.sink(c.outputFlags, w))
	}
	r := newResult(report, err)
	s.printActions(c.outputFlags, r.Actions)
	return s.finish(c.outputFlags, r, r.summary(c.outputFlags, "Wrote", "the types"))
}
