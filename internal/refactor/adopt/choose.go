package adopt

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/suggest"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

func (a *adoption) newCandidate(file *model.File) *candidate {
	kind, ok := component.KindIn(file.Is.Folder)
	if !ok || file.Owner != nil || file.Is.Group {
		return nil
	}
	c := &candidate{File: file, kind: kind}
	c.id = c.kind.SourceFolder() + "/" + file.Is.Name
	if _, c.built, _ = component.Identify(c.id); a.KeepNames {
		c.built = file.Is.Name
	}
	return c
}

// choose returns the hand-written files that the arguments name.
func (a *adoption) choose(t *tree.Tree) (map[model.Target]*candidate, error) {
	all, chosen := map[model.Target]*candidate{}, map[model.Target]*candidate{}
	var paths []string
	for _, file := range a.theme.Files() {
		if c := a.newCandidate(file); c != nil {
			all[c.Is], paths = c, append(paths, c.Path)
		}
	}
	if len(a.Files) == 0 {
		return all, nil
	}
	var mistakes []tree.Diagnostic
	for _, arg := range a.Files {
		names, found := a.Readings(arg), false
		for target, c := range all {
			if slices.ContainsFunc(names, func(name string) bool {
				_, below := source.Under(c.Path, name)
				return below || c.Path == name+".liquid"
			}) {
				chosen[target], found = c, true
			}
		}
		if !found && !slices.ContainsFunc(names, func(name string) bool { return a.isDone(t, name) }) {
			problem := diag.Errorf(diag.UnknownTarget, "%s is not a hand-written section, block or snippet", arg).Fix("Name a .liquid file in sections/, blocks/ or snippets/.")
			if near := suggest.Nearest(names[0], slices.Values(paths)); near != "" {
				problem = problem.Fix("Did you mean %s?", near)
			}
			mistakes = append(mistakes, problem.In(""))
		}
	}
	if len(mistakes) > 0 {
		return nil, diag.Fail(mistakes...)
	}
	return chosen, nil
}

// isDone reports whether a path needs no importing: it has been imported, or it is
// one of the three folders, or a built file or section group that a pattern caught.
func (a *adoption) isDone(t *tree.Tree, name string) bool {
	inTheme, _ := source.Under(name, a.ThemeDir)
	folder, file, _ := strings.Cut(inTheme, "/")
	kind, ok := component.KindIn(folder)
	exists, _ := t.Exists(name)
	return ok && (file == "" || exists && (component.IsBuilt(file) || a.theme.IsKeptOutput(name) || path.Ext(file) == ".json") ||
		a.theme.Component(kind.SourceFolder()+"/"+strings.TrimSuffix(file, ".liquid")) != nil)
}

// unfit returns why a file cannot become a component by what it is, or "". Its
// move is tried out on trial, a branch of t.
func (a *adoption) unfit(t, trial *tree.Tree, c *candidate) string {
	name := c.Is.Name
	mistakes, _ := diag.Split(c.Err)
	n, _ := t.Lookup(c.Path)
	inTheWay, _ := t.List(a.dir(c))
	moved := trial.Rename(c.Path, path.Join(a.dir(c), name+".liquid"))
	switch other := a.theme.Component(c.id); {
	case !a.KeepNames && c.kind == component.Section && (name == "apps" || name == "_blocks"):
		return "Shopify looks for a section of this name"
	case c.kind == component.Block && strings.HasPrefix(name, "ai_gen_block_"):
		return "the theme editor made it, and edits it under this name"
	case !component.Quotable(name) || a.KeepNames && !component.IsKeepable(name) || strings.TrimSpace(name) != name || c.kind == component.Block && (name[0] == '_') != (c.built[0] == '_'):
		return "its name cannot be a component's"
	case other != nil:
		return "the component " + source.Name(t, other.Files[component.Liquid]) + " has its name"
	case slices.ContainsFunc(inTheWay, func(n tree.Node) bool { return !n.Dir || n.Name() == "blocks" }):
		return source.Name(t, a.dir(c)) + " has files already"
	case len(mistakes) > 0:
		return mistakes[0].Message
	case n.Link || errors.Is(moved, tree.ErrLink):
		return "nothing is changed at or through a link"
	case errors.Is(moved, tree.ErrNotDir):
		return "a file is in the way of the folder " + source.Name(t, a.dir(c))
	case moved != nil:
		return moved.Error()
	case c.Unclear != "":
		return "it would not build: " + c.Unclear
	case !a.KeepNames && c.JSON.Get("locales") != nil:
		return "the translations in its schema are looked up by its name"
	}
	return a.unsplittable(c)
}
