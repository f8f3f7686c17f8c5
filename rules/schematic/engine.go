package schematic

import (
	"context"
	"io"
	"log/slog"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// maxDepth bounds schematics that call, schedule or extend one another.
const maxDepth = 50

// An Engine runs schematics. It is safe for concurrent use if its fields are.
type Engine struct {
	Host Host
	// Force lets new files replace existing ones; see [Context.MergeWith].
	Force bool
	// DryRun lists the tasks and runs none. A [sinks.DryRunSink] implies it.
	DryRun bool
	// Logger receives what schematics log, and Output what tasks print. Nil discards.
	Logger *slog.Logger
	Output io.Writer
	// Prompt asks for an option that has an `x-prompt` and no value. The answer is
	// read as a flag's would be, with commas between a list's items, and "" takes
	// the default. If it does not fit, Prompt is called again with the reason. Nil
	// asks nothing.
	Prompt func(ctx context.Context, option Option, refused string) (string, error)
	// Executors adds kinds of task, or replaces built-in ones.
	Executors map[string]Executor
}

// A Call names a schematic and its options.
type Call struct {
	// Collection may be empty in a call from another schematic, to mean its own.
	Collection string  `json:"collection"`
	Name       string  `json:"name"`
	Options    Options `json:"options"`
}

// A Report is the outcome of a run. Its actions include those of schematics that
// ran as tasks. They are set also when a task fails after the commit.
type Report struct {
	tree.Report
	// Tasks are the scheduled tasks, in the order in which they run.
	Tasks []Task
}

// List returns a collection's schematics by name, with the inherited and the
// hidden ones, and without the private ones.
func (e *Engine) List(ctx context.Context, collection string) ([]Schematic, error) {
	r := e.newResolver()
	c, err := r.load(ctx, collection, nil)
	if err != nil {
		return nil, err
	}
	all, err := r.entries(ctx, c, nil)
	return listed(all), err
}

// Describe returns a schematic's options.
func (e *Engine) Describe(ctx context.Context, collection, name string) (*Description, error) {
	found, err := e.newResolver().find(ctx, Call{Collection: collection, Name: name}, nil)
	if err != nil {
		return nil, err
	}
	return describe(found.Schematic)
}

// Run applies a schematic to source, commits the result to sink, and runs the
// tasks. Wrong options fail it with an [*OptionsError], and other mistakes of an
// author with a [*tree.DiagnosticError] or as in [tree.Run].
func (e *Engine) Run(ctx context.Context, source tree.Source, call Call, sink tree.Sink) (Report, error) {
	c := e.newContext(source, sink)
	rule, err := c.prepare(ctx, call, true)
	if err != nil {
		return Report{}, err
	}
	return c.commit(ctx, rule)
}

// Apply is [Engine.Run] for a rule that is in no collection.
func (e *Engine) Apply(ctx context.Context, source tree.Source, rule func(*Context) tree.Rule, sink tree.Sink) (Report, error) {
	c := e.newContext(source, sink)
	return c.commit(ctx, rule(c))
}

// A job is one source, rule and commit with its tasks.
type job struct {
	engine   *Engine
	resolver *resolver
	source   tree.Source
	sink     tree.Sink
	tasks    []scheduled
	report   Report
}

func (e *Engine) newContext(source tree.Source, sink tree.Sink) *Context {
	return &Context{job: &job{engine: e, resolver: e.newResolver(), source: source, sink: sink}}
}

// commit runs the rule and its tasks. A mistake in the tasks' plan stops it before
// anything is run or written.
func (j *job) commit(ctx context.Context, rule tree.Rule) (Report, error) {
	var before, after []scheduled
	var dir string
	_, isDiff := j.sink.(*sinks.DryRunSink)
	run := func(tasks []scheduled) error {
		for i := 0; i < len(tasks) && !isDiff && !j.engine.DryRun; i++ {
			if err := tasks[i].run(ctx, dir); err != nil {
				return err
			}
		}
		return nil
	}
	report, err := tree.Run(ctx, j.source, func(ctx context.Context, t *tree.Tree) (_ *tree.Tree, err error) {
		dir = t.Layers()[0].Dir
		if t, err = rules.Chain(rule)(ctx, t); err != nil || diag.Failed(t.Diagnostics()) {
			return t, err
		}
		if before, after, err = j.plan(); err != nil {
			return nil, err
		}
		return t, run(before)
	}, j.sink)

	j.report.Tree, j.report.Actions = report.Tree, append(j.report.Actions, report.Actions...)
	j.report.Diagnostics = append(j.report.Diagnostics, report.Diagnostics...)
	if err == nil {
		err = run(after)
	}
	return j.report, err
}
