package theme

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// The tags that follow the markup in a built file.
const (
	schemaTag     = "schema"
	stylesheetTag = "stylesheet"
	javascriptTag = "javascript"
)

// markup returns a component's Liquid, and reports it if it cannot be read.
func (p *pass) markup(c *component.Component) (component.Markup, error) {
	markup, err := c.Markup(p.tree)
	return markup, diag.Record(p.tree, err)
}

// staged returns what earlier rules have made of a component's built file, or
// else its banner and markup as they are. A file from an earlier build has no
// inputs, and so is never added to.
func (p *pass) staged(c *component.Component, markup component.Markup) (string, error) {
	output := p.output(c)
	if p.tree.HasInputs(output) {
		if exists, err := p.tree.Exists(output); err != nil {
			return "", err
		} else if exists {
			return p.tree.Read(output)
		}
	}
	p.tree.AddInputs(output, c.Files[component.Liquid], c.Dir)
	return c.WithBanner(markup.Text), nil
}

// addTag gives a component's built file a tag with the body, in its place among
// those that other rules have added. It replaces one that a rule added before.
func (p *pass) addTag(c *component.Component, tag, body string) error {
	markup, err := p.markup(c)
	if err != nil {
		return err
	}
	built, err := p.staged(c, markup)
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
	return p.write(c, charset.Terminated(built)+"\n{% "+tag+" %}\n"+charset.Terminated(body)+"{% end"+tag+" %}\n"+tail)
}

// inline returns the author's own tag of that name in the markup, or nil.
func inline(markup component.Markup, tag string) *liquid.Body {
	if i := slices.IndexFunc(markup.Bodies, func(b liquid.Body) bool { return b.Tag == tag }); i >= 0 {
		return &markup.Bodies[i]
	}
	return nil
}

// write stages a component's built file. It never goes through a link, since what that
// leads to is somebody's own file.
func (p *pass) write(c *component.Component, content string) error {
	name := p.output(c)
	if n, _ := p.tree.Lookup(name); n.Real != "" {
		if old, err := p.tree.Read(name); err != nil || old != content {
			return &fs.PathError{Op: "write", Path: name, Err: tree.ErrLink}
		}
	}
	return p.tree.Write(name, content)
}
