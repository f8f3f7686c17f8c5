package check

import (
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify/reference"
	"github.com/smelt/smelt/tree"
)

func docChecks() []*Check {
	doc := func(lines, body string) Example { return note("{% doc %}\n  " + lines + "\n{% enddoc %}\n" + body) }
	return []*Check{{
		Code: "bad-parameter", Names: []string{"ValidDocParamTypes", "UniqueDocParamNames", "ReservedDocParamNames"}, Severity: tree.Error, File: checkParams,
		About:   "A `@param` has an unknown type, is declared twice, or is named like a literal such as `empty`.",
		Example: doc("@param {text} words", "{{ words }}"),
	}, {
		Code: "unused-parameter", Names: []string{"UnusedDocParam"}, Severity: tree.Warning, File: checkUnusedParams,
		About:   "A parameter is declared, and never read.",
		Example: doc("@param {string} [words]", "<hr>"),
	}, {
		Code: "misplaced-doc", Names: []string{"UnsupportedDocTag"}, Severity: tree.Error, File: checkDocPlacement,
		About:   "A `doc` tag is outside a snippet or block.",
		Example: inSection("{% doc %}A note.{% enddoc %}"),
	}}
}

// ParamTypes returns the types that a @param may have, without the [] of a list.
func ParamTypes() []string {
	types := []string{"string", "number", "boolean", "object"}
	for name, e := range reference.Load().Objects {
		if e.Passable {
			types = append(types, name)
		}
	}
	return types
}

func checkParams(p *Pass) {
	checkPropTypes(p)
	for doc := range nodes[*liquid.Doc](p) {
		seen := map[string]bool{}
		for _, param := range doc.Params {
			name, kind := param.Name.Text, strings.TrimSuffix(strings.ToLower(param.Type.Text), "[]")
			if e := reference.Load().Objects[kind]; kind != "" && (e == nil || !e.Passable) && !slices.Contains(ParamTypes()[:4], kind) {
				p.Report(param.Type.Span, "`%s` is not a type that LiquidDoc knows", param.Type.Text).
					Hint("Use string, number, boolean, object or one of Shopify's objects, with [] for a list.").Suggest(kind, slices.Values(ParamTypes()))
			}
			if seen[name] {
				p.Report(param.Name.Span, "the parameter `%s` is declared twice", name).Hint("Remove or rename one.").As("UniqueDocParamNames")
			} else if slices.Contains([]string{"nil", "null", "true", "false", "blank", "empty"}, name) {
				p.Report(param.Name.Span, "Liquid reads `%s` as a literal, so no parameter can have that name", name).Hint("Rename it.").As("ReservedDocParamNames")
			}
			seen[name] = name != ""
		}
	}
}

func checkUnusedParams(p *Pass) {
	params, _ := p.Params(p.File)
	if len(params) == 0 || p.variables().Includes || p.variables().Computes || p.File.Unclear != "" {
		return
	}
	for _, param := range params {
		// Props that several components share are not all for each.
		name, _, _ := strings.Cut(infer.ParamName(param), ".")
		if name != "" && param.File != nil && path.Dir(param.File.Path) == path.Dir(p.File.Path) && !namesIn(p.Theme, p.File).reads[name] {
			p.Report(param.Span, "the parameter `%s` is never read", name).Hint("Use it, or remove it.").file = param.File
		}
	}
}

func checkDocPlacement(p *Pass) {
	for doc := range nodes[*liquid.Doc](p) {
		if p.File.Kind != model.Snippet && p.File.Kind != model.Block {
			p.Report(doc.Open.Span, "Shopify allows a `doc` tag only in a snippet or a block").Hint("Use a comment here.")
		}
	}
}

// checkPropTypes reports a type in props.ts that is well formed, but names nothing.
func checkPropTypes(p *Pass) {
	for _, prop := range p.PropsOf(p.File.Owner).Params {
		if kind := strings.TrimSuffix(prop.Type, "[]"); kind != "" && !slices.Contains(ParamTypes(), kind) {
			p.Report(prop.Span, "`%s` is not a type that LiquidDoc knows", prop.Type).
				Hint("Use string, number, boolean, object or one of Shopify's objects, with [] for a list.").Suggest(kind, slices.Values(ParamTypes())).file = prop.File
		}
	}
}
