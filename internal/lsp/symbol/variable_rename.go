package symbol

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

func (v variable) Rename(name string) (Change, error) {
	arguments := v.arguments(v.name)
	if err := cmp.Or(requireName(name), v.requireOwn(len(arguments) > 0), v.requireFree(name)); err != nil {
		return Change{}, err
	}
	c := replaceAll(v.within(), name)
	for _, a := range arguments {
		edit := Edit{Location{a.call.File.File, a.Name.Span}, name}
		if render, ok := a.call.Node().(*liquid.Render); ok && a.Value == render.Value && render.Alias.Text == "" {
			edit.Start, edit.Text = edit.End, " as "+name
		}
		c.Edits = append(c.Edits, edit)
	}
	for _, e := range c.Edits {
		if e.File.Path != v.file.Path && e.End == 0 {
			return Change{}, fmt.Errorf("%s computes its name", e.File.Name)
		}
	}
	return c.checked(v.m)
}

// requireOwn fails if the variable may be set or read where its name does not show.
func (v variable) requireOwn(passed bool) error {
	info, files := infer.Of(v.m, v.file), []*model.File{v.file}
	if info.Computes {
		return fmt.Errorf("%s reads a variable whose name it computes", v.file.Name)
	}
	definitions := v.definitions()
	if v.scoped != nil && slices.ContainsFunc(v.file.Nodes(), continuesLoop) {
		return fmt.Errorf("%s has a loop with `offset: continue`, which finds the loop before it by its variable", v.file.Name)
	}
	for _, d := range definitions {
		if d.Param == nil {
			continue
		}
		passed = true
		for _, other := range v.m.Files() {
			if other.Owner == nil || other == v.file || d.Param.File == v.file {
				continue
			}
			if params, _ := v.m.Params(other); slices.ContainsFunc(params, func(p model.Param) bool { return p.File == d.Param.File && p.Span == d.Span }) {
				return fmt.Errorf("%s shares its declaration with %s", nameOf(v.file), nameOf(other))
			}
		}
	}
	if i := slices.IndexFunc(v.reads(), func(u *infer.Use) bool { return u.Global }); i >= 0 {
		return fmt.Errorf("at %s it may be Shopify's own %s", Location{v.file.File, v.reads()[i].Span}, v.name)
	} else if passed {
		files = slices.DeleteFunc(slices.Clone(v.m.Files()), func(f *model.File) bool {
			return f != v.file && !strings.Contains(f.Text, path.Base(nameOf(v.file)))
		})
	} else if len(definitions) == 0 {
		return fmt.Errorf("nothing here sets %s", v.name)
	}
	for _, other := range infer.Readers(v.m, v.file) {
		if hasVariable(v.m, other, v.name) {
			return fmt.Errorf("%s has %s too, and may share its variables with this file", other.Name, v.name)
		}
	}
	for _, r := range v.m.Naming(v.file.Is) {
		if r.Tag != "" && r.Node() == nil && v.scoped == nil && strings.Contains(r.Span.Of(r.File.Text), v.name) {
			return fmt.Errorf("a Liquid setting at %s may pass it, and merchants can edit that setting", Location{r.File.File, r.Span})
		}
	}
	return requireClear(files, v.name)
}

func continuesLoop(n liquid.Node) bool {
	loop, ok := n.(*liquid.For)
	if !ok {
		return false
	}
	offset, ok := liquid.Named(loop.Arguments, "offset").(*liquid.Literal)
	return ok && offset.Text == "continue"
}

// hasVariable reports whether a file reads or sets a variable.
func hasVariable(m *model.Theme, f *model.File, name string) bool {
	return f.Liquid != nil && f.Liquid.Reads(name) || slices.ContainsFunc(infer.Of(m, f).Definitions, func(d *infer.Definition) bool { return d.Text == name })
}

// requireFree fails if the new name would meet another variable.
func (v variable) requireFree(name string) error {
	for _, f := range append(infer.Readers(v.m, v.file), v.file) {
		if hasVariable(v.m, f, name) {
			return fmt.Errorf("%s has a %s already", f.Name, name)
		}
	}
	if passed := v.arguments(name); len(passed) > 0 {
		return fmt.Errorf("%s passes a %s already", Location{passed[0].call.File.File, passed[0].Span}, name)
	} else if v.file.Kind == model.Block && (name == "type" || name == "id") && len(v.arguments(v.name)) > 0 {
		return fmt.Errorf("the tag that renders a block has its own %s", name)
	}
	return nil
}
