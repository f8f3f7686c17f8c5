package check

import (
	"path"
	"regexp"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// classSet holds the classes in selectors. The value is false for one that is only the
// context of others, as dark is in ".dark .card".
type classSet map[string]bool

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
