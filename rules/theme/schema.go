package theme

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/syntax/escape"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// InjectSchema runs each component's schema file, and adds its `schema` export
// to the built file, with keys in the author's order. Aliases in block types
// become built names, and the component's private blocks lead its blocks list.
// A schema tag in the markup is an error.
//
// Each schema runs apart from the others, for at most 5 seconds and 1 GiB.
func InjectSchema(options ...Option) tree.Rule {
	return newRule("inject-schema", options, (*pass).injectSchemas)
}

// A finding is a problem with a part of a schema, given by its path from the root.
type finding struct {
	path []*jsonc.Value
	diag.Problem
}

func (p *pass) evaluator(ctx context.Context) *eval.Evaluator {
	options := p.bundling
	options.Plugins = p.bundlePlugins(ctx)
	// A plugin for TypeScript or CSS itself is meant for what a browser gets.
	maps.DeleteFunc(options.Plugins, func(extension string, _ bundle.Plugin) bool { return bundle.Understands(extension) })
	return eval.NewEvaluator(p.tree, options, "schema", p.limits)
}

// schemas returns the components that have a schema to run, and its file.
func (p *pass) schemas() (components []*component.Component, entries []string) {
	for _, c := range p.components {
		name := c.Files[component.Schema]
		if name == "" {
			continue
		}
		if p.hasSchema(c) {
			components, entries = append(components, c), append(entries, name)
		} else if p.tree.HasInputs(p.output(c)) {
			p.tree.AddInputs(p.output(c), name)
		}
	}
	return components, entries
}

// hasSchema is false for a blank file, which is an empty slot: with one, a layer
// takes an inherited schema away.
func (p *pass) hasSchema(c *component.Component) bool {
	if c.Files[component.Schema] == "" {
		return false
	}
	file, err := source.Read(p.tree, c.Files[component.Schema])
	return err != nil || strings.TrimSpace(file.Text) != ""
}

func (p *pass) injectSchemas(ctx context.Context) error {
	if err := parallel.Each(ctx, p.components, func(_ int, c *component.Component) error { return p.checkSchemaSlot(c) }); err != nil {
		return err
	}
	components, entries := p.schemas()
	logs := make([]string, len(entries))
	diagnostics := make([][]tree.Diagnostic, len(entries))
	findings := make([][]finding, len(entries))
	evaluator := p.evaluator(ctx)
	err := evaluator.Evaluate(ctx, entries, func(i int, r eval.Result) (err error) {
		c := components[i]
		logs[i], diagnostics[i] = r.Log, r.Diagnostics
		if r.Value != nil {
			if problem, wrong := wrongHelper(c, r.Helper); wrong {
				diagnostics[i] = append(diagnostics[i], evaluator.AtExport(entries[i], problem))
			}
			var targets []string
			findings[i], targets = p.complete(c, r.Value)
			r.Inputs = append(r.Inputs, targets...)
			err = p.addTag(c, schemaTag, escape.JSON(r.Value.Indented()))
		}
		p.tree.AddInputs(p.output(c), slices.Concat(r.Inputs, c.BlockDirs)...)
		return errors.Join(err, p.addPluginInputs(c, r.Inputs...))
	})
	for _, log := range logs {
		if log != "" {
			fmt.Fprint(p.log, diag.Printable(log))
		}
	}
	if err != nil {
		return err
	}
	p.reportOnce(slices.Concat(diagnostics...))
	return p.reportFindings(ctx, components, findings)
}

// checkSchemaSlot reports a schema in the wrong place, or missing where needed.
func (p *pass) checkSchemaSlot(c *component.Component) error {
	markup, err := p.markup(c)
	if err != nil {
		return err
	}
	if !p.hasSchema(c) && p.tree.HasInputs(p.output(c)) {
		p.tree.AddInputs(p.output(c), c.BlockDirs...) // a first private block brings a warning
	}
	// Asking here reads the files on all cores.
	file, hasSchema := c.File(component.Schema), p.hasSchema(c)
	if own := inline(markup, schemaTag); own != nil {
		problem := diag.Errorf(diag.InlineSchema, "a schema tag cannot be written in the markup").
			Fix("Move the schema to %s, as: export const schema = { ... }", path.Join(path.Dir(markup.Name), path.Base(file)))
		if c.Kind == component.Snippet {
			problem = problem.Fix("Remove it: a snippet has no schema. A section or block keeps its schema in %s.", path.Base(file))
		}
		p.tree.Report(markup.At(own.Span.Start, problem))
	} else if len(c.Children) > 0 && !hasSchema {
		problem := diag.Warningf(diag.OrphanBlocks, "%s has private blocks but no schema to list them in, so merchants cannot add them", c.ID).Fix("Write one in %s.", file)
		if c.Kind == component.Snippet {
			problem = problem.Fix("A snippet has no schema. List the blocks in the schema of the section that renders it, or move them there.")
		}
		p.tree.Report(problem.In(markup.Name))
	}
	return nil
}

