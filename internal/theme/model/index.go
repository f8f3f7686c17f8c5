package model

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/tree"
)

// A Target is a section, block or snippet, by its name in the theme.
type Target struct{ Folder, Name string }

// Of returns the Target that a component is built as.
func Of(c *component.Component) Target { return Target{c.Kind.Folder(), c.Name} }

// A File is one that may name others: of the theme, or of the sources.
type File struct {
	source.Editable
	// Is is the Target of which this is the markup, if any.
	Is Target
	// Owner is the component whose markup this is, or nil.
	Owner *component.Component
	// Doc and Schema are those of Liquid. A component's schema is its file's value.
	Doc    liquid.Document
	Schema *jsonc.Value
	// JSON is the value of a JSON file.
	JSON *jsonc.Value
	// Unclear is why not all of the file could be understood, or "".
	Unclear string
}

// A Site is one place that names a Target.
type Site struct {
	Target
	File   *File
	Offset int
	// Written is the name as it stands there: the Target's, or an alias.
	Written string
	// From is the component that a relative alias starts from, or nil outside the sources.
	From *component.Component
	// Tag is the Liquid tag, or "" in a schema or JSON.
	Tag string
	// Aliasable is set where the build would resolve an alias, were the file a source.
	Aliasable bool
	// Fixed is why the name cannot be rewritten here, or "".
	Fixed string

	edit func(name string) []liquid.Edit
}

// An Index holds every static reference of a project. Built files are not in it:
// their sources are.
type Index struct {
	Catalog *component.Catalog
	// Files holds the Liquid and JSON files, and the schemas' modules that have Sites.
	Files []*File
	Sites []Site

	tree    *tree.Tree
	byPath  map[string]*File
	targets map[Target]*File
	naming  map[Target][]Site
}

// Naming returns the Sites that name a Target. The slice is the Index's own.
func (x *Index) Naming(target Target) []Site { return x.naming[target] }

// IsStatic reports whether a section tag renders a Target, whose id is then its name.
func (x *Index) IsStatic(target Target) bool {
	return slices.ContainsFunc(x.naming[target], func(s Site) bool { return s.Tag == "section" })
}

// Markup returns the Liquid file of a Target, hand-written or a component's, or nil.
func (x *Index) Markup(target Target) *File { return x.targets[target] }

// Find reads the theme and the components. Their schemas are run by evaluator.
func Find(ctx context.Context, t *tree.Tree, themeDir string, catalog *component.Catalog, evaluator *eval.Evaluator) (*Index, error) {
	x := &Index{Catalog: catalog, tree: t, byPath: map[string]*File{}, targets: map[Target]*File{}, naming: map[Target][]Site{}}
	names, err := HandWritten(t, themeDir)
	if err != nil {
		return nil, err
	}
	// A Liquid setting's default may be in the theme's own schema.
	const settingsSchema = "config/settings_schema.json"
	if n, err := t.Lookup(path.Join(themeDir, settingsSchema)); err == nil && !n.Dir {
		names = append(names, settingsSchema)
	}
	var data []string
	for _, name := range names {
		f, err := x.open(path.Join(themeDir, name))
		if err != nil {
			return nil, err
		}
		if path.Ext(name) == ".json" {
			if f.JSON, err = jsonc.Parse(f.Text); err != nil && f.Unclear == "" {
				f.Unclear = "it is no valid JSON: " + err.Error()
			}
			data = append(data, name)
			continue
		}
		if kind, ok := component.KindIn(path.Dir(name)); ok {
			f.Is = Target{kind.Folder(), strings.TrimSuffix(path.Base(name), ".liquid")}
		}
		x.addLiquid(f)
	}
	for _, c := range catalog.Components {
		f, err := x.open(c.Files[component.Liquid])
		if err != nil {
			return nil, err
		}
		f.Is, f.Owner = Of(c), c
		x.addLiquid(f)
	}
	if err := x.addSchemas(ctx, evaluator); err != nil {
		return nil, err
	}
	for _, name := range data {
		x.addJSON(themeDir, name)
	}
	return x, nil
}

func (x *Index) open(name string) (*File, error) {
	if f := x.byPath[name]; f != nil {
		return f, nil
	}
	editable, err := source.EditAny(x.tree, name)
	mistakes, err := diag.Split(err)
	f := &File{Editable: editable}
	if len(mistakes) > 0 && (f.Text == "" || strings.Contains(f.Text, "\x00")) {
		f.Unclear = mistakes[0].Message
		f.Text = strings.ReplaceAll(f.Text, "\x00", "") // so that names can still be looked for
	}
	x.Files, x.byPath[name] = append(x.Files, f), f
	return f, err
}

