// Chain is the smelt command with one more rule: go run ./example/chain -C example build --dry-run
package main

import (
	"github.com/smelt/smelt/cmd/toolchain"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

// trace ends each component's markup with a comment that names it, in the theme editor only.
var trace = rules.ForEachMatch("{sections,blocks,snippets}/{,_}built--*.liquid", func(file *tree.Entry) (*tree.Entry, error) {
	file.Content += "{% if request.design_mode %}<!-- end of " + file.Path + " -->{% endif %}\n"
	return file, nil
})

func main() { toolchain.Main(theme.After("rewrite-renders", trace)) }
