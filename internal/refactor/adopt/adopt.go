// Package adopt turns the hand-written sections, blocks and snippets of a theme
// into components, as far as the store will then render what it did.
package adopt

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path"
	"slices"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/refactor/runtimenames"
	"github.com/smelt/smelt/internal/scaffold"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/output"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

// An Outcome says what became of the files that were asked for.
type Outcome struct {
	// Imported and Left hold paths in the Tree, sorted.
	Imported []string `json:"imported"`
	Left     []Left   `json:"left"`
	// Repaired lists the files that still had the old name of an earlier import.
	Repaired []string `json:"repaired,omitempty"`
}

// Left is a file that stays where it is.
type Left struct {
	Path   string `json:"path"`
	Reason string `json:"reason"`
	// File and Line are where the reason is found, if not in the file as a whole.
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// A candidate is a hand-written file on its way to being a component.
type candidate struct {
	*model.File
	kind component.Kind
	id   string
	// built is the name that it will have in the theme.
	built string
}

// Options say what is imported, and how.
type Options struct {
	// Files are the arguments that name files or folders. With none, all are imported.
	Files []string
	// KeepNames has each component built under the name that its file had.
	KeepNames bool
	// Copies is given what a pulled file replaces, to keep copies of.
	Copies *output.Sink
}

type adoption struct {
	*project.Project
	Options
	theme   *model.Theme
	pending map[model.Target]*candidate
	left    []Left
	// taken lists the pulled files that went into their components.
	taken    []string
	repaired []string
}

// Import returns the rule that imports files, and builds the theme. The rule fills outcome.
func Import(w *project.Project, options Options, outcome *Outcome) tree.Rule {
	return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
		a := &adoption{Project: w, Options: options}
		t, err := a.repair(ctx, t.Branch())
		if err == nil {
			a.pending, err = a.choose(t)
		}
		if err == nil {
			err = a.takePulled(ctx, t)
		}
		if err != nil {
			return nil, err
		}
		m := a.theme
		if err := a.leaveGenerated(t); err != nil {
			return nil, err
		}
		if err := a.leaveUnsafe(ctx, t); err != nil {
			return nil, err
		}
		// A build needs a source folder, also if nothing can be imported.
		if src, err := t.Lookup(m.Src); err != nil || src.Layer > 0 {
			if t, err = typings.Write()(ctx, t); err != nil {
				return nil, err
			}
		}
		// What fails to build is left out, and the rest is tried again.
		for {
			built, err := a.stage(ctx, t.Branch())
			if err != nil {
				return nil, err
			}
			before := len(a.pending)
			if a.leaveFailed(built); len(a.pending) == before {
				if *outcome = a.outcome(); before == 0 {
					return built, nil
				}
				return scaffold.Ignores(w)(ctx, built)
			}
		}
	}
}

func (a *adoption) outcome() Outcome {
	o := Outcome{Imported: append([]string{}, a.taken...), Left: append([]Left{}, a.left...)}
	for _, c := range a.sorted() {
		o.Imported = append(o.Imported, c.Path)
	}
	slices.Sort(o.Imported)
	o.Repaired = slices.Compact(slices.Sorted(slices.Values(a.repaired)))
	slices.SortFunc(o.Left, func(a, b Left) int { return cmp.Compare(a.Path, b.Path) })
	return o
}

func (a *adoption) sorted() []*candidate {
	return slices.SortedFunc(maps.Values(a.pending), func(a, b *candidate) int { return cmp.Compare(a.Path, b.Path) })
}

func (a *adoption) leave(c *candidate, reason string, at tree.Diagnostic) {
	if a.pending[c.Is] != nil {
		delete(a.pending, c.Is)
		a.left = append(a.left, Left{c.Path, reason, at.File, at.Line})
	}
}

func (a *adoption) dir(c *candidate) string { return path.Join(a.theme.Src, c.id) }

