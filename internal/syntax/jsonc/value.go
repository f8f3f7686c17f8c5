// Package jsonc reads JSON with comments and trailing commas, as Shopify and
// TypeScript do, into values that keep their key order and their offsets.
package jsonc

import (
	"iter"
	"slices"
	"strconv"
)

// Kind is the type of a [Value].
type Kind uint8

// The kinds of value.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

// String returns the kind with its article, for a message.
func (k Kind) String() string {
	return [...]string{"null", "true or false", "a number", "a string", "a list", "an object"}[k]
}

// MaxDepth is the deepest nesting that a Value may have.
const MaxDepth = 200

// A Value is a JSON value. Its methods accept nil, which stands for absent.
type Value struct {
	Kind Kind
	// Key is the value's name, if it is a member of an object.
	Key string
	// Text is the content of a string, or the spelling of a number or boolean.
	Text string
	// Items are the elements of an array or the members of an object, in order.
	Items []*Value
	// Start and End are byte offsets of the value in the text it was read from.
	// KeyStart is that of its key, or Start if it has none.
	KeyStart, Start, End int
}

// NewString returns a string value.
func NewString(s string) *Value { return &Value{Kind: String, Text: s} }

// NewObject returns an empty object.
func NewObject() *Value { return &Value{Kind: Object} }

// Is reports whether v is present and of the kind.
func (v *Value) Is(kind Kind) bool { return v != nil && v.Kind == kind }

// Get returns an object's member, the last if the key repeats, or nil.
func (v *Value) Get(key string) *Value {
	if v.Is(Object) {
		for _, member := range slices.Backward(v.Items) {
			if member.Key == key {
				return member
			}
		}
	}
	return nil
}

// Set replaces an object's member in its place, or adds it at the end.
func (v *Value) Set(key string, member *Value) *Value {
	member.Key = key
	if i := slices.Index(v.Items, v.Get(key)); i >= 0 {
		v.Items[i] = member
	} else {
		v.Items = append(v.Items, member)
	}
	return v
}

// Children returns the elements of an array or the members of an object.
func (v *Value) Children() []*Value {
	if v == nil {
		return nil
	}
	return v.Items
}

// Str returns the content of a string, and "" for anything else.
func (v *Value) Str() string {
	if !v.Is(String) {
		return ""
	}
	return v.Text
}

// Float returns the value of a number.
func (v *Value) Float() (float64, bool) {
	if !v.Is(Number) {
		return 0, false
	}
	f, err := strconv.ParseFloat(v.Text, 64)
	return f, err == nil
}

// True reports whether v is the boolean true.
func (v *Value) True() bool { return v.Is(Bool) && v.Text == "true" }

// All yields v and everything in it, parents first.
func (v *Value) All() iter.Seq[*Value] {
	return func(yield func(*Value) bool) { v.walk(yield) }
}

func (v *Value) walk(yield func(*Value) bool) bool {
	if v == nil {
		return true
	}
	return yield(v) && !slices.ContainsFunc(v.Items, func(item *Value) bool { return !item.walk(yield) })
}

// PathTo returns the values that lead from v down to target, both included, or
// nil if target is not in v.
func (v *Value) PathTo(target *Value) []*Value {
	if v == target {
		return []*Value{v}
	}
	for _, item := range v.Children() {
		if rest := item.PathTo(target); rest != nil {
			return append([]*Value{v}, rest...)
		}
	}
	return nil
}

// Clone returns a copy of v and of everything in it.
func (v *Value) Clone() *Value {
	if v == nil {
		return nil
	}
	n := 0
	for range v.All() {
		n++
	}
	values, pointers := make([]Value, n), make([]*Value, n)
	var clone func(*Value) *Value
	clone = func(from *Value) *Value {
		to, items := &values[0], len(from.Items)
		*to, values = *from, values[1:]
		to.Items, pointers = pointers[:items:items], pointers[items:]
		for i, item := range from.Items {
			to.Items[i] = clone(item)
		}
		return to
	}
	return clone(v)
}
