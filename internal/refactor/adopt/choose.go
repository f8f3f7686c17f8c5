package adopt

import (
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
