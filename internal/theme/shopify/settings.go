package shopify

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// Lengths in characters. Only that of a name is documented.
const (
	maxName   = 25
	maxLabel  = 70
	maxHeader = 50
	maxUnit   = 3
)

const maxLiquidBytes = 50 << 10

// text returns a string as merchants read it, or false if that is not known.
func (c *checker) text(v *jsonc.Value) (string, bool) {
	if key, ok := strings.CutPrefix(v.Str(), "t:"); ok {
		return c.theme.Translate(key)
	}
	return v.Str(), v.Is(jsonc.String)
}

// name checks the name of a section or a block.
func (c *checker) name(owner *jsonc.Value) { c.length(owner.Get("name"), maxName) }

func (c *checker) length(v *jsonc.Value, limit int) {
	text, known := c.text(v)
	n := utf8.RuneCountInString(text)
	if !known || n <= limit {
		return
	}
	problem := diag.Warningf(diag.TextLength, "%s has %d characters; Shopify is reported to allow %d", c.subject(v), n, limit)
	if v.Key == "name" {
		problem = diag.Errorf(diag.NameLength, "%s has %d characters; Shopify allows %d", c.subject(v), n, limit)
	}
	if problem = problem.Fix("Shorten %s.", quote(text)); text != v.Text {
		problem = problem.Fix("Shorten %s, the text of %s in the default schema locale.", quote(text), quote(v.Text))
	}
	c.report(v, problem)
}

// settings checks the settings of a section, a theme block or a local block.
func (c *checker) settings(owner *jsonc.Value) {
	var ids repeats
	for _, setting := range items(owner.Get("settings")) {
		if c.full() {
			return
		}
		if id := setting.Get("id"); id.Is(jsonc.String) && ids.again(id.Text) {
			problem := diag.Errorf(diag.DuplicateID, "%s has two settings with the id %s", c.subject(owner), quote(id.Text)).Fix("Rename or remove one.")
			problem.Warning = owner == c.Schema && !c.Block // documented only for blocks
			c.report(id, problem)
		}
		c.length(setting.Get("label"), maxLabel)
		switch kind := setting.Get("type").Str(); kind {
		case "header":
			c.length(setting.Get("content"), maxHeader)
		case "range":
			c.length(setting.Get("unit"), maxUnit)
			c.rangeSetting(setting)
		case "select", "radio":
			c.optionDefault(setting)
		default:
			c.textDefault(setting, kind)
		}
	}
}

func (c *checker) optionDefault(setting *jsonc.Value) {
	value, options := setting.Get("default"), items(setting.Get("options"))
	if !value.Is(jsonc.String) || len(options) == 0 || slices.ContainsFunc(options, func(option *jsonc.Value) bool {
		own := option.Get("value")
		return !own.Is(jsonc.String) || own.Text == value.Text
	}) {
		return
	}
	var values []string
	for _, option := range options {
		values = append(values, option.Get("value").Text)
	}
	c.report(value, diag.Warningf(diag.BadDefault, "%s has the default %s, which is not one of its options", c.subject(setting), quote(value.Text)).
		Fix("%s", respell(value.Text, slices.Values(values), "Use "+choices(values)+".")))
}

func (c *checker) textDefault(setting *jsonc.Value, kind string) {
	value := setting.Get("default")
	text, known := c.text(value)
	if !known {
		return
	}
	only := func(allowed ...string) {
		if !slices.Contains(allowed, text) {
			c.report(value, diag.Errorf(diag.BadDefault, "%s has the default %s; Shopify allows %s", c.subject(setting), quote(text), choices(allowed)).
				Fix("Remove `default`, and set the value in a preset or a template."))
		}
	}
	switch {
	case kind == "liquid" && len(text) > maxLiquidBytes:
		c.report(value, diag.Errorf(diag.BadDefault, "%s has a default of %d bytes; Shopify allows 50 KB", c.subject(setting), len(text)).Fix("Move the Liquid to a snippet, and render that."))
	case strings.HasPrefix(text, "{{"): // a dynamic source, whose value only Shopify knows
	case text == "" && (kind == "text" || kind == "textarea" || kind == "richtext"):
		c.report(value, diag.Errorf(diag.BadDefault, "%s has a blank default, which Shopify refuses", c.subject(setting)).Fix("Remove `default`."))
	case kind == "url":
		only("/collections", "/collections/all")
	case kind == "link_list":
		only("main-menu", "footer", "customer-account-main-menu") // the last from Horizon
	case kind == "richtext" && !inParagraphs(text):
		c.report(value, diag.Errorf(diag.BadDefault, "%s has a default with content outside a paragraph, list or heading", c.subject(setting)).Fix("Wrap it in <p> and </p>."))
	}
}

// inParagraphs reports whether the top level of some HTML is fit for richtext.
// The documentation names p and ul; the editor also writes ol and headings.
func inParagraphs(html string) bool {
	for html = strings.ToLower(html); strings.TrimSpace(html) != ""; {
		rest, opens := strings.CutPrefix(strings.TrimSpace(html), "<")
		end := strings.IndexAny(rest, "> \t\r\n/")
		if !opens || end < 0 {
			return false
		}
		switch tag := rest[:end]; tag {
		case "p", "h1", "h2", "h3", "h4", "h5", "h6":
			_, html, _ = strings.Cut(rest, "</"+tag+">")
		case "ul", "ol":
			html = rest
			for depth := 1; depth > 0 && html != ""; depth-- {
				var inside string
				inside, html, _ = strings.Cut(html, "</"+tag+">")
				depth += strings.Count(inside, "<"+tag)
			}
		default:
			return false
		}
	}
	return true
}
