package model

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/syntax/suggest"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/tree"
)

// Props are what a component's props.ts declares.
type Props struct {
	// Declared is false if there is no such file, or it is an ordinary module or has failed.
	Declared    bool
	Params      []Param
	Diagnostics []tree.Diagnostic
	// Log is what it wrote to the console.
	Log string
}

// ForDoc returns the props as [component.WithProps] takes them.
func (p Props) ForDoc() (props []component.Prop) {
	for _, each := range p.Params {
		props = append(props, component.Prop{Name: each.Name, Type: each.Type, Description: each.Description, Optional: each.Optional})
	}
	return props
}

// PropsOf runs a component's props.ts. Projects had modules of that name before it had a
// meaning, so it counts only if it, or what it imports, uses defineProps.
func (m *Theme) PropsOf(c *component.Component) Props {
	if c == nil || c.Props == "" {
		return Props{}
	}
	return Derive(m, c.Props, func(m *Theme) (props Props) {
		entry := m.Read(c.Props)
		if entry == nil || !usesDefineProps(entry) && !mayImportProps(entry) {
			return props
		}
		evaluator := m.evaluatorOf("props")
		var r eval.Result
		m.Fail(evaluator.Evaluate(m.ctx, []string{c.Props}, func(_ int, result eval.Result) error {
			r = result
			return nil
		}))
		m.DependOn(r.Inputs...)
		files := []*File{entry}
		for _, name := range r.Inputs {
			if strings.HasPrefix(name, m.Src+"/") && m.Read(name) != nil {
				files = append(files, m.Read(name))
			}
		}
		if r.Helper != eval.PropsHelper && !slices.ContainsFunc(files, usesDefineProps) {
			return props
		}
		props = Props{Declared: r.Value != nil, Diagnostics: r.Diagnostics, Log: r.Log}
		if c.Kind == component.Section {
			return Props{Diagnostics: []tree.Diagnostic{evaluator.AtExport(c.Props, diag.Errorf(diag.BadProps, "%s is a section, and only snippets and blocks take arguments", c.ID).
				Fix("Remove this file, and declare settings in the schema."))}}
		}
		var findings []shopify.Finding
		for _, v := range r.Value.Children() {
			if finding, wrong := wrongProp(v); wrong {
				findings = append(findings, finding)
				continue
			}
			p := Param{Name: v.Key, Type: v.Get("type").Str(), Description: v.Get("description").Str(), Optional: v.Get("optional").True()}
			p.File, p.Span = findKey(files, v.Key)
			props.Params = append(props.Params, p)
		}
		if len(findings) > 0 {
			m.Fail(evaluator.Locate(m.ctx, []string{c.Props}, func(_ int, located eval.Located) {
				for _, f := range findings[:min(len(findings), maxFindings)] {
					props.Diagnostics = append(props.Diagnostics, located.Place(r.Value.PathTo(f.At), f.Problem))
				}
			}))
		}
		return props
	})
}

func (m *Theme) evaluatorOf(export string) *eval.Evaluator {
	options := m.Bundling
	options.Plugins = m.Plugins.ForBundler(m.ctx, m.whole.Tree)
	// A plugin for TypeScript or CSS itself is meant for what a browser gets.
	maps.DeleteFunc(options.Plugins, func(extension string, _ bundle.Plugin) bool { return bundle.Understands(extension) })
	limits := jsvm.DefaultLimits()
	limits.Time = cmp.Or(m.SchemaTime, limits.Time)
	return eval.NewEvaluator(m.whole.Tree, options, export, limits)
}

func hasWord(f *File, word string) bool {
	if !strings.Contains(f.Text, word) {
		return false
	}
	for token := range jslex.Code(f.Text) {
		if token.Is(word) {
			return true
		}
	}
	return false
}

// usesDefineProps tells Smelt's helper from another of that name, such as Vue's.
func usesDefineProps(f *File) bool {
	return hasWord(f, eval.PropsHelper) && slices.ContainsFunc(bundle.Specifiers(f.Path, f.Text), func(s bundle.Specifier) bool {
		return strings.TrimPrefix(s.Name, "@augeo/") == "smelt/schema"
	})
}

func mayImportProps(f *File) bool {
	return (hasWord(f, "props") || strings.Contains(f.Text, "export *")) && len(bundle.Specifiers(f.Path, f.Text)) > 0
}

// findKey returns the first place where one of the files has name as the key of an
// object, or else the start of the first file.
func findKey(files []*File, name string) (*File, liquid.Span) {
	for _, f := range files {
		var key, colon jslex.Token
		for token := range jslex.Code(f.Text) {
			if colon.Is(":") && token.Kind != jslex.String && strings.Trim(key.Text, `"'`) == name {
				start := key.Start + strings.Index(key.Text, name)
				return f, liquid.Span{Start: start, End: start + len(name)}
			}
			key, colon = colon, token
		}
	}
	return files[0], liquid.Span{}
}

var (
	propName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z_][\w-]*$`) })
	propType = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[a-z_]+(\[\])?$`) })
)

// wrongProp returns the first mistake in a prop.
func wrongProp(prop *jsonc.Value) (shopify.Finding, bool) {
	wrong := func(at *jsonc.Value, hint, format string, args ...any) (shopify.Finding, bool) {
		return shopify.Finding{At: at, Problem: diag.Errorf(diag.BadProps, format, args...).Fix("%s", hint)}, true
	}
	if !propName().MatchString(prop.Key) {
		return wrong(prop, "Use letters, digits and _, and start with a letter.", "%q cannot be the name of an argument", prop.Key)
	} else if !prop.Is(jsonc.Object) {
		return wrong(prop, `Write it as { type: "string" }.`, "the prop `%s` is not an object", prop.Key)
	}
	for _, v := range prop.Items {
		switch v.Key {
		case "type":
			if !propType().MatchString(v.Str()) {
				return wrong(v, `Write "string", "number", "boolean", "object" or a Liquid object such as "product", with [] for a list.`, "%s is not a LiquidDoc type", v.Compact())
			}
		case "description":
			if !v.Is(jsonc.String) {
				return wrong(v, "Write a string.", "the description of `%s` is %s", prop.Key, v.Kind)
			}
		case "optional":
			if text := v.Compact(); text != "true" && text != "false" {
				return wrong(v, "Write true or false.", "`optional` of `%s` is %s", prop.Key, v.Kind)
			}
		default:
			hint := "A prop has `type`, `description` and `optional`."
			if near := suggest.Nearest(v.Key, slices.Values([]string{"type", "description", "optional"})); near != "" {
				hint = "Did you mean `" + near + "`?"
			}
			return wrong(v, hint, "the prop `%s` has the unknown key `%s`", prop.Key, v.Key)
		}
	}
	return shopify.Finding{}, false
}
