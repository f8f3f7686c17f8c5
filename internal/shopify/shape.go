package shopify

import (
	"iter"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/shopify/facts"
	"github.com/smelt/smelt/internal/suggest"
)

// A subject names a value in a message: "`max` of range `gap`".
type subject struct {
	noun, id, key string
	entry         bool
}

func (s subject) String() string {
	text := s.noun
	if s.id != "" {
		text += " `" + s.id + "`"
	}
	if s.key != "" {
		text = "`" + s.key + "` of " + text
	}
	if s.entry {
		return "an entry in " + text
	}
	return text
}

func didYouMean(word string, words iter.Seq[string], otherwise string) string {
	if near := suggest.Nearest(word, words); near != "" {
		return "Did you mean `" + near + "`?"
	}
	return otherwise
}

func isMultiple(n, of float64) bool { return math.Abs(n/of-math.Round(n/of)) < 1e-6 }

func kindOf(name string) jsonc.Kind {
	if name == "integer" {
		return jsonc.Number
	}
	return jsonc.Kind(slices.Index([]string{"null", "boolean", "number", "string", "array", "object"}, name))
}

// object checks a value that must be an object, and reports whether it is one.
func (c *checker) object(v *jsonc.Value, s *facts.Shape, what subject) bool {
	if v.Kind != jsonc.Object {
		c.report(v, diag.Errorf(diag.SchemaValue, "%s must be an object, not %s", what, v.Kind).Fix("Write { ... }; spread a shared list with ...list."))
		return false
	}
	c.members(v, s, what)
	return true
}

func (c *checker) value(v *jsonc.Value, s *facts.Shape, what subject) {
	wrong := func(format string, args ...any) {
		c.report(v, diag.Errorf(diag.SchemaValue, "%s "+format, append([]any{what}, args...)...).Fix("Change the value."))
	}
	n, isNumber := v.Float()
	switch {
	case s.Forbidden:
		c.report(v, diag.Errorf(diag.SchemaKey, "%s is not allowed", what).Fix("Remove it."))
	case len(s.Types) > 0 && !slices.ContainsFunc(s.Types, func(name string) bool { return kindOf(name) == v.Kind }):
		var kinds []string
		for _, name := range s.Types {
			kinds = append(kinds, kindOf(name).String())
		}
		wrong("must be %s, not %s", strings.Join(kinds, " or "), v.Kind)
	case len(s.Enum) > 0 && !slices.Contains(s.Enum, v.Str()):
		level := diag.Errorf
		if len(s.Enum) > 10 { // icons and templates, to which Shopify keeps adding
			level = diag.Warningf
		}
		c.report(v, level(diag.SchemaValue, "%s cannot be %s", what, v.Compact()).
			Fix("%s", didYouMean(v.Str(), slices.Values(s.Enum), "Use one of: "+strings.Join(s.Enum, ", ")+".")))
	case isNumber && slices.Contains(s.Types, "integer") && n != math.Trunc(n):
		wrong("must be a whole number, not %v", n)
	case isNumber && s.Minimum != nil && n < *s.Minimum:
		wrong("is %v; Shopify needs at least %v", n, *s.Minimum)
	case isNumber && s.Maximum != nil && n > *s.Maximum:
		wrong("is %v; Shopify allows %v", n, *s.Maximum)
	case isNumber && s.Multiple > 0 && !isMultiple(n, s.Multiple):
		wrong("is %v; Shopify needs a multiple of %v", n, s.Multiple)
	case v.Kind == jsonc.String && s.Most > 0 && utf8.RuneCountInString(v.Text) > s.Most:
		wrong("is longer than the %d characters that Shopify allows", s.Most)
	case v.Kind == jsonc.Object && s.Most > 0 && (len(v.Items) < s.Least || len(v.Items) > s.Most):
		wrong("has %d entries; Shopify allows %d to %d", len(v.Items), s.Least, s.Most)
	case v.Kind == jsonc.Object:
		c.members(v, s, what)
	case v.Kind == jsonc.Array && s.Items != nil:
		what.entry = true
		seen := map[string]bool{}
		for _, item := range v.Items {
			if c.value(item, s.Items, what); s.Unique {
				if seen[item.Text] {
					wrong("repeats %s", item.Compact())
				}
				seen[item.Text] = true
			}
		}
	}
}

func (c *checker) members(v *jsonc.Value, s *facts.Shape, what subject) {
	var meant []string // so that a misspelt key is not also a missing one
	for _, member := range v.Items {
		inner := subject{noun: what.noun, id: what.id, key: member.Key}
		switch known := s.Keys[member.Key]; {
		case known != nil:
			c.value(member, known, inner)
		case s.Closed:
			keys := slices.Sorted(maps.Keys(s.Keys))
			meant = append(meant, suggest.Nearest(member.Key, slices.Values(keys)))
			c.report(member, diag.Errorf(diag.SchemaKey, "%s cannot have `%s`", what, member.Key).
				Fix("%s", didYouMean(member.Key, slices.Values(keys), "It can have: "+strings.Join(keys, ", ")+".")))
		case s.Items != nil:
			c.value(member, s.Items, inner)
		}
		if s.KeyPattern != "" {
			if fits, _ := regexp.MatchString(s.KeyPattern, member.Key); !fits {
				c.report(member, diag.Errorf(diag.SchemaKey, "%s cannot have an entry named `%s`", what, member.Key).Fix("Use a letter, then letters, digits and _."))
			}
		}
	}
	for _, key := range s.Required {
		if v.Get(key) == nil && !slices.Contains(meant, key) {
			c.report(v, diag.Errorf(diag.SchemaKey, "%s needs `%s`", what, key).Fix("Add it."))
		}
	}
}
