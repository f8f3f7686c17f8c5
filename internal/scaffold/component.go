package scaffold

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/tree"
)

type componentOptions struct {
	Name, Parent string
	slotOptions
}

func newComponent(c *schematic.Context, w *project.Project, kind component.Kind, o componentOptions) tree.Rule {
	o.Liquid, o.Schema = true, o.Schema || kind == component.Block // Shopify refuses a block without one
	return rules.New("generate", func(ctx context.Context, t *tree.Tree) error {
		m := w.Model(ctx, t)
		dir := kind.SourceFolder()
		if o.Parent != "" {
			parent, err := parentOf(c, w, m, kind, o.Parent)
			if err != nil {
				return err
			}
			dir = path.Join(parent.ID, dir)
		}
		id, err := idOf(kind, dir, strings.TrimPrefix(strings.ReplaceAll(o.Name, `\`, "/"), m.Src+"/"))
		if err != nil {
			return err
		}
		made, err := componentFiles(m.Src, id, o.slotOptions)
		if err != nil {
			return err
		}
		if old := m.Component(id); old != nil {
			if err := makeRoom(c, t, old, o.chosen()); err != nil {
				return err
			}
		}
		for _, file := range made {
			if err := create(c, t, file.Path, file.Content); err != nil {
				return err
			}
		}
		if o.Test {
			if err := addTestHelper(c, t, w.ThemeDir); err != nil {
				return err
			}
		}
		t.Report(w.Model(ctx, t).Problems(id)...) // such as a name that another has in other case
		return m.Err()
	})
}

// addTestHelper writes the module that a new test imports, unless Smelt already has.
func addTestHelper(c *schematic.Context, t *tree.Tree, themeDir string) error {
	helper, err := testHelper(t, themeDir)
	if err != nil || helper.Update {
		return err
	}
	c.Logger().Info("Tests need vitest, liquidjs and jsdom; `smelt init --add-tests` adds them to package.json.")
	return create(c, t, helper.Path, helper.Content)
}

func create(c *schematic.Context, t *tree.Tree, name, content string) error {
	if has(t, name) && !c.Force() {
		t.Report(diag.FileExists(name))
		return nil
	}
	return t.Write(name, content)
}

// makeRoom clears the slots of a component that is generated again, whose files
// may have other endings than the new ones.
func makeRoom(c *schematic.Context, t *tree.Tree, old *component.Component, slots []component.Slot) error {
	if liquid := old.Files[component.Liquid]; !has(t, liquid) {
		c.Logger().Warn("This overrides " + source.Name(t, liquid) + ", and inherits that component's other files. To start from a copy, use `smelt generate override`.")
	}
	for _, slot := range slots {
		if name := old.Files[slot]; name == "" || !has(t, name) {
			continue
		} else if !c.Force() {
			t.Report(diag.FileExists(name))
		} else if err := t.Delete(name); err != nil {
			return err
		}
	}
	return nil
}

func parentOf(c *schematic.Context, w *project.Project, m *model.Theme, kind component.Kind, name string) (*component.Component, error) {
	parent, err := w.Component(m, name)
	if err != nil || kind != component.Block {
		return parent, err
	}
	if parent.Kind == component.Snippet || parent.Files[component.Schema] == "" {
		return nil, diag.Fail(diag.Errorf(diag.BadOption, "%s cannot have blocks: only a section or block with a schema file can", parent.ID).
			Fix("Choose another --parent, or leave it out for a block that any section can offer.").In(""))
	}
	if markup := m.Markup(parent); !markup.Outline.ThemeBlocks && !slices.ContainsFunc(markup.Mentions(), func(r model.Reference) bool { return r.Tag == "content_for" }) {
		c.Logger().Info("To show its blocks, add {% content_for 'blocks' %} to " + markup.Name + ".")
	}
	return parent, nil
}

// idOf returns the ID for a name as a person typed it. Only letters and digits are
// let through, which are plain text in a path, Liquid, CSS and TypeScript alike.
func idOf(kind component.Kind, dir, name string) (string, error) {
	refuse := func(reason string) (string, error) {
		return "", diag.Fail(diag.Errorf(diag.ComponentName, "%q cannot name a %s: %s", name, kind, reason).
			Fix("Use ASCII letters, digits and dashes, as in hero-banner, with / after a grouping folder.").In(""))
	}
	id := dir
	typed := strings.Split(strings.TrimPrefix(name, kind.SourceFolder()+"/"), "/")
	for i, segment := range typed {
		words := strings.FieldsFunc(template.Dasherize(segment), func(r rune) bool { return r == '-' })
		folder := strings.Join(words, "-")
		if folder == "" || strings.Trim(folder, "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
			return refuse(fmt.Sprintf("%q is not made of ASCII letters and digits", segment))
		}
		if kind == component.Block && i == len(typed)-1 && segment[0] == '_' {
			folder = "_" + folder
		}
		id += "/" + folder
	}
	if actual, _, _ := component.Identify(id); actual != kind {
		return refuse("one of its folders is reserved for another kind of component; use --parent to nest components")
	}
	return id, nil
}

// maxTitle is the longest name that Shopify takes in a schema.
const maxTitle = 25

// componentFiles returns the chosen files of a new component.
func componentFiles(src, id string, slots slotOptions) (made []preset.File, err error) {
	kind, _, _ := component.Identify(id)
	dir, base := path.Join(src, id), path.Base(id)
	title := template.Capitalize(strings.ReplaceAll(strings.TrimPrefix(base, "_"), "-", " "))
	if len(title) > maxTitle {
		end := strings.LastIndexByte(title[:maxTitle+1], ' ')
		if end < 0 {
			end = maxTitle
		}
		title = title[:end]
	}
	class := className(kind, id)
	options := template.Options{
		"id": id, "kind": string(kind), "title": title, "className": class, "element": class + "-" + string(kind),
		"script": slots.Script, "schema": slots.Schema,
		"helper": helperFrom(dir),
	}
	for _, slot := range slots.chosen() {
		content, err := fill("component/"+slot.String(), options)
		if err != nil {
			return nil, err
		}
		made = append(made, preset.File{Path: path.Join(dir, base+slot.Ending()), Content: content})
	}
	return made, nil
}

// helperFrom returns what a test in dir imports the test helper as.
func helperFrom(dir string) string {
	return strings.Repeat("../", strings.Count(dir, "/")+1) + strings.TrimSuffix(typings.HelperPath, ".ts")
}

// className joins the words of an ID, so that the titles of two sections differ.
// A parent's name was not typed here, and may hold anything.
func className(kind component.Kind, id string) string {
	var words []string
	segments := strings.Split(strings.ToLower(id), "/")
	for i, segment := range segments {
		if i == len(segments)-1 || !slices.Contains([]string{"sections", "blocks", "components"}, segment) {
			words = append(words, strings.FieldsFunc(segment, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })...)
		}
	}
	if words[0][0] <= '9' {
		words = append([]string{string(kind)}, words...)
	}
	return strings.Join(words, "-")
}
