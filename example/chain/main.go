// Chain builds the example theme with one rule of its own, and prints what that
// would change. From the repository's root:
//
//	go run ./example/chain example
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// traceMarkup wraps each built file's markup in HTML comments that name it, so
// that a browser's inspector shows which component rendered what. They appear
// only in the theme editor.
func traceMarkup() tree.Rule {
	const marker = "{%% if request.design_mode %%}<!-- %s %s -->{%% endif %%}\n"
	return rules.ForEachMatch("{sections,blocks,snippets}/{,_}built--*.liquid", func(file *tree.Entry) (*tree.Entry, error) {
		name := strings.TrimSuffix(path.Base(file.Path), ".liquid")
		banner, markup, _ := strings.Cut(file.Content, "\n")
		file.Content = banner + "\n" + fmt.Sprintf(marker, "begin", name) + markup + fmt.Sprintf(marker, "end", name)
		return file, nil
	})
}

// preview prints the diff of building the theme in dir with traceMarkup. At its
// place in the chain, the built files hold only their markup.
func preview(ctx context.Context, dir string, diff io.Writer) error {
	build := rules.Chain(theme.CleanBuilt(), theme.RewriteRenders(), traceMarkup(), theme.InlineAssets(), theme.InjectSchema())
	report, err := tree.Run(ctx, sources.Layers(tree.Layer{Dir: dir}, theme.Baseline()), build, sinks.NewDryRunSink(diff))
	for _, d := range report.Diagnostics {
		fmt.Fprintln(os.Stderr, d)
	}
	return err
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: go run ./example/chain THEME_DIR")
		os.Exit(2)
	}
	if err := preview(context.Background(), os.Args[1], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
