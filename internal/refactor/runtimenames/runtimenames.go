// Package runtimenames finds the names that a theme may choose or spell at run time,
// where no rewriting can follow them. It errs towards finding too much.
package runtimenames

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// A Use is a place that may depend on a file's name.
type Use struct {
	File   source.File
	Offset int
	// Reason is a clause about the file, such as "a script may ask for it".
	Reason string
}

// At places a problem at the Use.
func (u Use) At(p diag.Problem) tree.Diagnostic { return u.File.At(u.Offset, p) }

// A template is Liquid with its statements.
type template struct {
	*model.File
	statements []statement
	// setting is the place of the JSON string that holds the Liquid, if one does.
	setting *Use
}

func (t template) use(offset int, reason string) Use {
	if t.setting != nil {
		return Use{t.setting.File, t.setting.Offset, reason}
	}
	return Use{t.File.File, offset, reason}
}

type finder struct {
	ctx   context.Context
	theme *model.Theme
	// templates are the Liquid files, and the values of Liquid settings.
	templates []template
	// markup holds the templates of sections, blocks and snippets.
	markup map[model.Target]template
	// assets are the scripts, stylesheets and other text beside the model's files.
	assets []source.File
	// wanted holds the targets that were asked about, and in lists them by folder.
	wanted map[model.Target]bool
	in     map[string][]model.Target
	uses   map[model.Target][]Use
}

// Find returns the Uses of those of the targets that have any, the clearest first.
func Find(ctx context.Context, m *model.Theme, targets []model.Target) (map[model.Target][]Use, error) {
	f := &finder{ctx: ctx, theme: m, markup: map[model.Target]template{}, wanted: map[model.Target]bool{}, in: map[string][]model.Target{}, uses: map[model.Target][]Use{}}
	for _, target := range targets {
		f.wanted[target], f.in[target.Folder] = true, append(f.in[target.Folder], target)
	}
	for _, file := range m.Files() {
		f.readTemplates(file)
	}
	assets := m.InTree(folder.Assets)
	for _, dir := range []string{assets, m.Src} {
		if err := f.readAssets(m.Tree, dir); err != nil {
			return nil, err
		}
	}
	// What another tool builds into assets/ is often not committed, so its sources count too.
	scripts, err := Scripts(m.Tree, assets, m.Src)
	if err != nil {
		return nil, err
	}
	f.assets = append(f.assets, slices.DeleteFunc(scripts, func(file source.File) bool { return isToolConfig(file.Path) })...)
	f.findFixedSites()
	f.findBuiltNames()
	f.findSectionIDs()
	f.findComputedNames()
	f.findBlockTypes()
	f.findImplicitVariables()
	f.findUnspellableVariables()
	return f.uses, cmp.Or(ctx.Err(), m.Err())
}

func (f *finder) readTemplates(file *model.File) {
	if path.Ext(file.Path) == ".liquid" {
		t := template{File: file, statements: statementsOf(file.Text)}
		f.templates, f.markup[file.Is] = append(f.templates, t), t
	}
	for v := range file.JSON.All() {
		if code := v.Str(); strings.Contains(code, "{%") && !file.IsLiquid() {
			inner := model.Parse("", source.File{Path: "setting.liquid", Text: code})
			f.templates = append(f.templates, template{inner, statementsOf(code), &Use{File: file.File, Offset: v.Start}})
		}
	}
}

func (f *finder) readAssets(t *tree.Tree, dir string) error {
	err := t.Walk(dir, func(n tree.Node) error {
		inTheme := dir != f.theme.Src
		if n.Dir && n.Name() == "node_modules" {
			return fs.SkipDir
		} else if n.Dir || !isScript(n.Path) && (!inTheme || path.Ext(n.Path) != ".liquid") {
			return nil
		}
		if owner := f.theme.Owner(n.Path); owner != nil && strings.Contains(n.Name(), ".schema.") {
			return nil // the model has its names, and it runs at build time
		}
		file, err := source.ReadAny(t, n.Path)
		f.assets = append(f.assets, file)
		if _, err = diag.Split(err); n.Link {
			return nil // it may lead nowhere
		}
		return err
	})
	if errors.Is(err, tree.ErrNotDir) {
		return nil
	}
	return err
}

// add records a Use. Those that follow it in the same file add nothing.
func (f *finder) add(target model.Target, use Use) {
	if f.wanted[target] && !slices.ContainsFunc(f.uses[target], func(u Use) bool { return u.File.Path == use.File.Path }) {
		f.uses[target] = append(f.uses[target], use)
	}
}

