package schematic

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/angular"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// A Context is a schematic's access to the Engine. It is not safe for concurrent use.
type Context struct {
	*job
	name       string
	collection *Collection
	described  *Description
	depth      int
}

// Logger returns the Engine's logger, or one that discards.
func (c *Context) Logger() *slog.Logger {
	if c.engine.Logger == nil {
		return slog.New(slog.DiscardHandler)
	}
	return c.engine.Logger
}

// Force reports whether new files may replace existing ones.
func (c *Context) Force() bool { return c.engine.Force }

// MergeWith is [rules.MergeWith]. Under [Engine.Force] new files replace the
// project's, but never one that the run has written.
func (c *Context) MergeWith(source tree.Source) tree.Rule {
	return rules.New("merge-with", func(ctx context.Context, t *tree.Tree) error {
		other, err := sources.Apply(source)(ctx)
		if err != nil {
			return err
		}
		return angular.Merge(t, other, c.Force())
	})
}

// Rule returns another schematic as a rule. Its options are checked, and never asked for.
func (c *Context) Rule(call Call) tree.Rule {
	return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
		rule, err := c.prepare(ctx, call, false)
		if wrong, ok := errors.AsType[*OptionsError](err); ok {
			err = c.collection.refuse(diag.Errorf(diag.BadOption, "%v", wrong).Fix("Correct the call in %s.", c.name))
		}
		if err != nil {
			return nil, err
		}
		return rules.Chain(rule)(ctx, t)
	}
}

func (c *Context) prepare(ctx context.Context, call Call, ask bool) (tree.Rule, error) {
	if c.depth >= maxDepth {
		return nil, c.collection.refuse(diag.Errorf(diag.Runaway, "schematics call each other in an endless loop that includes %s", call.Name).
			Fix("Add a condition that stops the calls."))
	}
	found, err := c.resolver.find(ctx, call, c.collection)
	if err != nil {
		return nil, err
	}
	if found.Factory == nil {
		return nil, fmt.Errorf("the schematic %q has no Factory", found.Name)
	}
	d, err := describe(found.Schematic)
	if err != nil {
		return nil, err
	}
	inner := &Context{job: c.job, name: found.Name, collection: found.owner, described: d, depth: c.depth + 1}
	options, err := d.complete(ctx, inner, call.Options, ask && c.engine.Prompt != nil)
	if err != nil {
		return nil, err
	}
	rule, err := found.Factory(inner, options)
	if found.SkipIgnored {
		rule = rules.SkipIgnored(rule)
	}
	return rule, err
}
