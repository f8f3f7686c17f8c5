// Package eval runs the TypeScript that describes data, schemas and configs,
// and returns what it exports. Each file runs in a runtime of its own.
package eval

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/tree"
)

// The helpers that return their argument, and exist for their types.
const (
	SectionHelper = "defineSchemaSection"
	BlockHelper   = "defineSchemaBlock"
	PropsHelper   = "defineProps"
)

// Builtins returns the modules that need no installing. Each helper passes its
// argument and its own name through the JavaScript function pass.
func Builtins(pass string) map[string]string {
	modules := map[string]string{}
	for module, helpers := range helpersByModule {
		for _, name := range helpers {
			modules[module] += fmt.Sprintf("export const %s = (value) => %s(value, %q);\n", name, pass, name)
		}
	}
	return modules
}

var (
	schemaHelpers   = []string{SectionHelper, BlockHelper, "defineSettings", PropsHelper}
	helpersByModule = map[string][]string{"smelt/schema": schemaHelpers, "@augeo/smelt/schema": schemaHelpers, "smelt/config": {"defineConfig"}}
)

// An Evaluator runs files of one Tree. It is safe for concurrent use.
type Evaluator struct {
	tree    *tree.Tree
	bundler *bundle.Bundler
	export  string
	limits  jsvm.Limits

	// alone is held exclusively by a program whose memory is being measured.
	alone    sync.RWMutex
	started  atomic.Int32
	ended    atomic.Int32
	runaways atomic.Int32
	// slow is set once a shortcut has hit a limit. No more are then tried, since each
	// family that shares the module to blame would wait as long.
	slow atomic.Bool
}

// maxRunaways is how many runaway programs end an evaluation. Beyond that they
// most likely share a module, and each more would cost the whole time limit.
const maxRunaways = 4

// NewEvaluator returns an Evaluator of the named export, which must be an object.
func NewEvaluator(t *tree.Tree, options bundle.Options, export string, limits jsvm.Limits) *Evaluator {
	return &Evaluator{tree: t, bundler: bundle.New(t, options), export: export, limits: limits}
}

// A Result is what one file exported.
type Result struct {
	// Value is nil if the file failed, for a reason among the diagnostics of
	// this or another Result of the same call.
	Value *jsonc.Value
	// Helper is the name of the helper that the value went through last.
	Helper string
	// Log is what the program wrote to the console.
	Log         string
	Diagnostics []tree.Diagnostic
	Imports     []bundle.Import
	Inputs      []string
}

func (e *Evaluator) target(sourceMap bool) bundle.Target {
	return bundle.Target{
		Builtins: Builtins(host + ".helper"),
		Stub: func(entry string) string {
			return fmt.Sprintf("import { %s as value } from %s;\n%s.done(value);", e.export, entry, host)
		},
		Adjust: func(options *api.BuildOptions) {
			ForEngine(options)
			// There is neither a page nor Node, so packages give their entry for any place.
			options.Platform, options.MainFields, options.Conditions = api.PlatformNeutral, []string{"module", "main"}, []string{"module"}
			options.Define = map[string]string{"process.env.NODE_ENV": `"development"`}
			options.Format, options.LegalComments = api.FormatESModule, api.LegalCommentsNone
			if sourceMap {
				options.Sourcemap, options.SourcesContent = api.SourceMapExternal, api.SourcesContentExclude
			}
		},
	}
}

// Evaluate runs each entry, a path in the Tree, and passes the results to use,
// from several goroutines.
func (e *Evaluator) Evaluate(ctx context.Context, entries []string, use func(i int, r Result) error) error {
	rest, err := e.shortcut(ctx, entries, use)
	if err != nil {
		return err
	}
	var others []string
	for _, i := range rest {
		others = append(others, entries[i])
	}
	return e.bundleAndRun(ctx, others, func(i int, r Result) error { return use(rest[i], r) })
}

