package theme

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// The tags that follow the markup in a built file.
const (
	schemaTag     = "schema"
	stylesheetTag = "stylesheet"
	javascriptTag = "javascript"
)

// staged returns what earlier rules have made of a component's built file, and its head:
// the banner and markup, as the last of the theme's rules left them. The head is kept as
// the file's note, so a file from an earlier build has none, and is never added to.
func (p *pass) staged(c *component.Component) (built, head string) {
	if head = p.tree.Note(p.output(c)); head == "" {
		return "", ""
	}
	built, err := p.tree.Read(p.output(c))
	if err != nil {
		return "", ""
	}
	return built, head
}

// start stages a component's built file with its markup as it is, unless a rule has.
func (p *pass) start(c *component.Component, markup *model.File) (built string, err error) {
	built, head := p.staged(c)
	if head == "" {
		built = c.WithBanner(markup.Text)
		p.tree.SetNote(p.output(c), built)
		err = p.write(c, built)
	}
	return built, err
}

// addTag gives a component's built file a tag with the body, in its place among
// those that other rules have added. It replaces one that a rule added before.
func (p *pass) addTag(c *component.Component, tag, body string) error {
	markup := p.markup(c)
	built, err := p.start(c, markup)
	if err != nil {
		return err
	}
	tail := ""
	order := []string{schemaTag, stylesheetTag, javascriptTag}
	for _, later := range slices.Backward(order[slices.Index(order, tag):]) {
		if !strings.HasSuffix(built, "\n{% end"+later+" %}\n") || inline(markup, later) != nil {
			continue
		}
		if at := strings.LastIndex(built, "\n{% "+later+" %}\n"); at >= 0 {
			if later != tag {
				tail = built[at:] + tail
			}
			built = built[:at]
		}
	}
	return p.write(c, built+charset.Terminator(built)+"\n{% "+tag+" %}\n"+body+charset.Terminator(body)+"{% end"+tag+" %}\n"+tail)
}

// inline returns the author's own tag of that name in the markup, or nil.
func inline(markup *model.File, tag string) *liquid.Body {
	if i := slices.IndexFunc(markup.Outline.Bodies, func(b liquid.Body) bool { return b.Tag == tag }); i >= 0 {
		return &markup.Outline.Bodies[i]
	}
	return nil
}

// write stages a component's built file.
func (p *pass) write(c *component.Component, content string) error {
	return p.writeFile(p.output(c), content)
}

// writeFile stages a built file. It never goes through a link, since what that
// leads to is somebody's own file.
func (p *pass) writeFile(name, content string) error {
	if n, _ := p.tree.Lookup(name); n.Real != "" {
		if old, err := p.tree.Read(name); err != nil || old != content {
			return &fs.PathError{Op: "write", Path: name, Err: tree.ErrLink}
		}
	}
	return p.tree.Write(name, content)
}
