package config

import (
	"slices"
	"strconv"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// Settings are what may differ from layer to layer.
type Settings struct {
	MinifyScripts     bool
	MinifyStylesheets bool
	BundleStylesheets bool
	StrictScripts     bool
	DontProcess       bool
	WatchForChanges   bool
	Browsers          []string
}

// A scope is one level of the cascade: an object with keys, and what to call it.
type scope struct {
	values *jsonc.Value
	from   string
}

// strongest returns the key's value in the last scope that has it.
func strongest(scopes []scope, key string, fallback *jsonc.Value) Value {
	for _, s := range slices.Backward(scopes) {
		if value := s.values.Get(key); value != nil {
			return Value{key, value, s.from}
		}
	}
	return Value{key, fallback, "default"}
}

// flagScope sets the keys to value if the flag was given.
func flagScope(given bool, flag string, value bool, keys ...string) scope {
	s := scope{jsonc.NewObject(), flag}
	for _, key := range keys {
		if given {
			s.values.Set(key, boolean(value))
		}
	}
	return s
}

// settle gives a layer its settings, from scopes that are weakest first.
func (layer *Layer) settle(scopes []scope) {
	get := func(key string, fallback *jsonc.Value) *jsonc.Value {
		value := strongest(scopes, key, fallback)
		layer.Values = append(layer.Values, value)
		return value.Value
	}
	layer.Settings = Settings{
		MinifyScripts:     get("minifyScripts", boolean(false)).True(),
		MinifyStylesheets: get("minifyStylesheets", boolean(false)).True(),
		BundleStylesheets: get("bundleStylesheets", boolean(false)).True(),
		Browsers:          strs(get("browsers", &jsonc.Value{Kind: jsonc.Array})),
		StrictScripts:     get("strictScripts", boolean(false)).True(),
		DontProcess:       get("dontProcess", boolean(false)).True(),
		WatchForChanges:   get("watchForChanges", boolean(true)).True(),
	}
}

func boolean(b bool) *jsonc.Value { return &jsonc.Value{Kind: jsonc.Bool, Text: strconv.FormatBool(b)} }
func number(n int) *jsonc.Value   { return &jsonc.Value{Kind: jsonc.Number, Text: strconv.Itoa(n)} }

func integer(v *jsonc.Value) int {
	f, _ := v.Float()
	return int(f)
}

func strs(list *jsonc.Value) (all []string) {
	for _, item := range list.Children() {
		all = append(all, item.Str())
	}
	return all
}
