package theme

import (
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
)

// laxBinding returns an `as` that only Shopify's lax parser takes, such as
// `as 404-art`, if the target reads that variable: nothing else can set it.
func (p *pass) laxBinding(c *component.Component, markup component.Markup, ref liquid.Reference, target *component.Component) []liquid.Edit {
	variable, spellable := liquid.Variable(target.ID)
	if ref.BindAt == 0 || spellable {
		return nil
	}
	p.tree.AddInputs(p.output(c), target.Files[component.Liquid])
	// The target's own build reports a file that cannot be read.
	if called, err := p.markup(target); err != nil || !liquid.Reads(called.Text, variable) {
		return nil
	}
	p.tree.Report(markup.At(ref.Span.Start-1, diag.Warningf(diag.LiquidSyntax, "%s reads this value as `%s`, a variable name that Shopify's strict parser refuses", target.ID, variable).
		Fix("Add `as` and a name that starts with a letter, and use that name in the component.")))
	return ref.BindAs(variable)
}
