package shopify

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/shopify/facts"
)

var typed = &facts.Shape{Required: []string{"type"}, Keys: map[string]*facts.Shape{"type": {Types: []string{"string"}}}}

func (c *checker) settings(settings *jsonc.Value) {
	ids := make(map[string]bool, len(list(settings)))
	for _, setting := range list(settings) {
		kind, id := setting.Get("type"), setting.Get("id").Str()
		if !c.object(setting, typed, subject{noun: "the setting", id: id}) || !kind.Is(jsonc.String) {
			continue
		}
		if id != "" && ids[id] {
			c.report(setting.Get("id"), diag.Errorf(diag.DuplicateID, "two settings have the id `%s`", id).Fix("Rename one of them."))
		}
		ids[id] = true
		shape, what := published().Settings[kind.Text], subject{noun: kind.Text, id: id}
		if shape == nil {
			c.report(kind, diag.Warningf(diag.SettingType, "`%s` is not a setting type that Smelt knows", kind.Text).
				Fix("%s", didYouMean(kind.Text, maps.Keys(published().Settings), "If Shopify has added it, there is nothing to do.")))
			continue
		}
		before := len(c.findings)
		if c.members(setting, shape, what); len(c.findings) > before {
			continue
		}
		c.length(setting.Get("label"), "the label", 70, diag.Warningf)
		switch kind.Text {
		case "range":
			c.checkRange(setting, what)
		case "header":
			c.length(setting.Get("content"), "the header", 50, diag.Warningf)
		case "color_scheme_group":
			c.settings(setting.Get("definition"))
		}
		if value := setting.Get("default"); value.Is(jsonc.String) {
			c.checkDefault(setting, value, what)
		}
	}
}

func (c *checker) checkRange(setting *jsonc.Value, what subject) {
	const mostSteps = 101
	low, _ := setting.Get("min").Float()
	high, _ := setting.Get("max").Float()
	value, _ := setting.Get("default").Float()
	step, given := setting.Get("step").Float()
	at := setting.Get("step")
	if !given {
		step, at = 1, setting.Get("max")
	}
	if step <= 0 || high <= low {
		c.report(at, diag.Errorf(diag.Range, "%s cannot go from %v to %v in steps of %v", what, low, high, step).Fix("Make `max` greater than `min`, and `step` greater than 0."))
		return
	}
	switch steps := math.Floor((high-low)/step+1e-6) + 1; {
	case steps > mostSteps:
		c.report(at, diag.Errorf(diag.Range, "%s has %.0f steps; Shopify allows %d", what, steps, mostSteps).
			Fix("Narrow the range, or raise `step` to %v or more.", math.Ceil((high-low)/10-1e-6)/10))
	case steps < 3:
		c.report(at, diag.Warningf(diag.Range, "%s has %.0f steps; Shopify is reported to need 3", what, steps).Fix("Widen the range, or use a select."))
	case !isMultiple(high-low, step):
		c.report(at, diag.Warningf(diag.Range, "steps of %v do not take %s from %v to exactly %v, which Shopify may refuse", step, what, low, high).Fix("Change `max` or `step`."))
	}
	if high >= 10000 {
		c.report(setting.Get("max"), diag.Warningf(diag.Range, "%s goes up to %v; Shopify is reported to need less than 10000", what, high).Fix("Lower `max`, or use a number setting."))
	}
	if value < low || value > high || !isMultiple(value-low, step) {
		c.report(setting.Get("default"), diag.Errorf(diag.SettingDefault, "the default of %s is %v, which is not one of its steps of %v from %v to %v", what, value, step, low, high).
			Fix("Choose a value that the slider can stop at."))
	}
	c.length(setting.Get("unit"), "the unit", 3, diag.Warningf)
}

func (c *checker) checkDefault(setting, value *jsonc.Value, what subject) {
	var allowed []string
	level := diag.Errorf
	switch what.noun {
	case "select", "radio":
		level = diag.Warningf // Shopify's refusal is unconfirmed
		for _, option := range list(setting.Get("options")) {
			allowed = append(allowed, option.Get("value").Str())
		}
	case "url":
		allowed = []string{"/collections", "/collections/all"}
	case "link_list":
		allowed = []string{"main-menu", "footer", "customer-account-main-menu"} // the last is undocumented, but Shopify's themes use it
	case "text", "textarea", "richtext":
		start := strings.ToLower(strings.TrimSpace(value.Text))
		if value.Text == "" {
			c.report(value, diag.Errorf(diag.SettingDefault, "the default of %s is blank, which Shopify refuses", what).Fix("Leave `default` out."))
		} else if what.noun == "richtext" && !slices.ContainsFunc([]string{"t:", "<p", "<ul", "<ol", "<h"}, func(tag string) bool { return strings.HasPrefix(start, tag) }) {
			c.report(value, diag.Errorf(diag.SettingDefault, "the default of %s must be inside <p> or <ul>", what).Fix("Write \"<p>...</p>\"."))
		}
	}
	if allowed != nil && !slices.Contains(allowed, value.Text) {
		c.report(value, level(diag.SettingDefault, "the default of %s cannot be %q", what, value.Text).
			Fix("%s", didYouMean(value.Text, slices.Values(allowed), "Leave it out, or use one of: "+strings.Join(allowed, ", ")+".")))
	}
}
