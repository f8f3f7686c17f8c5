package eval

import (
	"cmp"
	"context"
	"errors"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/sys/parallel"
)

// shortcutTime is how long a simple file may run before it goes the full way, which
// alone reports failures.
const shortcutTime = 250 * time.Millisecond

// A family is the simple files that have the same imports, which are bundled and
// compiled once for them all. Each different code runs them in a runtime of its own.
type family struct {
	simple
	// first is the file in whose place the imports are bundled.
	first   string
	built   bundle.Result
	program *goja.Program
	failed  atomic.Bool
	// runs maps the code of each file to a function that runs it once, and returns its outcome.
	runs sync.Map
	// random is set if the same code may not give the same value.
	random bool
}

// shortcut evaluates the simple files among the entries, to the same Results as
// bundling each would, and returns the indexes of the others.
func (e *Evaluator) shortcut(ctx context.Context, entries []string, use func(int, Result) error) (rest []int, err error) {
	type kinship struct {
		header, dir string
		layer       int
	}
	done, files, kin := make([]bool, len(entries)), make([]simple, len(entries)), make([]kinship, len(entries))
	err = parallel.Each(ctx, entries, func(i int, entry string) error {
		file, s, ok := e.readSimple(entry, false)
		if !ok {
			return nil
		}
		inputs, ok := e.bundler.ConfigInputs(file.Layer)
		if !ok {
			return nil
		}
		if done[i] = s.code == ""; done[i] {
			return use(i, Result{Value: s.value, Helper: s.helper, Inputs: append(inputs, entry)})
		}
		if files[i], kin[i] = s, (kinship{header: s.header, layer: file.Layer}); s.local {
			kin[i].dir = path.Dir(entry)
		}
		return nil
	})
	families := map[kinship]*family{}
	var all []*family
	for i, file := range files {
		if file.code != "" && families[kin[i]] == nil {
			families[kin[i]] = &family{simple: file, first: entries[i]}
			all = append(all, families[kin[i]])
		}
	}
	if err == nil {
		err = e.compileImports(ctx, all, entries)
	}
	if err == nil {
		err = parallel.Each(ctx, files, func(i int, file simple) error {
			if file.code == "" {
				return nil
			}
			r, ok := e.runSimple(ctx, families[kin[i]], entries[i], file)
			if done[i] = ok; !ok {
				return nil
			}
			return use(i, r)
		})
	}
	for i := range entries {
		if !done[i] {
			rest = append(rest, i)
		}
	}
	return rest, err
}

func (e *Evaluator) readSimple(entry string, placed bool) (source.File, simple, bool) {
	file, err := source.Read(e.tree, entry)
	s, ok := parseSimple(file.Text, e.export, placed)
	return file, s, ok && err == nil && (path.Ext(entry) == ".ts" || path.Ext(entry) == ".js")
}

// compileImports gives each family a program that exports its imports as one object.
func (e *Evaluator) compileImports(ctx context.Context, families []*family, entries []string) error {
	target := e.target(false)
	target.Replace = map[string]string{}
	var firsts []string
	for _, f := range families {
		code := f.header + "export const " + e.export + " = {"
		if e.export == "default" {
			code = f.header + "export default {"
		}
		for _, name := range f.names {
			code += "get " + name + "() { return " + name + " }," // an import follows its variable
		}
		target.Replace[f.first], firsts = code+"};", append(firsts, f.first)
	}
	sorted := slices.Sorted(slices.Values(entries))
	return e.bundler.Bundle(ctx, firsts, target, func(i int, built bundle.Result) error {
		f := families[i]
		reachesEntry := slices.ContainsFunc(built.Reached, func(name string) bool {
			_, found := slices.BinarySearch(sorted, name)
			return found // which may have been replaced, or lead back here
		})
		var err error
		f.built, f.random = built, strings.Contains(built.JS, "random")
		f.program, err = Compile(programName, wrap(built.JS))
		f.failed.Store(err != nil || built.Failed || len(built.Diagnostics) > 0 || reachesEntry)
		return nil
	})
}

// outcomeOf runs the code of a simple file, unless another of its family has the same.
func (e *Evaluator) outcomeOf(ctx context.Context, f *family, file simple) (outcome, error) {
	run := func() (outcome, error) {
		expression, err := Compile(programName, `(function ($) { "use strict"; return (`+file.code+"\n); })")
		if err != nil {
			return outcome{}, err
		}
		limits := e.limits
		limits.Time = min(limits.Time, shortcutTime)
		return e.execute(ctx, execution{limits: limits, code: []string{f.built.JS, file.code}, program: f.program, then: expression, part: file.value != nil})
	}
	if f.random || strings.Contains(file.code, "random") {
		return run()
	}
	known, _ := f.runs.LoadOrStore(file.code, sync.OnceValues(run))
	once, _ := known.(func() (outcome, error))
	return once()
}

func (e *Evaluator) runSimple(ctx context.Context, f *family, entry string, file simple) (Result, bool) {
	if f.failed.Load() || e.slow.Load() {
		return Result{}, false
	}
	out, err := e.outcomeOf(ctx, f, file)
	if err != nil {
		f.failed.Store(true)
		if _, ranAway := errors.AsType[*jsvm.Runaway](err); ranAway {
			e.slow.Store(true)
		}
		return Result{}, false
	}
	r := Result{Value: file.filled(out.value), Helper: cmp.Or(file.helper, out.helper), Log: out.log, Imports: slices.Clone(f.built.Imports), Inputs: slices.Clone(f.built.Inputs)}
	r.Inputs[slices.Index(r.Inputs, f.first)] = entry
	for i := range r.Imports {
		if r.Imports[i].From == f.first {
			r.Imports[i].From = entry
		}
	}
	return r, true
}