// bundleAndRun is the full way, which takes any file.
func (e *Evaluator) bundleAndRun(ctx context.Context, entries []string, use func(i int, r Result) error) error {
	return e.bundler.Bundle(ctx, entries, e.target(false), func(i int, built bundle.Result) error {
		r := Result{Diagnostics: built.Diagnostics, Imports: built.Imports, Inputs: built.Inputs}
		if e.runaways.Load() >= maxRunaways {
			return use(i, r)
		}
		var out outcome
		var err error
		if !built.Failed {
			out, err = e.runWatched(ctx, built.JS)
		}
		if _, ranAway := errors.AsType[*jsvm.Runaway](err); (built.Failed || err != nil) && !ranAway {
			if other := e.withBrowserEntries(ctx, entries[i], built); other.Value != nil {
				return use(i, other)
			}
		}
		if ctx.Err() != nil {
			return ctx.Err()
		} else if built.Failed {
			return use(i, r)
		}
		if r.Log = out.log; err == nil {
			r.Value, r.Helper = out.value, out.helper
		} else {
			d, err := e.explain(ctx, entries[i], err)
			if err != nil {
				return err
			}
			r.Diagnostics = append(r.Diagnostics, d)
		}
		return use(i, r)
	})
}

// withBrowserEntries tries a failed file with its packages' entries for browsers, since
// for some packages only that one does without Node. The Value is nil if it fails too.
func (e *Evaluator) withBrowserEntries(ctx context.Context, entry string, failed bundle.Result) (r Result) {
	if !slices.ContainsFunc(failed.Imports, func(i bundle.Import) bool { return i.To == "" }) {
		return r
	}
	target := e.target(false)
	adjust := target.Adjust
	target.Adjust = func(options *api.BuildOptions) {
		adjust(options)
		options.Platform, options.MainFields, options.Conditions = api.PlatformBrowser, nil, nil
	}
	_ = e.bundler.Bundle(ctx, []string{entry}, target, func(_ int, built bundle.Result) error { // the first failure is the one to report
		if built.Failed || built.JS == failed.JS {
			return nil
		}
		out, err := e.runWatched(ctx, built.JS)
		if err == nil {
			r = Result{out.value, out.helper, out.log, built.Diagnostics, built.Imports, slices.Concat(built.Inputs, failed.Inputs)}
		}
		return err
	})
	return r
}

// runWatched runs a bundle. The heap is shared, so when it grows too far while
// several programs run, each is run again alone to see which is to blame.
func (e *Evaluator) runWatched(ctx context.Context, code string) (outcome, error) {
	e.alone.RLock()
	endedBefore := e.ended.Load()
	e.started.Add(1)
	out, err := e.run(ctx, code, nil)
	overlapped := e.started.Load()-endedBefore > 1
	e.ended.Add(1)
	e.alone.RUnlock()

	runaway, ranAway := errors.AsType[*jsvm.Runaway](err)
	if ranAway && runaway.Stopped && runaway.Memory && overlapped {
		e.alone.Lock()
		defer e.alone.Unlock()
		runtime.GC()
		out, err = e.run(ctx, code, nil)
		runaway, ranAway = errors.AsType[*jsvm.Runaway](err)
	}
	// Only a runaway that is reported may count: the count makes others be skipped.
	if ranAway && !runaway.Stopped {
		e.runaways.Store(maxRunaways) // it runs on, and would skew every measurement
	} else if ranAway {
		e.runaways.Add(1)
	}
	return out, err
}

// exportOffset guesses where a file makes its export, for want of a better place.
func (e *Evaluator) exportOffset(file source.File) int {
	for _, declaration := range []string{"export const " + e.export, "export " + e.export, "const " + e.export, "export "} {
		if at := strings.Index(file.Text, declaration); at >= 0 {
			return at
		}
	}
	return 0
}

// AtExport places a problem at the export of an entry.
func (e *Evaluator) AtExport(entry string, p diag.Problem) tree.Diagnostic {
	file, _ := source.Read(e.tree, entry)
	return file.At(e.exportOffset(file), p)
}
