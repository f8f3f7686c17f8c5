package symbol

import (
	"cmp"
	"errors"
	"fmt"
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
type translation struct {
	m         *model.Theme
	key       string
	ofSchemas bool
}

// Translation returns the Symbol for a key, which for a schema comes without its "t:".
func Translation(m *model.Theme, key string, ofSchemas bool) Symbol {
	return translation{m, key, ofSchemas}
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

func (t translation) Rename(key string) (Change, error) {
	entry := model.Translation(t.m.DefaultLocale(t.ofSchemas), t.key)
	if entry == nil || entry.Is(jsonc.Object) && !model.IsPlural(entry) || strings.HasPrefix(t.key, "shopify.") {
		return Change{}, fmt.Errorf("%s is not one of the theme's own translations in the default locale", t.key)
	} else if slices.Contains(strings.Split(key, "."), "") || strings.ContainsAny(key, "'\"`\\{}% \n") {
		return Change{}, fmt.Errorf("%q cannot be a key; use letters, digits and _, with a dot between groups", key)
	}
	uses := t.Uses()
	if err := cmp.Or(requireClear(t.files(), t.key), t.requireSpelled(uses)); err != nil {
		return Change{}, err
	}
	c := replaceAll(uses, key)
	for _, locale := range t.m.Locales() {
		if isOfSchemas(locale) != t.ofSchemas {
			continue
		}
		text, err := t.renameIn(locale, key)
		if err != nil {
			return Change{}, fmt.Errorf("in %s, %w", locale.Name, err)
		}
		c.rewrite(locale.File, text)
	}
	return c.checked(t.m)
}

// renameIn returns a locale's text with the entry under another key.
func (t translation) renameIn(locale *model.File, key string) (string, error) {
	from, to, entry := strings.Split(t.key, "."), strings.Split(key, "."), model.Translation(locale, t.key)
	switch {
	case locale.Unclear != "":
		return "", errors.New(locale.Unclear)
	case model.Translation(locale, key) != nil:
		return "", fmt.Errorf("%s exists already", key)
	case entry == nil:
		return locale.Text, nil
	case slices.Equal(from[:len(from)-1], to[:len(to)-1]):
		return liquid.Apply(locale.Text, []liquid.Edit{{Span: keySpan(locale, entry), Text: to[len(to)-1]}}), nil
	}
	// A group that would be left empty goes too.
	for len(from) > 1 && len(model.Translation(locale, strings.Join(from[:len(from)-1], ".")).Items) == 1 {
		from = from[:len(from)-1]
	}
	text, err := jsonc.RemoveAt(locale.Text, from)
	if err != nil {
		return "", err
	}
	moved := *entry
	return jsonc.SetAt(text, to, &moved)
}

// requireSpelled fails if the key may be put together, or passed on, before it is translated.
func (t translation) requireSpelled(uses []Location) error {
	for _, f := range templates(t.m) {
		if t.ofSchemas {
			if f.Owner == nil {
				continue
			}
			for v := range dataOf(t.m, f).All() {
				if v.Str() != schemaKey+t.key {
					continue
				}
				if l, spelled := (member{f, v}).text(t.m); !spelled {
					return fmt.Errorf("%s computes this key", l)
				}
			}
			continue
		}
		for _, n := range f.Nodes() {
			start, span := "", n.Bounds()
			if s, ok := n.(*liquid.String); ok {
				start, span = s.Value, s.Content()
			} else if capture, ok := n.(*liquid.Capture); ok && len(capture.Body) > 0 {
				start = strings.TrimSpace(capture.Body[0].Bounds().Of(f.Text))
			}
			if l := (Location{f.File, span}); strings.Contains(start, ".") && strings.HasPrefix(t.key, start) && !slices.Contains(uses, l) && !isTranslated(f, span) {
				return fmt.Errorf("%s may compute this key", l)
			}
		}
	}
	return nil
}

func isTranslated(f *model.File, span liquid.Span) bool {
	for key := range check.TranslationKeys(f) {
		if key.Content() == span {
			return true
		}
	}
	return false
}
