// Package typings writes the declarations with which an editor checks schemas
// and configs, and the helper that component tests import.
package typings

import (
	"context"
	_ "embed"
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/angular"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// FileName is the declarations' name in the source folder.
const FileName = "smelt-env.d.ts"

const (
	banner = "// Written by `smelt types`."
	header = banner + " Commit it, and do not edit it.\n"
)

// isOurs reports whether Smelt wrote a file, however it has been saved since.
func isOurs(raw string) bool {
	text, _ := charset.Decode(raw)
	return strings.HasPrefix(text, banner)
}

//go:embed props.d.ts
var propsTypes string

// Text returns the content of the file.
func Text() string {
	return header + "\n" + shopify.Types() + "\n" + propsTypes + "\n" + config.Types()
}

// Write stages the file, unless one that Smelt did not write is in its place.
func Write() tree.Rule {
	return rules.New("types", func(_ context.Context, t *tree.Tree) error {
		name := path.Join(t.Layers()[0].Src, FileName)
		old, err := t.Get(name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if old.Layer == 0 && old.Content != "" && !isOurs(old.Content) {
			t.Report(diag.Errorf(diag.HandWritten, "Smelt did not write this file, so it is not replaced").Fix("Rename it, and run `smelt types` again.").In(name))
			return nil
		}
		return t.Write(name, Text())
	})
}

// rulesFile holds the declarations for the config's rules, in the source folder.
const rulesFile = "smelt-rules.d.ts"

// WriteForRules stages the declarations of what a rule imports if they are wanted, and else
// removes any that it wrote.
func WriteForRules(wanted bool) tree.Rule {
	return rules.New("types", func(_ context.Context, t *tree.Tree) error {
		name := path.Join(t.Layers()[0].Src, rulesFile)
		old, err := t.Get(name)
		ours := err == nil && old.Layer == 0 && isOurs(old.Content)
		if wanted && (ours || errors.Is(err, fs.ErrNotExist)) {
			return t.Write(name, header+"\n"+angular.Declarations())
		} else if ours {
			return t.Delete(name)
		}
		return nil
	})
}
