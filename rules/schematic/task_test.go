package schematic

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func TestTasks(t *testing.T) {
	note := func(id string, needs ...string) Task {
		return Task{Kind: "note", ID: id, Needs: needs, Options: Options{"id": id}}
	}
	before := func(task Task) Task { task.Before = true; return task }
	for name, c := range map[string]struct {
		tasks     []Task
		dryRun    bool
		ran, fail string // an ID is in capitals if the file was there
		written   bool
	}{
		"order":         {tasks: []Task{note("c", "b"), note("a"), note("b", "a"), note("d"), before(note("e"))}, ran: "eABCD", written: true},
		"dry run":       {tasks: []Task{before(note("a")), note("b")}, dryRun: true, written: true},
		"failure":       {tasks: []Task{note("a"), note("x"), note("b")}, ran: "AX", fail: "The files are written", written: true},
		"early failure": {tasks: []Task{before(note("x"))}, ran: "x", fail: "Nothing was written"},
		"unknown kind":  {tasks: []Task{before(note("a")), {Kind: "other"}}, fail: `no task of the kind "other"`},
		"unknown need":  {tasks: []Task{note("a", "z")}, fail: `needs "z"`},
		"circle":        {tasks: []Task{note("a", "b"), note("b", "a")}, fail: "cycle"},
		"late need":     {tasks: []Task{note("a"), before(note("b", "a"))}, fail: "comes after"},
		"outside":       {tasks: []Task{{Kind: installKind, Options: Options{"workingDirectory": "../x"}}}, fail: "../x"},
		"no program":    {tasks: []Task{Command("no-such-program", "a b")}, fail: "`no-such-program \"a b\"` failed", written: true},
	} {
		dir, ran := t.TempDir(), ""
		exists := func() bool { _, err := os.Stat(filepath.Join(dir, "f")); return err == nil }
		e := &Engine{DryRun: c.dryRun, Executors: map[string]Executor{"note": func(_ context.Context, _ *Context, _ string, o Options) error {
			id := o["id"].(string)
			if ran += map[bool]string{true: strings.ToUpper(id), false: id}[exists()]; id == "x" {
				return errors.New("refused")
			}
			return nil
		}}}
		report, err := e.Apply(t.Context(), sources.Dir(dir), func(run *Context) tree.Rule {
			for _, task := range c.tasks {
				run.AddTask(task)
			}
			return rules.New("create", func(_ context.Context, t *tree.Tree) error { return t.Create("f", "") })
		}, sinks.NewFileSystemSink(dir))
		said := ""
		if mistakes, ok := errors.AsType[*tree.DiagnosticError](err); ok {
			said = mistakes.Diagnostics[0].Message + mistakes.Diagnostics[0].Hint
		}
		if ran != c.ran || exists() != c.written || (err == nil) != (c.fail == "") || !strings.Contains(said, c.fail) || err == nil && len(report.Tasks) != len(c.tasks) {
			t.Errorf("%s: ran %q, written %v, listed %v: %v", name, ran, exists(), report.Tasks, err)
		}
	}
}

func TestASchematicAsATaskSeesTheCommittedFiles(t *testing.T) {
	dir := t.TempDir()
	copyFile := Typed(func(_ *Context, o struct{ From string }) tree.Rule {
		return rules.New("copy", func(_ context.Context, t *tree.Tree) error {
			content, err := t.Read(o.From)
			return errors.Join(err, t.Create("copy", content))
		})
	})
	e := &Engine{Host: Registry{{Name: "c", Schematics: []Schematic{{Name: "copy", Factory: copyFile}}}}}
	report, err := e.Apply(t.Context(), sources.Dir(dir), func(run *Context) tree.Rule {
		run.AddTask(RunSchematic(Call{"c", "copy", Options{"from": "first"}}))
		return rules.New("create", func(_ context.Context, t *tree.Tree) error { return t.Create("first", "text") })
	}, sinks.NewFileSystemSink(dir))
	if copied, _ := os.ReadFile(filepath.Join(dir, "copy")); err != nil || string(copied) != "text" || len(report.Actions) != 2 {
		t.Errorf("copied %q with %v: %v", copied, report.Actions, err)
	}
}