func (a *adoption) leaveUnsafe(ctx context.Context, t *tree.Tree) error {
	var renamed []model.Target
	if !a.KeepNames {
		renamed = slices.Collect(maps.Keys(a.pending))
	}
	uses, err := runtimenames.Find(ctx, a.theme, renamed)
	if err != nil {
		return err
	}
	links := map[string]*model.File{} // by the path that they lead to
	for _, file := range a.theme.Files() {
		if n, err := t.Lookup(file.Path); err == nil && n.Real != "" {
			links[n.Real] = file
		}
	}
	trial := t.Branch()
	for _, c := range a.sorted() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if reason := a.unfit(t, trial, c); reason != "" {
			a.leave(c, reason, tree.Diagnostic{})
		} else if link := links[c.Path]; link != nil {
			a.leave(c, "the link "+link.Name+" leads to it", tree.Diagnostic{})
		} else if found := uses[c.Is]; len(found) > 0 {
			a.leave(c, found[0].Reason, found[0].At(diag.Problem{}))
		} else if !a.KeepNames && c.kind == component.Section && len(c.JSON.Get("presets").Children()) == 0 && len(a.theme.Naming(c.Is)) == 0 {
			a.leave(c, "nothing in the theme refers to it and it has no preset, so it may be fetched through the Section Rendering API", tree.Diagnostic{})
		}
	}
	return nil
}

// stage moves the pending files, rewrites what names them, and builds.
func (a *adoption) stage(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
	edits := a.theme.Renames(a.spell)
	for name, each := range edits {
		if err := source.Apply(t, name, each); err != nil {
			return nil, err
		}
	}
	for _, c := range a.sorted() {
		base := path.Join(a.dir(c), c.Is.Name)
		var err error
		if a.KeepNames { // so that the commit replaces the file, and it is never missing
			err = t.Delete(c.Path)
		} else {
			err = t.Rename(c.Path, base+".liquid")
		}
		for ending, content := range split(c.kind, component.WithoutBanner(liquid.Apply(c.Text, edits[c.Path]))) {
			err = errors.Join(err, t.Write(base+ending, content))
		}
		if a.KeepNames {
			err = errors.Join(err, t.Write(base+component.KeptName.Ending(), c.built+"\n"))
		}
		if err != nil {
			return nil, err
		}
	}
	return theme.Build(a.Option)(ctx, t)
}

// spell returns what a reference is to say: an alias among the sources, and the built
// name in the files that stay.
func (a *adoption) spell(s model.Reference) string {
	inSources := s.From != nil || a.pending[s.File.Is] != nil
	// The build leaves an example as it is, and those who read the built file know no alias.
	if c := a.theme.Builder(s.Target); s.Example && (a.KeepNames || c != nil && c.Kept) {
		return s.Written
	}
	if c := a.pending[s.Target]; c != nil && inSources && s.Aliasable {
		return "@/" + c.id
	} else if c != nil {
		return c.built
	}
	if c := a.theme.Builder(s.Target); s.From == nil && inSources && s.Aliasable && c != nil {
		return c.Alias()
	}
	return s.Written
}

// leaveFailed leaves the files that the build refuses, or does not make again.
func (a *adoption) leaveFailed(built *tree.Tree) {
	diagnostics := built.Diagnostics()
	for _, c := range a.sorted() {
		i := slices.IndexFunc(diagnostics, func(d tree.Diagnostic) bool {
			_, inside := source.Under(d.File, a.dir(c))
			return inside && d.Severity == tree.Error
		})
		if i >= 0 {
			a.leave(c, "it would not build: "+diagnostics[i].Message, tree.Diagnostic{})
		} else if output, err := built.Read(path.Join(a.ThemeDir, c.Is.Folder, c.built+".liquid")); err != nil {
			a.leave(c, "its name cannot be a component's", tree.Diagnostic{})
		} else if !diag.Failed(diagnostics) && hasScript(c.Text) && !hasScript(output) {
			a.leave(c, "the build would drop its script, which does nothing", tree.Diagnostic{})
		}
	}
}
