package check

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/model"
)

// classSet holds the classes in selectors. The value is false for one that is only the
// context of others, as dark is in ".dark .card".
type classSet map[string]bool

// classOwners has, for each class that no asset names, the files whose stylesheets name
// it. The first of them styles it.
type classOwners map[string][]*model.File

func checkClassScopes(p *Pass) {
	owners := scopedClasses(p.Theme)
	for _, f := range p.Files() {
		if isHTMLFile(f) && len(owners) > 0 {
			p.File = f
			checkClassesOfFile(p, owners)
		}
	}
}

func checkClassesOfFile(p *Pass, owners classOwners) {
	var scope map[string]bool
	var inline classSet
	for _, at := range usedClasses(p.Theme, p.File.Path) {
		class := at.Of(p.File.Text)
		if owners[class] == nil || slices.ContainsFunc(owners[class], func(f *model.File) bool { return f.Path == p.File.Path }) {
			continue
		}
		if scope == nil {
			scope = renderedWith(p.Theme, p.File)
		}
		if slices.ContainsFunc(owners[class], func(f *model.File) bool { return scope[f.Path] }) {
			continue
		} else if inline == nil {
			inline = inlineClasses(p)
		}
		if _, own := inline[class]; !own {
			p.Report(at, "the class `%s` is styled by %s, whose CSS a page with this file may lack", class, owners[class][0].Name).
				Hint("Move its rules to this file's stylesheet, or to one in assets/.")
		}
	}
}

// classPlaces are the class names in a file's class attributes.
type classPlaces []liquid.Span

// usedClasses leaves out a name that touches Liquid, since it may be only a part of one.
func usedClasses(m *model.Theme, name string) classPlaces {
	return model.Derive(m, name, func(m *model.Theme) (places classPlaces) {
		f := m.Read(name)
		for _, t := range htmlOf(m, f).Tags {
			class := t.Attribute("class")
			if class == nil {
				continue
			}
			for _, part := range class.Value {
				text, ok := part.(*liquid.Text)
				if !ok {
					continue
				}
				at := text.Start
				for word := range strings.FieldsSeq(text.Of(f.Text)) {
					start := at + strings.Index(f.Text[at:], word)
					if at = start + len(word); f.Text[start-1] != '}' && !strings.HasPrefix(f.Text[at:], "{") {
						places = append(places, liquid.Span{Start: start, End: at})
					}
				}
			}
		}
		return places
	})
}

func scopedClasses(m *model.Theme) classOwners {
	return model.Derive(m, "", func(m *model.Theme) classOwners {
		owners, styled := classOwners{}, classSet{}
		for _, f := range m.Files() {
			if isHTMLFile(f) {
				for class, styles := range stylesheetClasses(m, f.Path) {
					owners[class] = append(owners[class], f)
					if files := owners[class]; styles && !styled[class] {
						styled[class], files[0], files[len(files)-1] = true, f, files[0]
					}
				}
			}
		}
		maps.DeleteFunc(owners, func(class string, _ []*model.File) bool { return !styled[class] })
		for _, n := range m.List(folder.Assets) {
			if ext := path.Ext(strings.TrimSuffix(n.Path, ".liquid")); len(owners) > 0 && (ext == ".css" || ext == ".scss") {
				for class := range stylesheetClasses(m, n.Path) {
					delete(owners, class)
				}
			}
		}
		return owners
	})
}

// stylesheetClasses returns the classes of an asset, or of a template's stylesheet.
func stylesheetClasses(m *model.Theme, name string) classSet {
	return model.Derive(m, name, func(m *model.Theme) classSet {
		f, classes := m.Read(name), classSet{}
		if f == nil {
			return nil
		}
		if !isHTMLFile(f) {
			classes.addFrom(f.Text)
		}
		for _, body := range f.Outline.Bodies {
			if body.Tag == "stylesheet" {
				classes.addFrom(body.Content.Of(f.Text))
			}
		}
		if f.Owner != nil && f.Owner.File(component.Stylesheet) != "" {
			classes.addImported(m, f.Owner.File(component.Stylesheet), map[string]bool{})
		}
		return classes
	})
}