// add records a Site, whose Name is still as it was written.
func (x *Index) add(s Site) {
	if s.Written = s.Name; s.From != nil && component.IsAlias(s.Name) {
		c := x.Catalog.Get(component.AliasID(s.From.ID, s.Name))
		if c == nil {
			return // the build says so
		}
		s.Target = Of(c)
	}
	switch {
	case s.Fixed != "":
	case s.File.Layer > 0:
		s.Fixed = "a lower layer names it"
	case s.File.Unclear != "":
		s.Fixed = "a file that cannot be edited names it"
	case x.isLinked(s.File.Path):
		s.Fixed = "a linked file names it, and nothing is changed through links"
	}
	x.Sites, x.naming[s.Target] = append(x.Sites, s), append(x.naming[s.Target], s)
}

func (x *Index) isLinked(name string) bool {
	n, _ := x.tree.Lookup(name)
	return n.Real != ""
}

func (x *Index) addLiquid(f *File) {
	if f.Doc = liquid.Scan(f.Text); len(f.Doc.Problems) > 0 && f.Unclear == "" {
		f.Unclear = f.Doc.Problems[0].Message
	}
	if f.Is != (Target{}) {
		x.targets[f.Is] = f
	}
	for _, ref := range f.Doc.References {
		if ref.Dynamic || ref.Tag == "sections" || ref.Tag == "layout" {
			continue
		}
		x.add(Site{Target: Target{ref.Folder, ref.Name}, File: f, Offset: ref.Span.Start, From: f.Owner, Tag: ref.Tag, Aliasable: true, edit: rename(ref)})
	}
	for _, body := range f.Doc.Bodies {
		if content := f.Text[body.Content.Start:body.Content.End]; body.Tag == "schema" && strings.TrimSpace(content) != "" {
			var err error
			if f.Schema, err = jsonc.Parse(content); err != nil && f.Unclear == "" {
				f.Unclear = "its schema is no valid JSON: " + err.Error()
			}
			for _, kind := range themeBlockTypes(f.Schema) {
				x.addString(Site{Target: Target{"blocks", kind.Text}, File: f, Aliasable: true}, body.Content.Start+kind.Start, body.Content.Start+kind.End)
			}
			x.addSettings(f, f.Schema, body.Content.Start)
		}
	}
}

func themeBlockTypes(schema *jsonc.Value) []*jsonc.Value {
	if shopify.HasLocalBlocks(schema) {
		return nil
	}
	return component.BlockTypes(schema)
}

// addString adds a Site that is a whole string of JSON or JavaScript, with its quotes.
func (x *Index) addString(s Site, start, end int) {
	s.Offset, s.edit = start+1, func(name string) []liquid.Edit {
		return []liquid.Edit{{Span: liquid.Span{Start: start + 1, End: end - 1}, Text: name}}
	}
	x.add(s)
}

// addSettings finds the tags in the values of Liquid settings.
func (x *Index) addSettings(f *File, root *jsonc.Value, base int) {
	for v := range root.All() {
		if !strings.Contains(v.Str(), "{%") {
			continue
		}
		for _, ref := range liquid.Scan(v.Text).References {
			if ref.Dynamic {
				continue
			}
			x.add(Site{Target: Target{ref.Folder, ref.Name}, File: f, Offset: base + v.Start, Tag: ref.Tag, Fixed: "a Liquid setting names it, and merchants edit those"})
		}
	}
}

// Rewrite returns the new text of each file in which spell gives a Site another
// name. That name must be [component.Quotable].
func (x *Index) Rewrite(spell func(Site) string) map[*File]string {
	edits := map[*File]map[liquid.Span]liquid.Edit{} // a shared module's Site is there once for each schema
	for _, s := range x.Sites {
		if name := spell(s); name != s.Written && s.Fixed == "" {
			if edits[s.File] == nil {
				edits[s.File] = map[liquid.Span]liquid.Edit{}
			}
			for _, edit := range s.edit(name) {
				edits[s.File][edit.Span] = edit
			}
		}
	}
	texts := map[*File]string{}
	for f, bySpan := range edits {
		texts[f] = liquid.Apply(f.Text, slices.Collect(maps.Values(bySpan)))
	}
	return texts
}
