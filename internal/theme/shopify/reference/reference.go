// Package reference knows the objects, filters and tags of Shopify's Liquid. Its data is
// generated from Shopify/theme-liquid-docs, and is read only when it is first asked for.
package reference

import (
	_ "embed"
	"encoding/json"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/theme/shopify/reference/entry"
)

//go:generate go run ./generate

var (
	//go:embed reference.json
	referenceJSON []byte
	//go:embed translations.txt
	translationKeys string
)

// An Entry is an object, a filter or a tag, or a part of one. It must not be modified.
type Entry = entry.Entry

// A Reference holds the entries by name.
type Reference struct {
	Objects, Filters, Tags map[string]*Entry
	FormTypes              []string
}

// Load returns the reference, with what Shopify leaves undocumented added.
var Load = sync.OnceValue(func() *Reference {
	var data entry.Reference
	if err := json.Unmarshal(referenceJSON, &data); err != nil {
		panic("reference.json needs generating again: " + err.Error())
	}
	byName := func(entries []*Entry) map[string]*Entry {
		all := map[string]*Entry{}
		for _, e := range entries {
			all[e.Name] = e
		}
		return all
	}
	r := &Reference{byName(data.Objects), byName(data.Filters), byName(data.Tags), data.FormTypes}
	r.addUndocumented()
	return r
})

// IsSystemTranslation reports whether Shopify itself translates a key.
func IsSystemTranslation(key string) bool {
	return strings.HasPrefix(key, "shopify.") && (strings.HasPrefix(translationKeys, key+"\n") || strings.Contains(translationKeys, "\n"+key+"\n"))
}