// inlineClasses returns the classes in the file's style tags and elements.
func inlineClasses(p *Pass) classSet {
	classes := classSet{}
	for n := range nodes[*liquid.Style](p) {
		classes.addFrom(p.File.Text[n.Open.End:n.End])
	}
	for t := range startTags(p, "style") {
		if t.Partner != nil && t.Partner.Start >= t.End {
			classes.addFrom(p.File.Text[t.End:t.Partner.Start])
		}
	}
	return classes
}

var cssImportOfSource = regexp.MustCompile(`@import\s*(?:url\(\s*)?["']?([^"'\s);]+)`)

// addImported adds the classes of a source file and of the sources that it imports.
func (s classSet) addImported(m *model.Theme, name string, seen map[string]bool) {
	if seen[name] || !strings.HasPrefix(name, m.Src+"/") {
		return
	}
	seen[name] = true
	if f := m.Read(name); f != nil {
		s.addFrom(f.Text)
		for _, match := range cssImportOfSource.FindAllStringSubmatch(f.Text, -1) {
			if rest, ok := strings.CutPrefix(match[1], "@/"); ok {
				s.addImported(m, path.Join(m.Src, rest), seen)
			} else if !strings.Contains(rest, ":") {
				s.addImported(m, path.Join(path.Dir(name), rest), seen)
			}
		}
	}
}

// addFrom adds the classes in the selectors of a stylesheet.
func (s classSet) addFrom(css string) {
	var pending, context []string // of a selector if a "{" follows, else of a value
	skipPast := func(at int, end string) int {
		if i := strings.Index(css[at:], end); i >= 0 {
			return at + i + len(end) - 1
		}
		return len(css)
	}
	atRule, afterGap, listed := false, false, 0 // listed counts those before the last comma
	for at := 0; at < len(css); at++ {
		c := css[at]
		isGap := strings.IndexByte(" \t\r\n>+~", c) >= 0
		if afterGap && !isGap && strings.IndexByte(",{)/", c) < 0 {
			context, pending = append(context, pending[listed:]...), pending[:listed]
		}
		switch afterGap = isGap; c {
		case ',':
			listed = len(pending)
		case '/':
			if strings.HasPrefix(css[at:], "/*") {
				at = skipPast(at+2, "*/")
			}
		case '"', '\'':
			at = skipPast(at+1, css[at:at+1])
		case '@':
			atRule = true
		case '{', '}', ';':
			for i, class := range append(pending, context...) {
				if c == '{' && !atRule {
					s[class] = s[class] || i < len(pending)
				}
			}
			pending, context, atRule, listed = pending[:0], context[:0], false, 0
		case '.':
			end := at + 1
			for ; end < len(css) && strings.IndexByte(" \t\r\n.,:;#>+~*/()[]{}\"'&", css[end]) < 0; end++ {
				if css[end] == '\\' && end+1 < len(css) {
					end++
				}
			}
			pending, at = append(pending, strings.ReplaceAll(css[at+1:end], `\`, "")), end-1
		}
	}
}

// renderGraph has, by path, the files that name a file and the snippets that it renders.
type renderGraph struct{ parents, snippets map[string][]string }

// renderedWith returns the paths of f, of the files that lead to it, and of the snippets
// that any of those render.
func renderedWith(m *model.Theme, f *model.File) map[string]bool {
	graph := model.Derive(m, "", func(m *model.Theme) renderGraph {
		g, files := renderGraph{map[string][]string{}, map[string][]string{}}, m.Files()
		paths := map[model.Target]string{}
		for _, file := range files {
			paths[file.Is] = file.Path
		}
		for _, from := range files {
			for _, r := range m.References(from) {
				if to, ok := paths[r.Target]; ok {
					if g.parents[to] = append(g.parents[to], from.Path); r.Folder == folder.Snippets {
						g.snippets[from.Path] = append(g.snippets[from.Path], to)
					}
				}
			}
		}
		return g
	})
	found, queue := map[string]bool{f.Path: true}, []string{f.Path}
	for _, edges := range []map[string][]string{graph.parents, graph.snippets} {
		for i := 0; i < len(queue); i++ {
			for _, next := range edges[queue[i]] {
				if !found[next] {
					found[next], queue = true, append(queue, next)
				}
			}
		}
	}
	return found
}
