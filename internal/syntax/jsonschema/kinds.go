package jsonschema

import (
	"math/big"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// The keywords here each apply to one kind of value.

func (v *visit) number() {
	n := number(v.value)
	limit := func(keyword, want string, holds func(limit *big.Rat) bool) {
		if limit := v.schema.Get(keyword); limit != nil && (n == nil || !holds(number(limit))) {
			v.refuse("must be %s %s", want, limit.Text)
		}
	}
	limit("minimum", "at least", func(limit *big.Rat) bool { return n.Cmp(limit) >= 0 })
	limit("maximum", "at most", func(limit *big.Rat) bool { return n.Cmp(limit) <= 0 })
	limit("exclusiveMinimum", "more than", func(limit *big.Rat) bool { return n.Cmp(limit) > 0 })
	limit("exclusiveMaximum", "less than", func(limit *big.Rat) bool { return n.Cmp(limit) < 0 })
	limit("multipleOf", "a multiple of", func(limit *big.Rat) bool { return new(big.Rat).Quo(n, limit).IsInt() })
}

// count checks the keywords minSUFFIX and maxSUFFIX.
func (v *visit) count(suffix string, count int, one, many string) {
	noun := func(limit float64) string {
		if limit == 1 {
			return one
		}
		return many
	}
	if limit, set := v.schema.known("min" + suffix).Float(); set && float64(count) < limit {
		v.refuse("must have at least %.0f %s", limit, noun(limit))
	}
	if limit, set := v.schema.known("max" + suffix).Float(); set && float64(count) > limit {
		v.refuse("must have at most %.0f %s", limit, noun(limit))
	}
}

func (v *visit) string() {
	v.count("Length", utf8.RuneCountInString(v.value.Text), "character", "characters")
	if pattern := v.schema.Get("pattern"); pattern != nil && !v.matches(pattern.Text, v.value.Text) {
		v.refuse("must match the pattern %s", pattern.Text)
	}
}

func (v *visit) matches(pattern, text string) bool {
	matched, err := v.schema.resource.file.patterns[pattern].MatchString(text)
	return err == nil && matched
}

func (v *visit) array() {
	s, items := v.schema, v.value.Items
	v.count("Items", len(items), "item", "items")
	for i := 0; i < len(items) && s.Get("uniqueItems").True(); i++ {
		if slices.ContainsFunc(items[:i], func(earlier *jsonc.Value) bool { return equal(earlier, items[i]) }) {
			v.refuse("must not have %s twice", items[i].Compact())
			break
		}
	}
	first, rest := s.known("prefixItems").Children(), s.Get("items")
	if rest.Is(jsonc.Array) {
		first, rest = rest.Items, s.Get("additionalItems")
	}
	contains, contained := s.Get("contains"), 0
	for i, item := range items {
		if i < len(first) {
			v.child(first[i], item, strconv.Itoa(i))
		} else {
			v.child(rest, item, strconv.Itoa(i))
		}
		if contains != nil && v.tryChild(contains, item, strconv.Itoa(i)).ok() {
			contained++
			if s.resource.draft == 2020 {
				v.evaluated[item] = true
			}
		}
	}
	if contains != nil {
		v.count("Contains", contained, "item that fits "+contains.Compact(), "items that fit "+contains.Compact())
		if contained == 0 && s.known("minContains") == nil {
			v.refuse("must have an item that fits %s", contains.Compact())
		}
	}
}

func (v *visit) object() {
	s, all := v.schema, members(v.value)
	v.count("Properties", len(all), "property", "properties")
	for _, name := range s.Get("required").Children() {
		if v.value.Get(name.Text) == nil {
			v.refuse("must have %q", name.Text).Missing = name.Text
		}
	}
	for _, member := range all {
		v.child(s.Get("properties").Get(member.Key), member, member.Key)
		for _, property := range members(s.Get("patternProperties")) {
			if v.matches(property.Key, member.Key) {
				v.child(property, member, member.Key)
			}
		}
		v.remaining(s.Get("additionalProperties"), member)
		if schema := s.Get("propertyNames"); schema != nil {
			for _, wrong := range v.tryChild(schema, jsonc.NewString(member.Key), member.Key).violations {
				v.refuse("must not have %q, because a name %s", member.Key, wrong.Want)
			}
		}
	}
	for _, keyword := range []string{"dependencies", "dependentRequired", "dependentSchemas"} {
		for _, member := range all {
			needs := s.known(keyword).Get(member.Key)
			v.also(s.sub(needs))
			for _, name := range needs.Children() {
				if needs.Is(jsonc.Array) && v.value.Get(name.Text) == nil {
					v.refuse("must have %q along with %q", name.Text, member.Key)
				}
			}
		}
	}
}

// remaining applies a subschema to a member that nothing has covered.
func (v *visit) remaining(schema, member *jsonc.Value) {
	switch {
	case v.evaluated[member]:
	case schema.Is(jsonc.Bool) && !schema.True():
		v.refuse("must not have %q", member.Key).Unknown = member.Key
		v.evaluated[member] = true
	default:
		v.child(schema, member, member.Key)
	}
}

func (v *visit) unevaluated() {
	for _, member := range members(v.value) {
		v.remaining(v.schema.known("unevaluatedProperties"), member)
	}
	for i, item := range v.value.Children() {
		if v.value.Is(jsonc.Array) && !v.evaluated[item] {
			v.child(v.schema.known("unevaluatedItems"), item, strconv.Itoa(i))
		}
	}
}
