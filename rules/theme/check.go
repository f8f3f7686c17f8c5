package theme

import (
	"context"
	"slices"

	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// Check reports all that `smelt check` does, at the lines that authors wrote: what a
// build would say, and what Shopify would accept although it is wrong or unwise. It
// works on a flat theme too, honours .theme-check.yml, and changes no file.
func Check(options ...Option) tree.Rule {
	build := rules.Chain(RewriteRenders(options...), InlineAssets(options...), InjectSchema(options...),
		newRule("validate", options, (*pass).validateBuiltFiles))
	return newRule("check", options, func(p *pass, ctx context.Context) error {
		config, found := check.LoadConfig(p.model)
		built, err := build(ctx, p.tree)
		if err != nil {
			return err
		}
		// The built Tree has parsed the sources and run the schemas already.
		m := model.New(ctx, built, p.Options)
		found = slices.Concat(found, built.Diagnostics(), check.Run(m, config, check.Files(m)))
		p.tree.Report(config.Filter(m, found)...)
		return m.Err()
	})
}