func wrongHelper(c *component.Component, used string) (diag.Problem, bool) {
	fits := map[component.Kind]string{component.Section: eval.SectionHelper, component.Block: eval.BlockHelper}[c.Kind]
	wrong := fits != "" && used != fits && (used == eval.SectionHelper || used == eval.BlockHelper)
	return diag.Errorf(diag.WrongHelper, "%s is a %s, but its schema uses %s", c.ID, c.Kind, used).Fix("Use %s.", fits), wrong
}

// complete resolves a schema's aliases and lists the private blocks in it. It
// also returns the folders that the aliases name.
func (p *pass) complete(c *component.Component, schema *jsonc.Value) (findings []finding, targets []string) {
	type mistake struct {
		at *jsonc.Value
		diag.Problem
	}
	var mistakes []mistake
	for _, name := range component.BlockTypes(schema) {
		if !component.IsAlias(name.Text) || len(mistakes) >= maxPerFile {
			continue
		}
		targets = append(targets, path.Join(p.catalog.Src, component.AliasID(c.ID, name.Text)))
		switch target, problem := p.catalog.Resolve(c, name.Text); {
		case target == nil:
			mistakes = append(mistakes, mistake{name, problem})
		case target.Kind != component.Block:
			mistakes = append(mistakes, mistake{name, diag.Errorf(diag.WrongKind, "%s is a %s, so it cannot be a block type", target.Alias(), target.Kind).
				Fix("Name a component that is below a blocks/ folder.")})
		default:
			name.Text = target.Name
		}
	}
	listChildren(c, schema)
	for _, m := range mistakes {
		findings = append(findings, finding{schema.PathTo(m.at), m.Problem})
	}
	return findings, targets
}

// listChildren puts the private blocks first in the schema's blocks, once each.
func listChildren(c *component.Component, schema *jsonc.Value) {
	blocks := schema.Get("blocks")
	if len(c.Children) == 0 || blocks != nil && blocks.Kind != jsonc.Array && blocks.Kind != jsonc.Null {
		return
	}
	if !blocks.Is(jsonc.Array) {
		blocks = &jsonc.Value{Kind: jsonc.Array}
		schema.Set("blocks", blocks)
	}
	var children []*jsonc.Value
	for _, child := range c.Children {
		entry := jsonc.NewObject().Set("type", jsonc.NewString(child.Name))
		names := func(listed *jsonc.Value) bool { return listed.Get("type").Str() == child.Name }
		if i := slices.IndexFunc(blocks.Items, names); i >= 0 {
			entry = blocks.Items[i]
			blocks.Items = slices.DeleteFunc(blocks.Items, names)
		}
		children = append(children, entry)
	}
	blocks.Items = append(children, blocks.Items...)
}

// reportFindings reports each component's findings at the lines that its author
// wrote, which takes running those schemas again.
func (p *pass) reportFindings(ctx context.Context, components []*component.Component, findings [][]finding) error {
	var entries []string
	var indexes []int
	diagnostics := make([][]tree.Diagnostic, len(components))
	for i, c := range components {
		if len(findings[i]) > 0 && c.Files[component.Schema] != "" {
			entries, indexes = append(entries, c.Files[component.Schema]), append(indexes, i)
			continue
		}
		for _, f := range findings[i] { // in a schema that another rule added
			diagnostics[i] = append(diagnostics[i], f.In(source.Name(p.tree, c.Files[component.Liquid])))
		}
	}
	err := p.evaluator(ctx).Locate(ctx, entries, func(entry int, located eval.Located) {
		i := indexes[entry]
		if located.Value != nil {
			p.complete(components[i], located.Value)
		}
		for _, f := range findings[i] {
			diagnostics[i] = append(diagnostics[i], located.Place(f.path, f.Problem))
		}
	})
	p.reportOnce(slices.Concat(diagnostics...))
	return err
}

// reportOnce reports a mistake in a shared file once, not once for each schema
// that imports it.
func (p *pass) reportOnce(diagnostics []tree.Diagnostic) {
	seen := map[tree.Diagnostic]bool{}
	for _, d := range diagnostics {
		key := d
		if key.Hint = ""; !seen[key] {
			seen[key] = true
			p.tree.Report(d)
		}
	}
}
