// Package shopify knows what Shopify accepts in the schema of a section or block.
//
// Keys and types come from facts.json. The other rules are from Shopify's
// documentation and Theme Check; one that only users have reported is a warning.
package shopify

//go:generate go run ./distil

import (
	_ "embed"
	"encoding/json"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/liquid"
	"github.com/smelt/smelt/internal/shopify/facts"
)

var (
	//go:embed facts.json
	factsJSON []byte
	//go:embed schema.d.ts
	types string
)

var published = sync.OnceValue(func() (all facts.Facts) {
	if err := json.Unmarshal(factsJSON, &all); err != nil {
		panic(err) // the file is part of the program
	}
	// The older form of enabled_on, which themes still upload.
	all.Objects["Section"].Keys["templates"] = &facts.Shape{Types: []string{"array"}}
	return all
})

// Types returns the TypeScript declarations of the schema modules.
func Types() string { return types }

// A Finding is a problem with a part of a schema.
type Finding struct {
	At *jsonc.Value
	diag.Problem
}

// A File is a section or a block.
type File struct {
	Block bool
	// Schema is nil if there is none that can be read.
	Schema *jsonc.Value
	Markup liquid.Document
}

// A Theme answers what a schema's validity depends on.
type Theme interface {
	// Block returns blocks/NAME.liquid.
	Block(name string) (file File, exists bool)
	// Blocks returns all their names, for suggesting one.
	Blocks() []string
	// Translate looks up a key, without its "t:", in the default schema locale.
	Translate(key string) (string, bool)
}

type checker struct {
	theme    Theme
	findings []Finding
}

func (c *checker) report(at *jsonc.Value, p diag.Problem) {
	const most = 200
	if len(c.findings) < most {
		c.findings = append(c.findings, Finding{at, p})
	}
}

// CheckSchema returns what Shopify would, or might, refuse in a file's schema.
func CheckSchema(file File, theme Theme) []Finding {
	c, schema := &checker{theme: theme}, file.Schema
	kind := "Section"
	if file.Block {
		kind = "Block"
	}
	if !c.object(schema, published().Objects[kind], subject{noun: "the schema"}) {
		return c.findings
	}
	c.length(schema.Get("name"), "the name", 25, diag.Errorf)
	c.settings(schema.Get("settings"))
	c.blocks(file)
	c.presets(file)
	return c.findings
}

type reporter func(diag.Code, string, ...any) diag.Problem

// length checks a text that merchants see, in the default language.
func (c *checker) length(v *jsonc.Value, what string, most int, level reporter) {
	text := v.Str()
	if key, translated := strings.CutPrefix(text, "t:"); translated {
		text, _ = c.theme.Translate(key)
	}
	if n := utf8.RuneCountInString(text); n > most {
		c.report(v, level(diag.TextLength, "%s %q has %d characters; Shopify allows %d", what, text, n, most).Fix("Shorten it."))
	}
}

// list returns the elements of v if it is an array.
func list(v *jsonc.Value) []*jsonc.Value {
	if !v.Is(jsonc.Array) {
		return nil
	}
	return v.Items
}

// find returns the first object whose key holds the string.
func find(objects []*jsonc.Value, key, text string) *jsonc.Value {
	for _, object := range objects {
		if v := object.Get(key); v.Is(jsonc.String) && v.Text == text {
			return object
		}
	}
	return nil
}
