// Package shopify knows what Shopify accepts in the schema of a section or a
// theme block, as checks and as TypeScript types.
package shopify

import (
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/liquid"
)

// A Finding is a problem with one part of a schema.
type Finding struct {
	// At is the offending property or object, inside the schema that was checked.
	At *jsonc.Value
	diag.Problem
}

// A File is a section or a theme block.
type File struct {
	Block  bool // else a section
	Schema *jsonc.Value
	Markup liquid.Document
}

// A Theme answers questions about the files around a schema.
type Theme interface {
	// Block returns blocks/NAME.liquid, built or hand-written. Its Schema is nil
	// if it has none or it cannot be read.
	Block(name string) (file File, exists bool)
	// Blocks returns every name. It is called only to suggest a spelling.
	Blocks() []string
	// Translate looks up a key, without its "t:", in the default schema locale.
	Translate(key string) (string, bool)
}

// CheckSchema returns what Shopify would refuse in a file's schema.
func CheckSchema(File, Theme) []Finding { return nil }

// Types returns TypeScript declarations of the modules that a theme imports.
func Types() string { return "" }
