package adopt

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/escape"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// unsplittable returns why the build would not make the same of a file's parts, or "".
func (a *adoption) unsplittable(c *candidate) string {
	for i, body := range c.Outline.Bodies {
		content := c.Text[body.Content.Start:body.Content.End]
		switch {
		case slices.ContainsFunc(c.Outline.Bodies[:i], func(b liquid.Body) bool { return b.Tag == body.Tag }):
			return "it has more than one " + body.Tag + " tag"
		case body.Nested:
			return "its " + body.Tag + " tag is inside another tag"
		case body.Markup != "":
			return "its " + body.Tag + " tag has the argument " + body.Markup + ", which the build would not write"
		case body.Tag == "stylesheet":
			if respelled, unsafe := escape.Stylesheet(content); respelled != content || len(unsafe) > 0 {
				return "its stylesheet holds Liquid"
			}
		case body.Tag == "javascript":
			if word := changedByBundling(content); word != "" {
				return "its script uses " + word + ", which means something else in a bundle"
			} else if usesOuterThis(content) {
				return "its script uses `this` outside a function, which means something else in a bundle"
			}
		}
	}
	for v := range c.JSON.All() {
		if v.Is(jsonc.Number) && len(v.Text) > 15 && !strings.ContainsAny(v.Text, ".eE") {
			return "its schema has a number too large for TypeScript, " + v.Text
		}
	}
	if slices.ContainsFunc(c.Outline.References, func(r liquid.Reference) bool { return component.IsAlias(r.Name) }) ||
		slices.ContainsFunc(component.BlockTypes(c.JSON), func(v *jsonc.Value) bool { return component.IsAlias(v.Text) }) {
		return "it names a file by a path, which the build would take for an alias"
	}
	if len(c.Outline.Bodies) > 0 && spacing(c.Liquid) != spacing(liquid.Parse(split(c.kind, c.Text)[".liquid"])) {
		return "its schema, stylesheet or javascript tag affects the white space in the markup; move the tag to the end"
	}
	if c.kind == component.Snippet && len(c.Outline.Bodies) > 0 && endsTight(c.Liquid) && a.isCaptured(c) {
		return "its output is captured, and would gain line ends before its stylesheet or script"
	}
	return ""
}

// unfit returns why a file cannot become a component by what it is, or "". Its
// move is tried out on trial, a branch of t.
func (a *adoption) unfit(t, trial *tree.Tree, c *candidate) string {
	name := c.Is.Name
	mistakes, _ := diag.Split(c.Err)
	n, _ := t.Lookup(c.Path)
	inTheWay, _ := t.List(a.dir(c))
	moved := trial.Rename(c.Path, path.Join(a.dir(c), name+".liquid"))
	switch other := a.theme.Component(c.id); {
	case !a.KeepNames && c.kind == component.Section && (name == "apps" || name == "_blocks"):
		return "Shopify looks for a section of this name"
	case c.kind == component.Block && strings.HasPrefix(name, "ai_gen_block_"):
		return "the theme editor made it, and edits it under this name"
	case !component.Quotable(name) || a.KeepNames && !component.IsKeepable(name) || strings.TrimSpace(name) != name || c.kind == component.Block && (name[0] == '_') != (c.built[0] == '_'):
		return "its name cannot be a component's"
	case other != nil:
		return "the component " + source.Name(t, other.Files[component.Liquid]) + " has its name"
	case slices.ContainsFunc(inTheWay, func(n tree.Node) bool { return !n.Dir || n.Name() == "blocks" }):
		return source.Name(t, a.dir(c)) + " has files already"
	case len(mistakes) > 0:
		return mistakes[0].Message
	case n.Link || errors.Is(moved, tree.ErrLink):
		return "nothing is changed at or through a link"
	case errors.Is(moved, tree.ErrNotDir):
		return "a file is in the way of the folder " + source.Name(t, a.dir(c))
	case moved != nil:
		return moved.Error()
	case c.Unclear != "":
		return "it would not build: " + c.Unclear
	case !a.KeepNames && c.JSON.Get("locales") != nil:
		return "the translations in its schema are looked up by its name"
	}
	return a.unsplittable(c)
}
