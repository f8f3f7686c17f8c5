package theme

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/component"
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/liquid"
	"github.com/smelt/smelt/internal/text"
)

// The tags that follow the markup in a built file.
const (
	schemaTag     = "schema"
	stylesheetTag = "stylesheet"
	javascriptTag = "javascript"
)

// slotOf returns the slot whose file gives the body of one of those tags.
func slotOf(tag string) component.Slot {
	return map[string]component.Slot{schemaTag: component.Schema, stylesheetTag: component.Stylesheet, javascriptTag: component.Script}[tag]
}

// withBanner returns the start of a built file. It renders as markup does.
func withBanner(c *component.Component, markup string) string {
	closer := "-%}\n"
	if strings.TrimLeft(markup, " \t\n\v\f") != markup {
		closer = "%}" // trimming would take the author's blanks too
	}
	return "{%- comment -%} Built by Smelt from " + c.Files[component.Liquid] + ". Edit that, not this file. {%- endcomment " + closer + markup
}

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
	return withBanner(c, markup.Text), nil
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
	return p.tree.Write(p.output(c), text.Terminated(built)+"\n{% "+tag+" %}\n"+text.Terminated(body)+"{% end"+tag+" %}\n"+tail)
}

// inline returns the author's own tag of that name in the markup, or nil.
func inline(markup component.Markup, tag string) *liquid.Body {
	if i := slices.IndexFunc(markup.Bodies, func(b liquid.Body) bool { return b.Tag == tag }); i >= 0 {
		return &markup.Bodies[i]
	}
	return nil
}
