package symbol

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// A translation is a key of the storefront's locales, or of those of the schemas.
// A schema's key comes without its "t:".
type translation struct {
	m         *model.Theme
	key       string
	ofSchemas bool
}

// schemaKey starts a text of a schema that is a translation's key.
const schemaKey = "t:"

// translated returns a schema's text as merchants see it.
func translated(m *model.Theme, text string) string {
	if key, ok := strings.CutPrefix(text, schemaKey); ok {
		return cmp.Or(model.Translation(m.DefaultLocale(true), key).Str(), text)
	}
	return text
}

func isOfSchemas(locale *model.File) bool { return strings.HasSuffix(locale.Path, ".schema.json") }

// schemaKeys yields the keys that are spelled in a module, a JSON file or a schema tag.
func schemaKeys(f *model.File) iter.Seq[liquid.Span] {
	return func(yield func(liquid.Span) bool) {
		meet := func(text liquid.Span) bool {
			return !strings.HasPrefix(text.Of(f.Text), schemaKey) || yield(liquid.Span{Start: text.Start + len(schemaKey), End: text.End})
		}
		for v := range f.JSON.All() {
			if v.Is(jsonc.String) && !meet(liquid.Span{Start: f.JSONStart + v.Start + 1, End: f.JSONStart + v.End - 1}) {
				return
			}
		}
		if !bundle.HasImports(f.Path) {
			return
		}
		for token := range jslex.Code(f.Text) {
			if token.IsPlainString() && !meet(content(token)) {
				return
			}
		}
	}
}

func translationAt(m *model.Theme, f *model.File, offset int) (Symbol, liquid.Span) {
	if f.Kind == model.Locale {
		for key, entry := range model.Translations(f) {
			if span := keySpan(f, entry); Touches(span, offset) {
				return translation{m, key, isOfSchemas(f)}, span
			}
		}
		return nil, liquid.Span{}
	}
	for key := range check.TranslationKeys(f) {
		if Touches(key.Span, offset) {
			return translation{m, key.Value, false}, key.Content()
		}
	}
	for span := range schemaKeys(f) {
		if Touches(liquid.Span{Start: span.Start - len(schemaKey), End: span.End}, offset) {
			return translation{m, span.Of(f.Text), true}, span
		}
	}
	return nil, liquid.Span{}
}

func keySpan(f *model.File, v *jsonc.Value) (span liquid.Span) {
	for token := range jslex.Code(f.Text[f.JSONStart+v.KeyStart:]) {
		token.Start += f.JSONStart + v.KeyStart
		return content(token)
	}
	return span
}

func (t translation) Name() string { return t.key }

func (t translation) Describe() string {
	locale := t.m.DefaultLocale(t.ofSchemas)
	entry := model.Translation(locale, t.key)
	if entry == nil {
		return ""
	}
	parts := []string{plain(entry.Str())}
	for _, form := range entry.Children() {
		parts = append(parts, plain(form.Key+": "+form.Str()))
	}
	return paragraphs(append(parts, "From "+code(locale.Name)+".")...)
}

func (t translation) Definitions() []Location {
	locale := t.m.DefaultLocale(t.ofSchemas)
	if entry := model.Translation(locale, t.key); entry != nil {
		return []Location{{locale.File, keySpan(locale, entry)}}
	}
	return nil
}

// files returns those that may spell the key.
func (t translation) files() []*model.File {
	files := templates(t.m)
	if !t.ofSchemas {
		return files
	}
	t.m.LoadSchemas(t.m.Components())
	for _, c := range t.m.Components() {
		names := []string{c.Files[component.Schema]}
		for _, edge := range t.m.SchemaOf(c).Imports {
			names = append(names, edge.To)
		}
		for _, name := range names {
			if name != "" && t.m.Read(name) != nil && !slices.Contains(files, t.m.Read(name)) {
				files = append(files, t.m.Read(name))
			}
		}
	}
	return files
}

func (t translation) Uses() (all []Location) {
	for _, f := range t.files() {
		if !strings.Contains(f.Text, t.key) {
			continue
		}
		for key := range check.TranslationKeys(f) {
			if !t.ofSchemas && key.Value == t.key {
				all = append(all, Location{f.File, key.Content()})
			}
		}
		for span := range schemaKeys(f) {
			if t.ofSchemas && span.Of(f.Text) == t.key {
				all = append(all, Location{f.File, span})
			}
		}
	}
	return sorted(all)
}
