package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/tree"
)

// schemaMentions finds the block types in the modules of a component's schema. Running
// the schema has told which strings are block types, and not the types of settings.
func (m *Theme) schemaMentions(f *File) (all []Reference) {
	if f.Owner == nil {
		return nil
	}
	schema := m.Schema(f)
	if len(schema.Named) == 0 || shopify.HasLocalBlocks(schema.Value) {
		return nil
	}
	entry := f.Owner.Files[component.Schema]
	modules := []string{entry}
	for _, edge := range schema.Imports {
		if edge.To != "" && !slices.Contains(modules, edge.To) {
			modules = append(modules, edge.To)
		}
	}
	literals := map[string][]literal{}
	for _, name := range modules {
		for _, l := range Derive(m, name, func(m *Theme) []literal { return literalsOf(m.Read(name)) }) {
			literals[l.value()] = append(literals[l.value()], l)
		}
	}
	// Where each `type` key is written takes a second run, which only plain names need.
	var plain []shopify.Finding
	for _, kind := range schema.Named {
		if isPlain(kind.Written) {
			plain = append(plain, shopify.Finding{At: kind.Value})
		}
	}
	keys := m.locate([]SchemaFindings{{f, schema.Value, plain}})[0]

	for _, kind := range schema.Named {
		r := Reference{Target: Target{Folder: folder.Blocks, Name: kind.Written}, Written: kind.Written, From: f.Owner, Aliasable: true}
		i := slices.IndexFunc(plain, func(p shopify.Finding) bool { return p.At == kind.Value })
		for _, l := range literals[kind.Written] {
			if i < 0 || i < len(keys) && l.isAt(keys[i]) {
				r.File, r.Span = l.file, liquid.Span{Start: l.Start + 1, End: l.Start + len(l.Text) - 1}
				all = append(all, r)
			}
		}
		if r.File == nil {
			r.File, r.Fixed = cmp.Or(m.Read(entry), f), "a schema computes its name"
			all = append(all, r)
		}
	}
	return all
}

// isPlain is false for an alias or a built name, which means the same wherever it
// stands, as in a constant.
func isPlain(kind string) bool {
	return !component.IsAlias(kind) && !component.IsBuilt(kind)
}

// A literal is a string in a module, other than the name of an import.
type literal struct {
	jslex.Token
	file *File
	// key is the offset of the `type` whose value it is, or -1.
	key int
}

func (l literal) value() string { return l.Text[1 : len(l.Text)-1] }

func (l literal) isAt(key tree.Diagnostic) bool {
	if l.key < 0 || l.file.Name != key.File {
		return false
	}
	at := l.file.At(l.key, diag.Problem{})
	return at.Line == key.Line && at.Column == key.Column
}

func literalsOf(f *File) (all []literal) {
	if f == nil {
		return nil
	}
	imports := bundle.Specifiers(f.Path, f.Text)
	var before [2]jslex.Token
	for token := range jslex.Code(f.Text) {
		if token.IsPlainString() && !slices.ContainsFunc(imports, func(i bundle.Specifier) bool { return i.Start == token.Start+1 }) {
			l := literal{token, f, -1}
			if before[1].Is(":") && strings.Trim(before[0].Text, `"'`) == "type" {
				l.key = before[0].Start
			}
			all = append(all, l)
		}
		before = [2]jslex.Token{before[1], token}
	}
	return all
}