// texts returns every file of which a part may reach a browser. JSON does through
// Liquid settings and custom CSS.
func (f *finder) texts() []source.File {
	all := slices.Clone(f.assets)
	for _, file := range f.theme.Files() {
		if path.Ext(file.Path) == ".liquid" || file.JSON != nil {
			all = append(all, file.File)
		}
	}
	return all
}

// findFixedSites finds the static names that cannot be rewritten.
func (f *finder) findFixedSites() {
	for _, site := range f.theme.AllReferences() {
		if site.Fixed != "" {
			f.add(site.Target, Use{site.File.File, site.Span.Start, site.Fixed})
		} else if f.theme.File(site.Target) == nil {
			for _, target := range f.in[site.Folder] {
				if strings.EqualFold(strings.TrimSuffix(strings.TrimSpace(site.Name), ".liquid"), target.Name) {
					f.add(target, Use{site.File.File, site.Span.Start, "it is named with another spelling, which Shopify may or may not accept"})
				}
			}
		}
	}
	for _, file := range f.theme.Files() {
		if file.Unclear != "" {
			f.findQuotedNames(file)
		}
	}
	for _, asset := range f.assets {
		if path.Ext(asset.Path) == ".liquid" {
			for _, ref := range liquid.Parse(asset.Text).References() {
				f.add(model.Target{Folder: ref.Folder, Name: ref.Name}, Use{asset, ref.Span.Start, "an asset names it"})
			}
		}
	}
}

// findQuotedNames finds what may be a name in a file that could not be understood.
func (f *finder) findQuotedNames(file *model.File) {
	hasLiquid := strings.Contains(file.Text, "{%")
	for target := range f.wanted {
		// Only Liquid names a snippet, and the theme's own schema names nothing else.
		if target.Folder == "snippets" && !hasLiquid || target.Folder != "snippets" && path.Base(file.Path) == "settings_schema.json" {
			continue
		}
		for _, quote := range []string{`"`, "'", `\"`} {
			if at := strings.Index(file.Text, quote+target.Name+quote); at >= 0 {
				f.add(target, Use{file.File, at, "a file that cannot be edited may name it (" + file.Unclear + ")"})
			}
		}
	}
}

// word returns the offset of the first place where text has name, not as part of a
// longer name, or -1.
func word(text, name string) int {
	for at := 0; name != ""; at++ {
		next := strings.Index(text[at:], name)
		if next < 0 {
			break
		}
		at += next
		if end := at + len(name); (at == 0 || !isNameByte(text[at-1])) && (end == len(text) || !isNameByte(text[end])) {
			return at
		}
	}
	return -1
}

func isNameByte(b byte) bool {
	return b|0x20 >= 'a' && b|0x20 <= 'z' || b >= '0' && b <= '9' || b == '_' || b == '-'
}

// findBuiltNames finds built names outside the references. They mean nothing else, so
// even one at the end of a longer word counts, as in an element's id.
func (f *finder) findBuiltNames() {
	type place struct {
		path   string
		offset int
	}
	rewritten := map[place]bool{}
	for _, r := range f.theme.AllReferences() {
		rewritten[place{r.File.Path, r.Span.Start}] = true
	}
	for _, file := range f.texts() {
		for at, text := 0, file.Text; strings.Contains(text[at:], "built--"); at++ {
			at += strings.Index(text[at:], "built--")
			end := at
			for end < len(text) && end-at < 255 && isNameByte(text[end]) {
				end++
			}
			for _, start := range []int{at, max(at-1, 0)} { // a private block's has an underscore
				if rewritten[place{file.Path, at}] || rewritten[place{file.Path, at - 1}] {
					break
				}
				for _, kind := range component.Kinds() {
					f.add(model.Target{Folder: kind.Folder(), Name: text[start:end]}, Use{file, start, "its built name stands where it is not rewritten"})
				}
			}
		}
	}
}

// tested yields each statement with the expression that it tests: for a `when`,
// that of its `case`.
func (t template) tested(visit func(s statement, test string)) {
	var cases []string
	for _, s := range t.statements {
		switch {
		case s.Name == "case":
			cases = append(cases, s.Markup)
		case s.Name == "endcase" && len(cases) > 0:
			cases = cases[:len(cases)-1]
		case s.Name == "when" && len(cases) > 0:
			visit(s, cases[len(cases)-1]+" == "+s.Markup)
		default:
			visit(s, s.Markup)
		}
	}
}
