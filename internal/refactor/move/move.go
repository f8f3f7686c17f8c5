// Package move moves and renames components, with all that names them.
package move

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/refactor/runtimenames"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/tree"
)

// An Outcome says what was moved.
type Outcome struct {
	// From and To are paths below the source folder.
	From, To string
	// OnPages is set if a section or a block got another name, which a live
	// store's pages may hold.
	OnPages bool
}

type move struct {
	*project.Workspace
	Outcome
	tree    *tree.Tree
	index   *model.Index
	catalog *component.Catalog
	// files maps each path that moves to its new one.
	files map[string]string
}

// Move returns the rule that moves a component, or a folder of them, and builds the
// theme. from is as a build's target, and to an alias or a path below the source
// folder. The rule fills outcome.
func Move(w *project.Workspace, from, to string, outcome *Outcome) tree.Rule {
	return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
		index, err := w.Index(ctx, t)
		if err != nil {
			return nil, err
		}
		m := &move{Workspace: w, tree: t.Branch(), index: index, catalog: index.Catalog}
		for _, step := range []func() error{
			func() error { return m.plan(from, to) }, m.warnOfRunTimeNames, m.rewriteNames, m.rewriteImports,
			func() error { return m.tree.RenameAll(m.files) },
			func() error { return m.warnOfLostBlocks(ctx) },
		} {
			if err := step(); err != nil {
				return nil, err
			}
		}
		*outcome = m.Outcome
		return w.Build()(ctx, m.tree)
	}
}

// moved returns the ID that a component has afterwards.
func (m *move) moved(id string) string {
	if rest, below := source.Under(id, m.From); below {
		return path.Join(m.To, rest)
	}
	return id
}

func (m *move) rewriteNames() error {
	for file, text := range m.index.Rewrite(m.spell) {
		if err := m.tree.Overwrite(file.Path, file.Encode(text)); err != nil {
			return err
		}
	}
	return nil
}

// spell returns what a Site is to say, in the form that its author chose.
func (m *move) spell(s model.Site) string {
	markup := m.index.Markup(s.Target)
	if markup == nil || markup.Owner == nil {
		return s.Written
	}
	was := markup.Owner.ID
	id := m.moved(was)
	if !component.IsAlias(s.Written) {
		_, name, _ := component.Identify(id)
		return name
	}
	if component.AliasID(m.moved(s.From.ID), s.Written) == id {
		return s.Written
	}
	_, wasInside := source.Under(was, s.From.ID)
	// A module that several schemas share has no one component to start from.
	own := m.catalog.Owner(s.File.Path) == s.From
	if rest, inside := source.Under(id, m.moved(s.From.ID)); inside && own && rest != "." && (!wasInside || !strings.HasPrefix(s.Written, "@/")) {
		return "./" + rest
	}
	return "@/" + id
}

func (m *move) warnOfRunTimeNames() error {
	ids := map[model.Target]string{}
	for _, c := range m.catalog.Below(m.From) {
		ids[model.Of(c)], m.OnPages = c.ID, m.OnPages || c.Kind != component.Snippet
	}
	uses, err := runtimenames.Find(m.tree, m.ThemeDir, m.index, slices.Collect(maps.Keys(ids)))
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
	after, err := m.Catalog(ctx, m.tree)
	if err != nil {
		return err
	}
	for _, parent := range m.catalog.Components {
		now := after.Get(m.moved(parent.ID))
		listed := m.index.Markup(model.Of(parent)).Schema.Get("blocks").Children()
		for _, child := range parent.Children {
			block := after.Get(m.moved(child.ID))
			if now == nil || block == nil || slices.Contains(now.Children, block) || slices.ContainsFunc(listed, func(entry *jsonc.Value) bool {
				kind := entry.Get("type").Str()
				return kind == child.Name || component.IsAlias(kind) && component.AliasID(parent.ID, kind) == child.ID || kind == "@theme" && block.Name[0] != '_'
			}) {
				continue
			}
			m.tree.Report(diag.Warningf(diag.Unfollowed, "%s no longer offers the block that was inside it, and Shopify refuses pages that have it there", now.ID).
				Fix("Add { type: %q } to its `blocks`.", block.Alias()).In(now.File(component.Schema)))
		}
	}
	for _, c := range m.catalog.Below(m.From) {
		if now := after.Get(m.moved(c.ID)); now != nil && c.Name[0] != '_' && now.Name[0] == '_' {
			m.tree.Report(diag.Warningf(diag.Unfollowed, "the block is now private, so `@theme` no longer offers it").
				Fix("Add { type: %q } to the `blocks` of each other section or block whose pages have it.", now.Alias()).In(now.Files[component.Liquid]))
		}
	}
	return nil
}
