package model

import (
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/syntax/escape"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/tree"
)

// A Schema is the schema of a section or block, as Shopify gets it.
type Schema struct {
	// Value is nil if there is none, or if it cannot be read. A component's has built
	// names in place of aliases, and lists its private blocks.
	Value *jsonc.Value

	// The rest is set only for a component.

	// Named lists the block types that its author wrote.
	Named []BlockType
	// Diagnostics are those of running it, and Findings the aliases that name no block.
	Diagnostics []tree.Diagnostic
	Findings    []shopify.Finding
	Imports     []bundle.Import
	// Log is what it wrote to the console.
	Log string

	print sync.Once
	json  string
}

// JSON returns the Value as it is written in a built file.
func (s *Schema) JSON() string {
	s.print.Do(func() { s.json = escape.JSON(s.Value.Indented()) })
	return s.json
}

// A BlockType is a string in a schema that names a block.
type BlockType struct {
	Value   *jsonc.Value
	Written string
}

// maxFindings bounds the wrong aliases that are reported for one schema.
const maxFindings = 100

// Schema returns a file's schema, which for a component means running it. f may be nil.
func (m *Theme) Schema(f *File) *Schema {
	switch {
	case f == nil || !f.IsLiquid():
		return new(Schema)
	case f.Owner == nil:
		return &Schema{Value: f.JSON}
	}
	return m.SchemaOf(f.Owner)
}

// SchemaOf returns a component's schema.
func (m *Theme) SchemaOf(c *component.Component) *Schema {
	return m.deriveSchema(c, func(m *Theme) eval.Result { return m.evaluate([]*component.Component{c})[0] })
}

// LoadSchemas runs the schemas of many components at once, which is much faster than
// one by one. Their sources must not change meanwhile.
func (m *Theme) LoadSchemas(components []*component.Component) {
	needed := inParallel(m, components, func(c *component.Component) *component.Component {
		if IsDerived[*Schema](m, c.ID) || !m.whole.HasSchema(c) {
			return nil
		}
		return c
	})
	needed = slices.DeleteFunc(needed, func(c *component.Component) bool { return c == nil })
	results := m.evaluate(needed)
	if m.Err() == nil {
		m.Fail(parallel.Each(m.ctx, needed, func(i int, c *component.Component) error {
			m.whole.deriveSchema(c, func(*Theme) eval.Result { return results[i] })
			return nil
		}))
	}
}

// HasSchema is false for a blank schema file, which is an empty slot: with one, a layer
// takes an inherited schema away.
func (m *Theme) HasSchema(c *component.Component) bool {
	if c.Files[component.Schema] == "" {
		return false
	}
	file, err := source.Read(m.Tree, c.Files[component.Schema])
	return err != nil || strings.TrimSpace(file.Text) != ""
}

func (m *Theme) evaluator() *eval.Evaluator { return m.evaluatorOf("schema") }

func (m *Theme) evaluate(components []*component.Component) []eval.Result {
	entries, results := make([]string, len(components)), make([]eval.Result, len(components))
	for i, c := range components {
		entries[i] = c.Files[component.Schema]
	}
	m.Fail(m.evaluator().Evaluate(m.ctx, entries, func(i int, r eval.Result) error {
		results[i] = r
		return nil
	}))
	// After a few runaways the rest are skipped. Those must run once the few are fixed.
	var culprits []string
	for i, r := range results {
		if r.Value == nil && slices.ContainsFunc(r.Diagnostics, func(d tree.Diagnostic) bool { return d.Code == string(diag.Runaway) }) {
			culprits = append(culprits, results[i].Inputs...)
		}
	}
	for i, r := range results {
		if r.Value == nil {
			results[i].Inputs = slices.Concat(r.Inputs, culprits)
		}
	}
	return results
}

func (m *Theme) deriveSchema(c *component.Component, run func(*Theme) eval.Result) *Schema {
	if c.Files[component.Schema] == "" {
		return new(Schema)
	}
	return Derive(m, c.ID, func(m *Theme) *Schema {
		if m.folder(c.ID); !m.HasSchema(c) {
			return new(Schema)
		}
		r := run(m)
		m.DependOn(r.Inputs...)
		s := &Schema{Value: r.Value, Diagnostics: r.Diagnostics, Imports: r.Imports, Log: r.Log}
		if r.Value == nil {
			return s
		}
		if problem, wrong := wrongHelper(c, r.Helper); wrong {
			s.Diagnostics = append(s.Diagnostics, m.AtSchema(c, problem))
		}
		m.complete(c, s)
		return s
	})
}

// AtSchema places a problem at the export of a component's schema file.
func (m *Theme) AtSchema(c *component.Component, p diag.Problem) tree.Diagnostic {
	return m.evaluator().AtExport(c.Files[component.Schema], p)
}

func wrongHelper(c *component.Component, used string) (diag.Problem, bool) {
	fits := map[component.Kind]string{component.Section: eval.SectionHelper, component.Block: eval.BlockHelper}[c.Kind]
	wrong := fits != "" && used != fits && (used == eval.SectionHelper || used == eval.BlockHelper)
	return diag.Errorf(diag.WrongHelper, "%s is a %s, but its schema uses %s", c.ID, c.Kind, used).Fix("Use %s.", fits), wrong
}

// complete resolves a schema's aliases and lists the private blocks in it.
func (m *Theme) complete(c *component.Component, s *Schema) {
	for _, name := range component.BlockTypes(s.Value) {
		if s.Named = append(s.Named, BlockType{name, name.Text}); !component.IsAlias(name.Text) || len(s.Findings) >= maxFindings {
			continue
		}
		switch target, problem := m.Resolve(c, name.Text); {
		case target == nil:
			s.Findings = append(s.Findings, shopify.Finding{At: name, Problem: problem})
		case target.Kind != component.Block:
			s.Findings = append(s.Findings, shopify.Finding{At: name, Problem: diag.Errorf(diag.WrongKind, "%s is a %s, so it cannot be a block type", target.Alias(), target.Kind).
				Fix("Name a component that is below a blocks/ folder.")})
		default:
			name.Text = target.Name
		}
	}
	listChildren(m.Children(c), s.Value)
}

// listChildren puts the private blocks first in the schema's blocks, once each.
func listChildren(private []*component.Component, schema *jsonc.Value) {
	blocks := schema.Get("blocks")
	if len(private) == 0 || blocks != nil && blocks.Kind != jsonc.Array && blocks.Kind != jsonc.Null {
		return
	}
	if !blocks.Is(jsonc.Array) {
		blocks = &jsonc.Value{Kind: jsonc.Array}
		schema.Set("blocks", blocks)
	}
	var children []*jsonc.Value
	for _, child := range private {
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
