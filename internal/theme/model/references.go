package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// A Reference is one place that names a Target.
type Reference struct {
	Target
	// File and Span are where the name stands, without its quotes.
	File *File
	Span liquid.Span
	// Written is the name as it stands there: the Target's, or an alias.
	Written string
	// From is the component that a relative alias starts from, or nil outside the sources.
	From *component.Component
	// Tag is the Liquid tag, or "" in a schema or JSON.
	Tag string
	// Aliasable is set where the build would resolve an alias, were the file a source.
	Aliasable bool
	// Example is set for one in an example of a doc tag, which only [Theme.Renames] looks at.
	Example bool
	// Fixed is why the name cannot be rewritten here, or "".
	Fixed string

	tag liquid.Reference
	// section is the one of a page whose id or block this is.
	section *PageSection
}

// Rename returns the edits that put another name in the Reference's place. That name
// must be [component.Quotable].
func (r Reference) Rename(name string) []liquid.Edit {
	tag := r.tag
	if tag.BindAt == 0 || component.IsBuilt(tag.Name) { // no snippet reads a variable of a built name
		return []liquid.Edit{{Span: r.Span, Text: name}}
	}
	edits := tag.Rename(name)
	// From 404-art to product, `with` must not start to hide the variable product.
	_, was := liquid.BoundName(tag.Name)
	if _, is := liquid.BoundName(name); !was && is && !component.IsBuilt(name) {
		edits = append(edits, tag.BindAs("unused")...)
	}
	return edits
}

// References returns the files that a file names. For a component, those in its schema
// are among them. An alias of no component is left out.
func (m *Theme) References(f *File) []Reference {
	return Derive(m, f.Path, func(m *Theme) (all []Reference) {
		f := cmp.Or(m.Read(f.Path), f)
		for _, r := range append(f.Mentions(), m.schemaMentions(f)...) {
			if m.resolve(&r) {
				all = append(all, r)
			}
		}
		return all
	})
}

// resolve completes a mention, and reports whether it names a file.
func (m *Theme) resolve(r *Reference) bool {
	switch {
	case r.From != nil && component.IsAlias(r.Name):
		c := m.aliased(r.From, r.Name)
		if c == nil {
			return false
		}
		r.Target = Of(c)
	case r.section == nil:
	case r.Folder == folder.Sections:
		// An older theme lists the home page's sections here too, by ids that are no names.
		isFile := cmp.Or(r.section.Get("type").Str(), r.Name) == r.Name && len(r.section.listings()) == 0
		if !isFile && !m.IsStatic(r.Target) {
			return false
		}
	default:
		section := m.SectionOf(r.File, *r.section)
		if schema := m.Schema(section).Value; shopify.HasLocalBlocks(schema) {
			return false
		} else if section != nil && schema == nil && section.Unclear != "" {
			r.Fixed = "it may be a local block of " + section.Is.Name + ", whose schema cannot be read"
		}
	}
	switch n, _ := m.Tree.Lookup(r.File.Path); {
	case r.Fixed != "":
	case r.File.Layer > 0:
		r.Fixed = "a lower layer names it"
	case r.File.Unclear != "":
		r.Fixed = "it is referenced by a file that cannot be edited"
	case n.Real != "":
		r.Fixed = "a linked file refers to it, and Smelt does not change files through links"
	}
	return true
}

// IsStatic reports whether a section tag renders a Target, whose id is then its name.
func (m *Theme) IsStatic(target Target) bool {
	return Derive(m, "", func(m *Theme) map[Target]bool {
		static := map[Target]bool{}
		for _, f := range m.Files() {
			for _, tag := range f.Outline.References {
				if r := (Reference{Target: targetOf(tag), File: f, From: f.Owner}); tag.Tag == "section" && !tag.Dynamic && m.resolve(&r) {
					static[r.Target] = true
				}
			}
		}
		return static
	})[target]
}

type index struct {
	byFile [][]Reference
	// naming points into byFile. Copies would cost an editor megabytes at each edit.
	naming map[Target][]*Reference
}

func (m *Theme) index() *index {
	return Derive(m, "", func(m *Theme) *index {
		m.LoadSchemas(m.Components())
		x := &index{byFile: inParallel(m, m.Files(), m.References), naming: map[Target][]*Reference{}}
		for _, own := range x.byFile {
			for i := range own {
				x.naming[own[i].Target] = append(x.naming[own[i].Target], &own[i])
			}
		}
		return x
	})
}

// AllReferences returns the References of all [Theme.Files].
func (m *Theme) AllReferences() []Reference { return slices.Concat(m.index().byFile...) }

// Naming returns the References to a Target.
func (m *Theme) Naming(target Target) (all []Reference) {
	for _, r := range m.index().naming[target] {
		all = append(all, *r)
	}
	return all
}

// Renames returns, by path in the Tree, the edits for each Reference to which spell
// gives another name.
func (m *Theme) Renames(spell func(Reference) string) map[string][]liquid.Edit {
	type place struct {
		path string
		span liquid.Span
	}
	edits, done := map[string][]liquid.Edit{}, map[place]bool{}
	for _, r := range slices.Concat(m.AllReferences(), m.examples()) {
		// A shared module's Reference is there once for each schema.
		if at, name := (place{r.File.Path, r.Span}), spell(r); name != r.Written && r.Fixed == "" && !done[at] {
			edits[at.path], done[at] = append(edits[at.path], r.Rename(name)...), true
		}
	}
	return edits
}

// examples returns the References in the examples of doc tags.
func (m *Theme) examples() (all []Reference) {
	for _, f := range m.Files() {
		for _, doc := range f.Docs() {
			for _, example := range doc.Examples {
				// Blanks before it keep the offsets.
				for _, tag := range liquid.Parse(strings.Repeat(" ", example.Start) + example.Of(f.Text)).References() {
					r := Reference{Target: targetOf(tag), File: f, Span: tag.Span, Written: tag.Name, From: f.Owner, Tag: tag.Tag, Aliasable: true, Example: true, tag: tag}
					if !tag.Dynamic && m.resolve(&r) {
						all = append(all, r)
					}
				}
			}
		}
	}
	return all
}

// Called returns the file that one of a template's tags names, or nil.
func (m *Theme) Called(from *File, tag liquid.Reference) *File {
	if r := (Reference{Target: targetOf(tag), File: from, From: from.Owner}); !tag.Dynamic && m.resolve(&r) {
		return m.File(r.Target)
	}
	return nil
}

// Node returns the tag that the Reference is in, or nil in a schema or JSON.
func (r Reference) Node() liquid.Tagged { return r.tag.Node }
