package symbol

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/model"
)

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
		for v := range dataOf(t.m, f).All() {
			if strings.Contains(v.Str(), t.key) && slices.ContainsFunc(slices.Collect(liquid.Parse(v.Text).All()), t.isKey) {
				l, _ := member{f, v}.text(t.m)
				return fmt.Errorf("a Liquid setting at %s uses it, and merchants can edit that setting", l)
			}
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

func (t translation) isKey(n liquid.Node) bool {
	s, ok := n.(*liquid.String)
	return ok && s.Value == t.key
}

func isTranslated(f *model.File, span liquid.Span) bool {
	for key := range check.TranslationKeys(f) {
		if key.Content() == span {
			return true
		}
	}
	return false
}
