package carry

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/linemerge"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/output"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

// A merger carries one edit into one component.
type merger struct {
	*project.Project
	sink      *output.Sink
	tree      *tree.Tree
	theme     *model.Theme
	component *component.Component
	edit      output.Edit
	result    Result
}

// merge reports whether there was anything to carry.
func (m *merger) merge(ctx context.Context) (bool, error) {
	edited, err := source.Decode(m.edit.Path, m.edit.Content)
	if err != nil {
		return false, err
	}
	// A part that has an error is not built, so nothing can be compared with it.
	fresh, err := theme.Build(m.Option, theme.WithoutValidation(), theme.WithMetadata(""), theme.WithLog(io.Discard),
		theme.Only(func(name string) bool { return name == m.edit.Path }))(ctx, m.tree)
	if err != nil {
		return false, err
	} else if diag.Failed(fresh.Diagnostics()) {
		return false, diag.Fail(fresh.Diagnostics()...)
	}
	now, err := fresh.Read(m.edit.Path)
	if err != nil || now == edited {
		return false, err
	}
	markup := m.theme.Markup(m.component)
	inline := func(tag string) bool {
		return slices.ContainsFunc(markup.Outline.Bodies, func(b liquid.Body) bool { return b.Tag == tag })
	}
	base, ours, theirs := takeApart(cmp.Or(m.edit.Base, now), inline), takeApart(now, inline), takeApart(edited, inline)

	damage := ""
	for _, problem := range liquid.Parse(edited).Problems {
		if problem.Kind == liquid.Syntax {
			damage = problem.Message
		}
	}
	if (source.File{Text: edited}).Conflicts() != nil {
		damage = "it has git's conflict markers"
	}
	m.result = Result{Path: m.edit.Path, Sources: []string{}, Copy: m.edit.Copy()}
	m.setPropsAside(markup, base, ours, theirs)
	for _, slot := range component.Slots() {
		if theirs[slot] == base[slot] || theirs[slot] == ours[slot] {
			continue
		}
		file, err := m.open(slot)
		if err != nil {
			return false, err
		}
		merged, ok, obstacle := "", false, m.obstacle(ctx, slot, file)
		if strings.TrimSpace(theirs[slot]) == "" {
			obstacle = "it removes all of it"
		}
		obstacle = cmp.Or(damage, obstacle)
		if obstacle == "" && slot == component.Liquid {
			merged, ok = mergeMarkup(m.theme, m.component, markup, base[slot], ours[slot], theirs[slot])
		} else if obstacle == "" {
			merged, ok = linemerge.Merge(base[slot], charset.LF(file.Text), theirs[slot])
		}
		if !ok {
			m.leave(slot.String(), m.component.File(slot), cmp.Or(obstacle, "the same lines read differently in "+file.Name), base[slot], theirs[slot])
			continue
		}
		if err := m.tree.Write(file.Path, file.Encode(strings.ReplaceAll(merged, "\n", charset.LineEnd(file.Text)))); err != nil {
			return false, err
		}
		m.result.Sources = append(m.result.Sources, file.Path)
	}
	return true, nil
}

// setPropsAside takes the lines that props.ts gave out of each version's markup, and
// warns if they were edited.
func (m *merger) setPropsAside(markup *model.File, base, ours, theirs parts) {
	if len(m.theme.PropsOf(m.component).Params) == 0 {
		return
	}
	own, before, now := component.DocNames(markup.Text), component.DocNames(base[component.Liquid]), component.DocNames(ours[component.Liquid])
	strip := func(p parts) (lines string) {
		p[component.Liquid], lines = component.WithoutProps(p[component.Liquid], own != nil, func(name string) bool { return (before[name] || now[name]) && !own[name] })
		return lines
	}
	if was, is, edited := strip(base), strip(ours), strip(theirs); edited != was && edited != is {
		m.leave("props", m.component.Props, "props are computed", was, edited)
	}
}

// open returns a slot's file. An empty slot gives a new one.
func (m *merger) open(slot component.Slot) (source.Editable, error) {
	name := m.component.File(slot)
	if m.component.Files[slot] == "" {
		return source.Editable{File: source.File{Path: name, Name: name}}, nil
	}
	return source.Edit(m.tree, name)
}

// obstacle returns why no edit can go back into a slot's file, or "".
func (m *merger) obstacle(ctx context.Context, slot component.Slot, file source.Editable) string {
	switch n, _ := m.tree.Lookup(file.Path); {
	case n.Layer == 0 && n.Real != "" && !fs.ValidPath(n.Real):
		return file.Name + " is linked from outside the project"
	case slot == component.Script:
		return "a script is bundled"
	case slot == component.Schema:
		return "a schema is computed"
	case slot == component.Stylesheet && path.Ext(file.Path) != ".css":
		return "a plugin makes the CSS"
	case m.edit.Base == "" && m.mayBeAhead(ctx, file):
		return "there is no record of the last build here, so the edit cannot be distinguished from later changes to " + file.Name
	}
	return ""
}

// mayBeAhead reports whether a source may have changes that are neither in the built
// file nor in git. Without the last build to compare with, a merge would undo them.
func (m *merger) mayBeAhead(ctx context.Context, file source.Editable) bool {
	own, err := os.Stat(filepath.Join(m.Root, file.Path))
	if err != nil {
		return false // it is new, or inherited, and so stays as it is
	}
	built, err := os.Stat(filepath.Join(m.Root, m.edit.Path))
	live, _ := m.tree.Read(m.edit.Path)
	isOlder := err == nil && live == m.edit.Content && !own.ModTime().After(built.ModTime())
	return !isOlder && !m.sink.IsCommitted(ctx, file.Path, charset.LF(file.Text))
}

func (m *merger) leave(part, file, reason, base, edited string) {
	label := m.edit.Path + " (" + part + ")"
	m.result.Diff += udiff.Unified(label, label, base, edited)
	m.tree.Report(diag.Warningf(diag.EditedOutput, "the edit to the %s cannot be carried back: %s", part, reason).
		Fix("Make the change in %s by hand, as the diff shows. The edited file is kept in %s.", file, m.result.Copy).In(m.edit.Path))
}
