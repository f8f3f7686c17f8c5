package tree_test

import (
	"context"
	"errors"
	"testing"

	"github.com/smelt/smelt/tree"
)

type callLog struct{ calls string }

func (l *callLog) Recover(context.Context) error            { l.calls += "recover "; return nil }
func (l *callLog) Commit(context.Context, *tree.Tree) error { l.calls += "commit"; return nil }

func TestRun(t *testing.T) {
	report := func(severity tree.Severity) tree.Rule {
		return func(_ context.Context, t *tree.Tree) (*tree.Tree, error) {
			t.Report(tree.Diagnostic{Severity: severity})
			return t, t.Create("n", "")
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for i, c := range []struct {
		ctx                  context.Context
		rule                 tree.Rule
		err                  error
		calls                string
		actions, diagnostics int
	}{
		{t.Context(), nil, nil, "recover load commit", 0, 0},
		{t.Context(), report(tree.Warning), nil, "recover load commit", 1, 1},
		{t.Context(), report(""), tree.ErrFailed, "recover load ", 0, 1},
		{cancelled, report(tree.Warning), context.Canceled, "recover load ", 0, 1},
	} {
		var sink callLog
		source := func(context.Context) (*tree.Tree, error) { sink.calls += "load "; return tree.New(nil), nil }
		got, err := tree.Run(c.ctx, source, c.rule, &sink)
		if !errors.Is(err, c.err) || sink.calls != c.calls || len(got.Actions) != c.actions || len(got.Diagnostics) != c.diagnostics {
			t.Errorf("case %d: got %+v, %v after %q", i, got, err, sink.calls)
		}
	}
}
