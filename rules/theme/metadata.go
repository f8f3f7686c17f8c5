package theme

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// Metadata is [List] with what takes reading and running the sources: each
// component's schema name, what it renders and what it imports. Mistakes that
// stand in the way are reported on t.
func Metadata(ctx context.Context, t *tree.Tree, options ...Option) (Listing, error) {
	p, err := newPass(ctx, t, newSettings(options))
	if err != nil {
		return Listing{}, err
	}
	l, err := p.list()
	if err != nil {
		return Listing{}, err
	}
	return l, p.describe(ctx, l)
}

// WriteMetadata stages the theme's [Metadata] as a JSON file. Where [Only] leaves
// a component out, its description is kept from the file. A file that holds
// anything but metadata is an error, and is not replaced.
func WriteMetadata(name string, options ...Option) tree.Rule {
	return newRule("write-metadata", options, func(p *pass, ctx context.Context) error {
		if diag.Failed(p.tree.Diagnostics()) {
			return nil
		}
		var earlier Listing
		if old, err := source.Read(p.tree, name); err == nil && strings.TrimSpace(old.Text) != "" {
			if json.Unmarshal([]byte(old.Text), &earlier) != nil || earlier.Version == 0 || earlier.NearMisses == nil {
				p.tree.Report(diag.Errorf(diag.HandWritten, "the file is not metadata that Smelt wrote, so it is not replaced").
					Fix("Delete it, or name another file as `metadata` in the config.").In(name))
				return nil
			}
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return diag.Record(p.tree, err)
		}
		known := map[string]Component{}
		for _, c := range earlier.Components {
			known[c.ID] = c
		}

		p.components = p.model.Components()
		l, err := p.list()
		if err != nil {
			return err
		}
		p.components = nil
		for i, c := range p.model.Components() {
			if old, kept := known[c.ID]; kept && !p.selected(p.output(c)) {
				l.Components[i].SchemaName, l.Components[i].Renders, l.Components[i].Imports = old.SchemaName, old.Renders, old.Imports
			} else {
				p.components = append(p.components, c)
			}
		}
		// The other rules have reported all that concerns this build.
		quiet := *p
		quiet.tree = p.tree.Branch() // for its reports; it reads through the model
		if err := quiet.describe(ctx, l); err != nil {
			return err
		}
		var out strings.Builder
		encoder := json.NewEncoder(&out)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(l); err != nil {
			return err
		}
		return p.tree.Write(name, out.String())
	})
}

// describe completes the listing's entries for the pass's components.
func (p *pass) describe(ctx context.Context, l Listing) error {
	entries := map[string]*Component{}
	for i := range l.Components {
		entries[l.Components[i].ID] = &l.Components[i]
	}
	addImports := func(c *component.Component, imports []bundle.Import) {
		for _, edge := range imports {
			name := edge.Specifier
			if edge.To != "" {
				name = source.Name(p.tree, edge.To)
			}
			entries[c.ID].Imports = append(entries[c.ID].Imports, name)
		}
	}
	scripts, err := p.bundleScripts(ctx, scriptsOf(p.components))
	if err != nil {
		return err
	}
	p.model.LoadSchemas(p.components)
	for _, c := range p.components {
		entry, script, schema := entries[c.ID], scripts[c.Files[component.Script]], p.model.SchemaOf(c)
		p.tree.Report(slices.Concat(script.Diagnostics, schema.Diagnostics)...)
		addImports(c, slices.Concat(script.Imports, schema.Imports))
		entry.SchemaName = schema.Value.Get("name").Str()
		for _, r := range p.markup(c).Mentions() {
			if component.IsAlias(r.Written) {
				entry.Renders = append(entry.Renders, "@/"+component.AliasID(c.ID, r.Written))
			} else {
				entry.Renders = append(entry.Renders, r.Path())
			}
		}
		entry.Renders, entry.Imports = sortedSet(entry.Renders), sortedSet(entry.Imports)
	}
	return p.model.Err()
}

// sortedSet never returns nil, which JSON would show as null.
func sortedSet(names []string) []string {
	slices.Sort(names)
	return append([]string{}, slices.Compact(names)...)
}
