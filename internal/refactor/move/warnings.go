package move

import (
	"context"
	"maps"
	"slices"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/refactor/runtimenames"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

func (m *move) warnOfRunTimeNames(ctx context.Context) error {
	ids := map[model.Target]string{}
	for _, c := range m.theme.Below(m.From) {
		if m.nameAfter(c) != c.Name {
			ids[model.Of(c)], m.OnPages = c.ID, m.OnPages || c.Kind != component.Snippet
		}
	}
	uses, err := runtimenames.Find(ctx, m.theme, slices.Collect(maps.Keys(ids)))
	for target, found := range uses {
		_, name, _ := component.Identify(m.moved(ids[target]))
		for _, use := range found {
			m.tree.Report(use.At(diag.Warningf(diag.Unfollowed, "this may depend on the old name of %s: %s", ids[target], use.Reason).
				Fix("If it does, change %s to %s yourself.", target.Name, name)))
		}
	}
	return err
}

// warnOfLostBlocks warns where a schema offered a block without naming it.
func (m *move) warnOfLostBlocks(ctx context.Context) error {
	after := model.New(ctx, m.tree, m.theme.Options)
	for _, parent := range m.theme.Components() {
		now := after.Component(m.moved(parent.ID))
		if now == nil {
			continue
		}
		schema, offered := m.theme.SchemaOf(parent), after.Children(now)
		for _, child := range m.theme.Children(parent) {
			block := after.Component(m.moved(child.ID))
			if block == nil || slices.Contains(offered, block) || slices.ContainsFunc(schema.Named, func(kind model.BlockType) bool {
				const inOwnList = 4 // the schema, its blocks, an entry, the type
				return (kind.Value.Text == child.Name || kind.Written == "@theme" && block.Name[0] != '_') && len(schema.Value.PathTo(kind.Value)) == inOwnList
			}) {
				continue
			}
			m.tree.Report(diag.Warningf(diag.Unfollowed, "%s no longer offers the block that was inside it, and Shopify refuses pages that have it there", now.ID).
				Fix("Add { type: %q } to its `blocks`.", block.Alias()).In(now.File(component.Schema)))
		}
	}
	for _, c := range m.theme.Below(m.From) {
		if now := after.Component(m.moved(c.ID)); now != nil && c.Name[0] != '_' && now.Name[0] == '_' {
			m.tree.Report(diag.Warningf(diag.Unfollowed, "the block is now private, so `@theme` no longer offers it").
				Fix("Add { type: %q } to the `blocks` of each other section or block whose pages have it.", now.Alias()).In(now.Files[component.Liquid]))
		}
	}
	return after.Err()
}
