package model

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// addSchemas finds the block types in the components' schemas. Running a schema
// tells which strings are block types, and not the types of settings.
func (x *Index) addSchemas(ctx context.Context, evaluator *eval.Evaluator) error {
	var owners []*component.Component
	var entries []string
	for _, c := range x.Catalog.Components {
		if name := c.Files[component.Schema]; name != "" {
			owners, entries = append(owners, c), append(entries, name)
		}
	}
	modules := make([][]string, len(entries))
	err := evaluator.Evaluate(ctx, entries, func(i int, r eval.Result) error {
		x.targets[Of(owners[i])].Schema, modules[i] = r.Value, []string{entries[i]}
		for _, edge := range r.Imports {
			if edge.To != "" && !slices.Contains(modules[i], edge.To) {
				modules[i] = append(modules[i], edge.To)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	// Where each `type` key is written. That takes a second run, which only plain names need.
	keys := make([]map[*jsonc.Value]tree.Diagnostic, len(entries))
	var indexes []int
	var doubtful []string
	for i, c := range owners {
		if slices.ContainsFunc(themeBlockTypes(x.targets[Of(c)].Schema), isPlain) {
			indexes, doubtful = append(indexes, i), append(doubtful, entries[i])
		}
	}
	err = evaluator.Locate(ctx, doubtful, func(n int, l eval.Located) {
		i := indexes[n]
		schema := x.targets[Of(owners[i])].Schema
		keys[i] = map[*jsonc.Value]tree.Diagnostic{}
		for _, kind := range themeBlockTypes(schema) {
			keys[i][kind] = l.Place(schema.PathTo(kind), diag.Problem{})
		}
	})
	for i := 0; i < len(owners) && err == nil; i++ {
		err = x.addSchema(owners[i], modules[i], keys[i])
	}
	return err
}

func (x *Index) addSchema(c *component.Component, modules []string, keys map[*jsonc.Value]tree.Diagnostic) error {
	literals := map[string][]literal{}
	for _, name := range modules {
		f, err := x.open(name)
		if err != nil {
			return err
		}
		for _, l := range literalsOf(f) {
			literals[l.value()] = append(literals[l.value()], l)
		}
	}
	for _, kind := range themeBlockTypes(x.targets[Of(c)].Schema) {
		site, found := Site{Target: Target{"blocks", kind.Text}, From: c, Aliasable: true}, false
		for _, l := range literals[kind.Text] {
			if !isPlain(kind) || l.isAt(keys[kind]) {
				site.File, found = l.file, true
				x.addString(site, l.Start, l.Start+len(l.Text))
			}
		}
		if !found {
			site.File, site.Fixed = x.byPath[modules[0]], "a schema computes its name"
			x.add(site)
		}
	}
	return nil
}

// isPlain is false for an alias or a built name, which means the same wherever it
// stands, as in a constant.
func isPlain(kind *jsonc.Value) bool {
	return !component.IsAlias(kind.Text) && !component.IsBuilt(kind.Text)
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
	imports := Imports(f.Path, f.Text)
	var before [2]jslex.Token
	for token := range jslex.Code(f.Text) {
		if isString(token) && !slices.ContainsFunc(imports, func(i Import) bool { return i.Start == token.Start+1 }) {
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

// isString also takes a template with nothing in it to fill.
func isString(t jslex.Token) bool {
	return (t.Kind == jslex.String || t.Kind == jslex.Template) && len(t.Text) >= 2 && t.Text[0] == t.Text[len(t.Text)-1]
}

// isStylesheet tells the languages whose imports are at-rules.
func isStylesheet(name string) bool {
	return slices.Contains([]string{".css", ".scss", ".sass", ".less", ".pcss"}, path.Ext(name))
}
