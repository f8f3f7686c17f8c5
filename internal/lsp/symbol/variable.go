package symbol

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

// A variable is one of a template's. Unless it belongs to a loop, it is also the parameter
// of that name, and the arguments that other files pass are among its uses.
type variable struct {
	m    *model.Theme
	file *model.File
	name string
	// scoped is the definition of a loop's variable, or nil.
	scoped *infer.Definition
	kind   infer.Type
}

// Parameter returns the Symbol for one of a file's parameters.
func Parameter(m *model.Theme, f *model.File, name string) Symbol {
	return variable{m: m, file: f, name: name}
}

func variableAt(m *model.Theme, f *model.File, offset int) (Symbol, liquid.Span) {
	template := f
	if c := m.Owner(f.Path); c != nil && f.Liquid == nil {
		template = m.Markup(c) // f may hold its props
	}
	info := infer.Of(m, template)
	meet := func(name liquid.Name, d *infer.Definition, kind infer.Type) (Symbol, liquid.Span) {
		v := variable{m: m, file: template, name: name.Text, kind: kind}
		if d != nil && d.IsScoped() {
			v.scoped = d
		}
		return v, name.Span
	}
	for _, d := range info.Definitions {
		if l := place(template, d); l.File.Path == f.Path && Touches(l.Span, offset) && !isImplicit(d) {
			return meet(liquid.Name{Span: l.Span, Text: d.Text}, d, d.Type)
		}
	}
	if f.Liquid == nil {
		return nil, liquid.Span{}
	}
	for _, use := range info.Uses {
		if d := use.Definition; Touches(use.Span, offset) && (d == nil && !use.Global || d != nil && !isImplicit(d)) {
			return meet(use.Name, d, use.Types[0])
		}
	}
	for _, tag := range f.Outline.References {
		if !Touches(tag.Node.Head().Span, offset) {
			continue
		}
		for _, a := range check.ArgumentsOf(tag.Node, tag.Name) {
			if called := m.Called(f, tag); called != nil && Touches(a.Name.Span, offset) && a.Name.Of(f.Text) == a.Name.Text {
				return Parameter(m, called, a.Name.Text), a.Name.Span
			}
		}
	}
	return nil, liquid.Span{}
}

// isImplicit is true of a variable such as forloop, whose name is written nowhere.
func isImplicit(d *infer.Definition) bool { return d.By != nil && d.Span == d.By.Head().NameSpan }

func place(f *model.File, d *infer.Definition) Location {
	if d.Param != nil {
		return Location{d.Param.File.File, liquid.Span{Start: d.Start, End: min(d.End, d.Start+len(d.Text))}}
	}
	return Location{f.File, d.Span}
}

func (v variable) Name() string { return v.name }

// is reports whether a definition, which may be nil, is of this variable if it has its name.
func (v variable) is(d *infer.Definition) bool {
	return d == v.scoped || v.scoped == nil && !d.IsScoped()
}

func (v variable) definitions() []*infer.Definition {
	return slices.DeleteFunc(slices.Clone(infer.Of(v.m, v.file).Definitions), func(d *infer.Definition) bool { return d.Text != v.name || !v.is(d) })
}

func (v variable) reads() []*infer.Use {
	return slices.DeleteFunc(slices.Clone(infer.Of(v.m, v.file).Uses), func(u *infer.Use) bool { return u.Text != v.name || !v.is(u.Definition) })
}

// An argument is one that a tag in another file passes.
type argument struct {
	liquid.Argument
	call model.Reference
}

// arguments returns those of a name that the file is rendered with.
func (v variable) arguments(name string) (all []argument) {
	if v.scoped != nil || v.file.Is.Name == "" {
		return nil
	}
	for _, r := range v.m.Naming(v.file.Is) {
		for _, a := range check.ArgumentsOf(r.Node(), r.Written) {
			if a.Name.Text == name {
				all = append(all, argument{a, r})
			}
		}
	}
	return all
}

func (v variable) Describe() string {
	for _, d := range v.definitions() {
		if d.Param != nil {
			return paragraphs(describeParam(*d.Param), "A parameter of "+code(nameOf(v.file))+".")
		}
	}
	return typed(v.name, v.kind.String())
}

func describeParam(p model.Param) string {
	text := typed(infer.ParamName(p), p.Type)
	if p.Optional {
		text += " (optional)"
	}
	if p.Description != "" {
		text += " - " + plain(p.Description)
	}
	return text
}

func (v variable) Definitions() (all []Location) {
	for _, d := range v.definitions() {
		if all = append(all, place(v.file, d)); d.Param != nil {
			break
		}
	}
	if reads := v.reads(); len(all) == 0 && len(reads) > 0 && len(v.arguments(v.name)) > 0 {
		return []Location{{v.file.File, reads[0].Span}} // a parameter that no doc tag declares
	}
	return all
}

// within returns the places in the variable's own file, and in its props.
func (v variable) within() (all []Location) {
	for _, d := range v.definitions() {
		all = append(all, place(v.file, d))
	}
	for _, use := range v.reads() {
		all = append(all, Location{v.file.File, use.Span})
	}
	return all
}

func (v variable) Uses() []Location {
	all, definitions := v.within(), v.Definitions()
	for _, a := range v.arguments(v.name) {
		all = append(all, Location{a.call.File.File, a.Name.Span})
	}
	return sorted(slices.DeleteFunc(all, func(l Location) bool { return slices.Contains(definitions, l) }))
}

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
	if v.scoped != nil && strings.Contains(strings.ReplaceAll(v.file.Text, " ", ""), "offset:continue") {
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
	for _, other := range v.sharers() {
		if other.Liquid != nil && (other.Liquid.Reads(v.name) || slices.ContainsFunc(infer.Of(v.m, other).Definitions, func(d *infer.Definition) bool { return d.Text == v.name })) {
			return fmt.Errorf("%s has %s too, and an include tag shares variables", other.Name, v.name)
		}
	}
	return requireClear(files, v.name)
}

// sharers returns the files that include this one, and those that it includes, at any depth.
func (v variable) sharers() []*model.File {
	files := []*model.File{v.file}
	for _, upwards := range []bool{false, true} {
		for queue := []*model.File{v.file}; len(queue) > 0; queue = queue[1:] {
			references := v.m.References(queue[0])
			if upwards {
				references = v.m.Naming(queue[0].Is)
			}
			for _, r := range references {
				other := r.File
				if !upwards {
					other = v.m.File(r.Target)
				}
				if r.Tag == "include" && other != nil && !slices.Contains(files, other) {
					files, queue = append(files, other), append(queue, other)
				}
			}
		}
	}
	return files[1:]
}

// requireFree fails if the new name would meet another variable.
func (v variable) requireFree(name string) error {
	for _, f := range append(v.sharers(), v.file) {
		if f.Liquid != nil && f.Liquid.Reads(name) || slices.ContainsFunc(infer.Of(v.m, f).Definitions, func(d *infer.Definition) bool { return d.Text == name }) {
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
