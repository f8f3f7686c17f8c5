package main

import (
	"bufio"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/sys/terminal"
	"github.com/smelt/smelt/rules/theme"
)

type listCommand struct {
	JSON  bool `name:"json" help:"Print the theme's metadata, with schema names, renders and imports."`
	Sizes bool `help:"Show what each component and asset adds to the scripts and stylesheets, and which modules are copied."`
	layerFlags
}

func (*listCommand) Help() string {
	return `Shows each component, its built file and the layer that fills each slot; then the files that look like part of a component and are not built.

Examples:
  smelt list
  smelt list --sizes
  smelt list --json`
}

func (c *listCommand) Run(s *session) error {
	project, err := s.open(c.flags(s))
	if err != nil {
		return err
	}
	t, err := project.Source()(s.ctx)
	if err != nil {
		return err
	}
	if c.Sizes {
		return c.listSizes(s, t, project.Option)
	}
	list := theme.List
	if c.JSON {
		list = theme.Metadata
	}
	listing, err := list(s.ctx, t, project.Option)
	if err != nil {
		return err
	}
	if c.JSON {
		err = s.printJSON(listing)
	} else {
		err = s.printListing(listing)
	}
	if err != nil {
		return err
	}
	result := &result{OK: !diag.Failed(t.Diagnostics()), Diagnostics: t.Diagnostics()}
	if c.JSON && len(result.Diagnostics) == 0 {
		return nil
	}
	return s.finish(outputFlags{}, result, count(len(listing.Components), "component")+", "+count(len(listing.NearMisses), "near miss"))
}

func (s *session) printListing(listing theme.Listing) error {
	out, paint := bufio.NewWriter(s.stdout), terminal.PainterFor(s.stdout)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, c := range listing.Components {
		fmt.Fprintf(table, "%s -> %s\n", paint.Paint(terminal.Bold, c.ID), s.display(c.Output))
		for _, slot := range c.Slots {
			layer := slot.Layer
			if len(slot.Shadows) > 0 {
				layer += ", shadows " + strings.Join(slot.Shadows, " and ")
			}
			fmt.Fprintf(table, "  %-10s\t%s\t%s\n", slot.Slot, s.display(slot.File), paint.Paint(terminal.Dim, "("+diag.Printable(layer)+")"))
		}
	}
	if len(listing.NearMisses) > 0 {
		fmt.Fprintf(table, "\n%s\n", paint.Paint(terminal.Yellow, "Near misses, which are not built:"))
	}
	for _, miss := range listing.NearMisses {
		fmt.Fprintf(table, "  %s: %s\n", s.display(miss.File), diag.Printable(miss.Reason))
	}
	_ = table.Flush() // out keeps the error
	return out.Flush()
}
