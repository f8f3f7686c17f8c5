package tree

import (
	"context"
	"errors"
	"slices"
)

// A Source makes a Tree.
type Source func(context.Context) (*Tree, error)

// A Rule returns a changed Tree: the one it was given, or another. It reads and
// writes nothing but the Tree. It reports an author's mistake with
// [Tree.Report], and returns an error only when the run cannot go on.
type Rule func(context.Context, *Tree) (*Tree, error)

// A Sink delivers a Tree's actions. It is called also when there are none. It
// may report warnings on the Tree.
type Sink interface {
	Commit(context.Context, *Tree) error
}

// A Recoverer is a Sink that can clear up after a commit that was killed. [Run]
// has it do so before the source reads anything.
type Recoverer interface {
	Recover(context.Context) error
}

// ErrFailed is returned by [Run] when a rule reported an error.
var ErrFailed = errors.New("errors were reported, so nothing was committed")

// A Report is the outcome of [Run].
type Report struct {
	// Tree is what the rule returned, or nil if it did not get that far.
	Tree *Tree
	// Actions is what the sink took. It is empty if the run failed.
	Actions     []Action
	Diagnostics []Diagnostic
}

// Run loads source, applies rule and commits the result to sink. If an error
// was reported on the Tree, it commits nothing and returns [ErrFailed] with the
// diagnostics in the Report. A nil rule changes nothing.
func Run(ctx context.Context, source Source, rule Rule, sink Sink) (Report, error) {
	if r, ok := sink.(Recoverer); ok {
		if err := r.Recover(ctx); err != nil {
			return Report{}, err
		}
	}
	t, err := source(ctx)
	if err == nil && t != nil && rule != nil {
		t, err = rule(ctx, t)
	}
	if err != nil {
		return Report{}, err
	}
	if t == nil {
		return Report{}, errors.New("the source or the rule returned no tree")
	}
	report := Report{Tree: t, Diagnostics: t.Diagnostics()}
	if slices.ContainsFunc(report.Diagnostics, func(d Diagnostic) bool { return d.Severity == Error }) {
		return report, ErrFailed
	}
	if err := ctx.Err(); err != nil {
		return report, err
	}
	err = sink.Commit(ctx, t)
	if report.Diagnostics = t.Diagnostics(); err != nil {
		return report, err
	}
	report.Actions = t.Actions()
	return report, nil
}
