package check

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

func localeFileChecks() []*Check {
	return []*Check{{
		Code: "locale-value", Names: []string{"ValidJSON"}, Severity: tree.Error, File: checkLocaleValues,
		About:   "A locale file contains a value that is neither a string nor an object of translations.",
		Example: Example{Path: "locales/fr.json", Text: `{ "cart": { "title": ["Panier"] } }`},
	}, {
		Code: "locale-keys", Names: []string{"MatchingTranslations"}, Severity: tree.Error, File: checkLocaleKeys,
		About:   "A locale file lacks keys that the default locale has, or has keys that the default locale lacks. Plural forms may differ. Each file gets one message.",
		Example: Example{Path: "locales/fr.json", Text: `{ "cart": { "titre": "Panier" } }`},
	}}
}

func checkLocaleValues(p *Pass) {
	if p.File.Kind != model.Locale || p.File.JSON == nil {
		return
	}
	if root := p.File.JSON; !root.Is(jsonc.Object) {
		p.ReportValue(root, "the file holds %s; Shopify expects an object", root.Kind).Hint("Make it an object.")
		return
	}
	for v := range p.File.JSON.All() {
		if v.Key != "" && !v.Is(jsonc.String) && !v.Is(jsonc.Object) {
			p.ReportValue(v, "`%s` is %s; Shopify expects a string or an object of translations", v.Key, v.Kind).Hint("Make it a string.")
		}
	}
}

func checkLocaleKeys(p *Pass) {
	if p.File.Kind != model.Locale || !p.File.JSON.Is(jsonc.Object) {
		return
	}
	standard := p.DefaultLocale(strings.HasSuffix(p.File.Path, ".schema.json"))
	if standard == nil || standard.Path == p.File.Path || len(standard.JSON.Children()) == 0 {
		return
	}
	var missing, extra keyTally
	missing.add(standard.JSON, p.File.JSON, nil)
	extra.add(p.File.JSON, standard.JSON, nil)
	name := path.Base(standard.Path)
	switch {
	case missing.n > 0 && extra.n > 0:
		p.ReportValue(extra.first, "the file has %s that %s lacks (%s), and lacks %s (%s)", extra.count(), name, extra.sample(), missing.count(), missing.sample()).Hint("Give both files the same keys.")
	case extra.n > 0:
		p.ReportValue(extra.first, "the file has %s that %s lacks: %s", extra.count(), name, extra.sample()).Hint("Remove what is not used, and add the rest to %s.", name)
	case missing.n > 0:
		p.Report(liquid.Span{}, "the file lacks %s of %s: %s", missing.count(), name, missing.sample()).Hint("Add the translations.")
	}
}

// A keyTally counts the texts that one locale has and another lacks.
type keyTally struct {
	n     int
	first *jsonc.Value
	keys  []string // the first few
}

func (t *keyTally) add(group, other *jsonc.Value, above []string) {
	var byKey map[string]*jsonc.Value
	for i, v := range group.Items {
		if isPluralForm(v) || len(above) == 0 && (v.Key == "shopify" || v.Key == "customer_accounts") {
			continue // each language has its own forms, and Shopify translates its own texts
		}
		// Most locales keep the order of the default one.
		var twin *jsonc.Value
		if others := other.Children(); i < len(others) && others[i].Key == v.Key {
			twin = others[i]
		} else {
			if byKey == nil {
				byKey = make(map[string]*jsonc.Value, len(others))
				for _, o := range others {
					byKey[o.Key] = o
				}
			}
			twin = byKey[v.Key]
		}
		switch {
		case !isLocaleText(v):
			t.add(v, twin, append(above, v.Key))
		case twin == nil || !isLocaleText(twin) && !v.Is(jsonc.Object):
			if t.n++; t.n == 1 {
				t.first = v
			}
			if len(t.keys) < 5 {
				t.keys = append(t.keys, "`"+strings.Join(append(above, v.Key), ".")+"`")
			}
		}
	}
}

func isPluralForm(v *jsonc.Value) bool {
	return !v.Is(jsonc.Object) && slices.Contains([]string{"zero", "one", "two", "few", "many", "other"}, v.Key)
}

// isLocaleText reports whether v is one text, which may have plural forms, and no group.
func isLocaleText(v *jsonc.Value) bool {
	return !v.Is(jsonc.Object) || len(v.Items) > 0 && !slices.ContainsFunc(v.Items, func(form *jsonc.Value) bool { return !isPluralForm(form) })
}

func (t *keyTally) count() string {
	if t.n == 1 {
		return "1 key"
	}
	return fmt.Sprintf("%d keys", t.n)
}

func (t *keyTally) sample() string {
	if t.n > len(t.keys) {
		return strings.Join(t.keys, ", ") + " and more"
	}
	return strings.Join(t.keys, ", ")
}
