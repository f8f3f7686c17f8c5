// Package theme compiles components into the flat files of a Shopify theme.
//
// The compiler is a chain of pure rules; [Build] is the chain that the smelt
// command runs, and [Open] loads a project as the command does. RewriteRenders
// stages each built file, and InlineAssets and InjectSchema add to it. In any
// order the file reads: banner, markup, schema, stylesheet, javascript. A chain
// may leave a rule out, or put its own between them.
//
// The rules record what each built file was made from, as they read it; see
// [tree.Tree.Inputs].
package theme

import (
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// Build is the whole compiler: CleanBuilt, RewriteRenders, InlineAssets,
// InjectSchema and Validate, then WriteMetadata and Strict if options ask for them.
func Build(options ...Option) tree.Rule {
	s := newSettings(options)
	steps := []tree.Rule{CleanBuilt(options...), RewriteRenders(options...), InlineAssets(options...), InjectSchema(options...)}
	if !s.NoValidation {
		steps = append(steps, Validate(options...))
	}
	if s.Metadata != "" {
		steps = append(steps, WriteMetadata(s.Metadata, options...))
	}
	if s.Strict {
		steps = append(steps, Strict())
	}
	return rules.Chain(steps...)
}
