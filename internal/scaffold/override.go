package scaffold

import (
	"context"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/tree"
)

type overrideOptions struct {
	Component string
	slotOptions
}

func override(c *schematic.Context, w *project.Project, o overrideOptions) tree.Rule {
	return rules.New("override", func(ctx context.Context, t *tree.Tree) error {
		shown, err := w.Component(w.Model(ctx, t), o.Component)
		if err != nil {
			return err
		}
		lower, inherited, err := withoutOverrides(ctx, w, t, shown)
		if err != nil {
			return err
		}
		slots := o.chosen()
		for _, slot := range component.Slots() {
			if len(o.chosen()) == 0 && inherited.Files[slot] != "" {
				slots = append(slots, slot)
			}
		}
		for _, slot := range slots {
			if inherited.Files[slot] == "" {
				t.Report(diag.Errorf(diag.BadOption, "no lower layer has a %s for %s", slot, shown.ID).Fix("Create %s yourself.", shown.File(slot)).In(""))
				continue
			}
			entry, err := lower.Get(inherited.Files[slot])
			if own := shown.Files[slot]; err == nil && has(t, own) && !c.Force() {
				t.Report(diag.Errorf(diag.Exists, "the project overrides this already").Fix("Edit it, or pass --force to replace it with the layer's file.").In(own))
				continue
			} else if err == nil && has(t, own) {
				err = t.Delete(own)
			}
			if err == nil {
				err = t.Put(tree.Entry{Path: entry.Path, Content: entry.Content, Mode: 0o644})
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// withoutOverrides returns a branch in which a component is what the lower layers make it.
func withoutOverrides(ctx context.Context, w *project.Project, t *tree.Tree, shown *component.Component) (*tree.Tree, *component.Component, error) {
	lower := t.Branch()
	for _, name := range shown.Files {
		if name != "" && has(t, name) {
			if err := lower.Delete(name); err != nil {
				return nil, nil, err
			}
		}
	}
	m := w.Model(ctx, lower)
	if m.Component(shown.ID) == nil && m.Err() == nil {
		return nil, nil, diag.Fail(diag.Errorf(diag.BadOption, "%s is already in the project, so there is nothing to override", shown.ID).
			Fix("`smelt list` shows which components come from a layer.").In(""))
	}
	return lower, m.Component(shown.ID), m.Err()
}
