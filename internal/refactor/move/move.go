// Package move moves and renames components, with all that names them.
package move

import (
	"context"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

// An Outcome says what was moved.
type Outcome struct {
	// From and To are paths below the source folder.
	From, To string
	// OnPages is set if a section or a block got another name, which a live
	// store's pages may hold.
	OnPages bool
	// Files maps each path that moves to its new one. Edited lists, by their old paths,
	// the files whose text changes.
	Files  map[string]string
	Edited []string
}

type move struct {
	Outcome
	tree *tree.Tree
	// theme is the model from before the move.
	theme     *model.Theme
	keepNames bool
}

// Move returns the rule that moves a component, or a folder of them, and builds the
// theme. from is as a build's target, and to an alias or a path below the source
// folder. With keepNames, each keeps the name that it is built under. The rule fills outcome.
func Move(w *project.Project, from, to string, keepNames bool, outcome *Outcome) tree.Rule {
	return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
		before, err := w.ModelForEditing(ctx, t)
		if err != nil {
			return nil, err
		}
		if t, *outcome, err = stage(before, w.WorkDir, from, destination(w, before, to), keepNames); err != nil {
			return nil, err
		}
		return theme.Build(w.Option)(ctx, t)
	}
}

// Stage is Move without the build, from one alias to another, on a branch of a model's Tree.
func Stage(before *model.Theme, from, to string) (*tree.Tree, Outcome, error) {
	before.Require(before.Files()...)
	return stage(before, "", from, idOf(before, to), false)
}

func stage(before *model.Theme, workDir, from, id string, keepNames bool) (*tree.Tree, Outcome, error) {
	m := &move{tree: before.Tree.Branch(), theme: before, keepNames: keepNames, Outcome: Outcome{To: id}}
	for _, step := range []func() error{
		before.Err, func() error { return m.plan(workDir, from) }, m.checkSharedAliases,
		func() error { return m.warnOfRunTimeNames(before.Context()) }, m.rewriteNames, m.rewriteImports,
		func() error { return m.tree.RenameAll(m.Files) }, m.pinNames,
		func() error { return m.warnOfLostBlocks(before.Context()) },
	} {
		if err := step(); err != nil {
			return nil, Outcome{}, err
		}
	}
	return m.tree, m.Outcome, nil
}

// edit makes edits to a file, and notes that.
func (m *move) edit(name string, edits []liquid.Edit) error {
	if len(edits) > 0 && !slices.Contains(m.Edited, name) {
		m.Edited = append(m.Edited, name)
	}
	return source.Apply(m.tree, name, edits)
}

// moved returns the ID that a component has afterwards.
func (m *move) moved(id string) string {
	if rest, below := source.Under(id, m.From); below {
		return path.Join(m.To, rest)
	}
	return id
}

// nameAfter returns the name that a component is built under afterwards.
func (m *move) nameAfter(c *component.Component) string {
	if c.Kept || m.keepNames {
		return c.Name
	}
	_, name, _ := component.Identify(m.moved(c.ID))
	return name
}

func (m *move) pinNames() (err error) {
	for _, c := range m.theme.Below(m.From) {
		if m.keepNames && !c.Kept {
			err = errors.Join(err, m.tree.Write(m.placeOf(c, component.KeptName), c.Name+"\n"))
		}
	}
	return err
}

func (m *move) placeOf(c *component.Component, slot component.Slot) string {
	id := m.moved(c.ID)
	return path.Join(m.theme.Src, id, path.Base(id)+slot.Ending())
}

// checkSharedAliases refuses to rewrite a ./ alias that other schemas read too, and for
// which it names another block.
func (m *move) checkSharedAliases() error {
	type place struct {
		path   string
		offset int
	}
	first := map[place]model.Reference{}
	for _, r := range m.theme.AllReferences() {
		at := place{r.File.Path, r.Span.Start}
		if other, shared := first[at]; !shared {
			first[at] = r
		} else if r.Fixed == "" && r.From != nil && m.spell(r) != m.spell(other) {
			return diag.Fail(r.File.At(r.Span.Start-1, diag.Errorf(diag.BadMove, "the schemas of %s and %s share this alias, so rewriting it for one would change the other", other.From.ID, r.From.ID).
				Fix("Write the block's type in each schema, and move again.")))
		}
	}
	return nil
}

func (m *move) rewriteNames() error {
	for name, edits := range m.theme.Renames(m.spell) {
		if err := m.edit(name, edits); err != nil {
			return err
		}
	}
	return nil
}

// spell returns what a reference is to say, in the form that its author chose.
func (m *move) spell(s model.Reference) string {
	target := m.theme.Builder(s.Target)
	if target == nil {
		return s.Written
	}
	was := target.ID
	id := m.moved(was)
	if !component.IsAlias(s.Written) {
		return m.nameAfter(target)
	}
	if component.AliasID(m.moved(s.From.ID), s.Written) == id {
		return s.Written
	}
	_, wasInside := source.Under(was, s.From.ID)
	// A module that several schemas share has no one component to start from.
	own := m.theme.Owner(s.File.Path) == s.From
	if rest, inside := source.Under(id, m.moved(s.From.ID)); inside && own && rest != "." && (!wasInside || !strings.HasPrefix(s.Written, "@/")) {
		return "./" + rest
	}
	return "@/" + id
}
