package shopify

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/shopify/shape"
)

// ThemeSettings returns the settings in all groups of config/settings_schema.json.
func ThemeSettings(schema *jsonc.Value) (settings []*jsonc.Value) {
	for _, group := range items(schema) {
		settings = append(settings, items(group.Get("settings"))...)
	}
	return settings
}

// CheckSettingsSchema is [CheckSchema] for config/settings_schema.json.
func CheckSettingsSchema(schema *jsonc.Value, theme Theme) []Finding {
	if schema == nil {
		return nil
	}
	c := checker{File: File{Schema: schema}, theme: theme, facts: facts(), global: true}
	if !schema.Is(jsonc.Array) {
		c.wrongKind(schema, &shape.Shape{Kind: shape.Array})
	}
	text := &shape.Shape{Kind: shape.String}
	info := &shape.Shape{Kind: shape.Object, Required: []string{"theme_name", "theme_version", "theme_author", "theme_documentation_url"}, Fields: map[string]*shape.Shape{
		"name": text, "theme_name": text, "theme_version": text, "theme_author": text, "theme_documentation_url": text, "theme_support_url": text, "theme_support_email": text,
	}}
	others := &shape.Shape{Kind: shape.Object, Required: []string{"name"}, Fields: map[string]*shape.Shape{"name": text, "settings": {Ref: "Settings"}}}
	var ids repeats
	for _, group := range items(schema) {
		switch {
		case group.Get("name").Str() != "theme_info":
			c.settingsAmong(group, &ids)
			c.fit(group, others)
		case !slices.ContainsFunc(group.Items, func(v *jsonc.Value) bool { return strings.HasPrefix(v.Key, "theme_") }):
			// Shopify's Brooklyn and Timber have this older form.
			c.report(group, diag.Warningf(diag.MissingKey, "`theme_info` has no details about the theme").Fix("Add `%s` and `theme_support_url`.", strings.Join(info.Required, "`, `")))
		default:
			c.fit(group, info)
			c.themeInfo(group)
		}
	}
	return c.findings
}

func (c *checker) themeInfo(info *jsonc.Value) {
	c.length(info.Get("theme_name"), maxName)
	c.length(info.Get("theme_author"), maxName)
	switch url, email := info.Get("theme_support_url"), info.Get("theme_support_email"); {
	case url != nil && email != nil:
		c.report(email, diag.Errorf(diag.ConflictingKeys, "`theme_info` has both `theme_support_url` and `theme_support_email`; Shopify allows one").Fix("Keep one of them."))
	case url == nil && email == nil:
		c.report(info, diag.Errorf(diag.MissingKey, "`theme_info` has no `theme_support_url` or `theme_support_email`").Fix("Add one of them: Shopify requires it."))
	}
	for _, member := range info.Items {
		if pattern := infoFormats[member.Key]; pattern != "" && member.Str() != "" && !matches(pattern, member.Text) {
			c.report(member, diag.Warningf(diag.BadValue, "%s is %s, which is not a valid address", c.subject(member), quote(member.Text)).Fix("Write the whole address."))
		}
	}
}

var infoFormats = map[string]string{"theme_documentation_url": `^\w+:\S+$`, "theme_support_url": `^\w+:\S+$`, "theme_support_email": `^\S+@\S+$`}
