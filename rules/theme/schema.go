package theme

import (
	"context"
	"fmt"
	"path"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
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

func (p *pass) injectSchemas(ctx context.Context) error {
	p.model.LoadSchemas(p.components)
	if err := p.model.Err(); err != nil {
		return err
	}
	err := p.each(ctx, func(p *pass, c *component.Component) error {
		p.checkSchemaSlot(c)
		if schema := p.model.SchemaOf(c); schema.Value != nil {
			return p.addTag(c, schemaTag, schema.JSON())
		}
		return nil
	})
	if err != nil {
		return err
	}
	var diagnostics []tree.Diagnostic
	var findings []model.SchemaFindings
	for _, c := range p.components {
		schema := p.model.SchemaOf(c)
		if diagnostics = append(diagnostics, schema.Diagnostics...); schema.Log != "" {
			fmt.Fprint(p.Log, diag.Printable(schema.Log))
		}
		if len(schema.Findings) > 0 {
			findings = append(findings, model.SchemaFindings{File: p.markup(c), Root: schema.Value, Findings: schema.Findings})
		}
	}
	p.tree.Report(append(model.Distinct(diagnostics), p.model.Locate(findings)...)...)
	return nil
}

// checkSchemaSlot reports a schema in the wrong place, or missing where needed.
func (p *pass) checkSchemaSlot(c *component.Component) {
	markup, file := p.markup(c), c.File(component.Schema)
	if own := inline(markup, schemaTag); own != nil {
		problem := diag.Errorf(diag.InlineSchema, "a schema tag cannot be written in the markup").
			Fix("Move the schema to %s, as: export const schema = { ... }", path.Join(path.Dir(markup.Name), path.Base(file)))
		if c.Kind == component.Snippet {
			problem = problem.Fix("Remove it: a snippet has no schema. A section or block keeps its schema in %s.", path.Base(file))
		}
		p.tree.Report(markup.At(own.Span.Start, problem))
	} else if len(p.model.Children(c)) > 0 && !p.model.HasSchema(c) {
		problem := diag.Warningf(diag.OrphanBlocks, "%s has private blocks but no schema to list them in, so merchants cannot add them", c.ID).Fix("Write one in %s.", file)
		if c.Kind == component.Snippet {
			problem = problem.Fix("A snippet has no schema. List the blocks in the schema of the section that renders it, or move them there.")
		}
		p.tree.Report(problem.In(markup.Name))
	}
}
