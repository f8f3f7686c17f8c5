package symbol

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/refactor/move"
	"github.com/smelt/smelt/internal/refactor/runtimenames"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// A file is a section, block, snippet, layout or group: a component, or hand-written.
type file struct {
	m *model.Theme
	*model.File
	// from is the component that a relative alias starts from, or nil.
	from *component.Component
}

// File returns the Symbol for a file that others can name.
func File(m *model.Theme, f *model.File) Symbol { return file{m: m, File: f} }

// references returns those that are written in a file.
func references(m *model.Theme, f *model.File) (all []model.Reference) {
	owners := []*model.File{f}
	if bundle.HasImports(f.Path) {
		owners = writtenIn(m, f)
	}
	for _, owner := range owners {
		for _, r := range m.References(owner) {
			if r.File.Path == f.Path && r.Span.Of(f.Text) == r.Written {
				all = append(all, r)
			}
		}
	}
	return all
}

func fileAt(m *model.Theme, f *model.File, offset int) (Symbol, liquid.Span) {
	for _, r := range references(m, f) {
		if Touches(liquid.Span{Start: r.Span.Start - 1, End: r.Span.End}, offset) && m.Has(r.Target) {
			return file{m, m.File(r.Target), r.From}, r.Span
		}
	}
	return nil, liquid.Span{}
}

// nameOf returns how a source names a file.
func nameOf(f *model.File) string {
	if f.Owner != nil {
		return f.Owner.Alias()
	}
	return cmp.Or(f.Is.Name, f.Name)
}

func (f file) Name() string            { return nameOf(f.File) }
func (f file) Definitions() []Location { return []Location{{File: f.File.File}} }

func (f file) Describe() string {
	parts := []string{code(f.Name()) + ", in " + f.Is.Folder + "/"}
	if name := f.m.Schema(f.File).Value.Get("name").Str(); name != "" {
		parts[0] += ": **" + plain(translated(f.m, name)) + "**"
	}
	for _, doc := range f.Docs() {
		parts = append(parts, plain(doc.Description.Of(f.Text)))
	}
	var lines []string
	params, _ := f.m.Params(f.File)
	for _, p := range params {
		lines = append(lines, "- "+describeParam(p))
	}
	parts, lines = append(parts, strings.Join(lines, "\n")), nil
	for _, slot := range component.Slots() {
		if f.Owner == nil || f.Owner.Files[slot] == "" {
			continue
		}
		from := "this project"
		if n, _ := f.m.Tree.Lookup(f.Owner.Files[slot]); n.Layer > 0 {
			from = "the layer " + code(f.m.Tree.Layers()[n.Layer].Name)
		}
		lines = append(lines, code(path.Base(f.Owner.Files[slot]))+" is from "+from+".")
	}
	return paragraphs(append(parts, strings.Join(lines, "  \n"))...)
}

func (f file) Uses() (all []Location) {
	for _, r := range f.m.Naming(f.Is) {
		all = append(all, Location{r.File.File, r.Span})
	}
	return sorted(all)
}

func (f file) Rename(name string) (Change, error) {
	rename := f.renameHandWritten
	if f.Owner != nil {
		rename = f.move
	}
	c, err := rename(name)
	if err != nil {
		return Change{}, err
	} else if f.Kind != model.Snippet && (f.Owner == nil || !f.Owner.Kept) {
		c.Warnings = append(c.Warnings, "A live store's pages may hold the old name. Pull them before you push this theme.")
	}
	return c.checked(f.m)
}

func (f file) move(name string) (c Change, _ error) {
	if strings.HasPrefix(name, "./") && f.from != nil {
		name = "@/" + component.AliasID(f.from.ID, name)
	} else if !strings.Contains(name, "/") {
		name = path.Join(path.Dir(f.Owner.Alias()), name)
	}
	after, outcome, err := move.Stage(f.m, f.Owner.Alias(), name)
	if err != nil {
		return c, err
	}
	c.Moves = outcome.Files
	before := f.m.Tree.Diagnostics()
	for _, d := range after.Diagnostics() {
		if !slices.Contains(before, d) {
			c.Warnings = append(c.Warnings, d.String()+". "+d.Hint)
		}
	}
	for _, old := range outcome.Edited {
		edited, err := source.Read(after, cmp.Or(c.Moves[old], old))
		if err != nil {
			return c, err
		}
		c.rewrite(f.m.Read(old).File, edited.Text)
	}
	return c, nil
}

func (f file) renameHandWritten(name string) (c Change, _ error) {
	renamed := model.Target{Folder: f.Is.Folder, Name: name, Group: f.Is.Group}
	if name == "" || strings.ContainsAny(name, `/\ `) || name[0] == '.' || !component.Quotable(name) || component.IsBuilt(name) {
		return c, fmt.Errorf("%q cannot be a file's name; use letters, digits, - and _", name)
	} else if f.m.Has(renamed) {
		return c, fmt.Errorf("%s exists already", renamed.Path())
	}
	if f.ThemePath == "layout/theme.liquid" || f.Kind == model.Block && (name[0] == '_') != (f.Is.Name[0] == '_') {
		return c, fmt.Errorf("Shopify gives the name %s a meaning that %s would not have", f.Is.Name, name) //nolint:staticcheck // a proper noun
	}
	for _, r := range f.m.Naming(f.Is) {
		if r.Fixed != "" {
			return c, fmt.Errorf("%s: %s", Location{r.File.File, r.Span}, r.Fixed)
		}
	}
	uses, err := runtimenames.Find(f.m.Context(), f.m, []model.Target{f.Is})
	for _, use := range uses[f.Is] {
		c.Warnings = append(c.Warnings, use.At(diag.Warningf(diag.Unfollowed, "this may depend on the old name: %s", use.Reason)).String())
	}
	renames := f.m.Renames(func(r model.Reference) string {
		if r.Target == f.Is {
			return name
		}
		return r.Written
	})
	for _, path := range slices.Sorted(maps.Keys(renames)) {
		for _, e := range renames[path] {
			c.Edits = append(c.Edits, Edit{Location{f.m.Read(path).File, e.Span}, e.Text})
		}
	}
	c.Moves = map[string]string{f.Path: f.m.InTree(renamed.Path())}
	return c, err
}
