package eval

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func TestMain(m *testing.M) { treetest.Main(m) }

const shared = `export let count = 0;
export const list = [1], next = () => ++count, push = (x) => list.push(x), self = function () { return this === undefined; };
export const box = { n: 1, get() { return this.n; } }, fail = () => { throw new Error("no"); }, say = () => console.log("hi");
export const nothing = undefined, empty = [], place = { toJSON: (key) => key }, same = (x) => x, deep = (n) => (n ? [deep(n - 1)] : 0);
export const taint = () => void (Object.prototype.toJSON = () => 1), taintLists = () => void (Array.prototype.toJSON = () => 1), long = (n) => "x".repeat(n);`

// bothWays evaluates each source twice, as a family does, and fails unless the
// shortcut and the full way agree. It returns how many took the shortcut.
func bothWays(t rapid.TB, texts ...string) (short int) {
	files := tree.New(nil)
	_ = files.Create("src/shared.ts", shared)
	var entries []string
	for i, code := range slices.Repeat(texts, 2) {
		entries = append(entries, fmt.Sprintf("src/d%d/s.ts", i))
		_ = files.Create(entries[i], code)
		_ = files.Create(fmt.Sprintf("src/d%d/near.ts", i), fmt.Sprint("export const near = ", i))
	}
	collect := func(way func(*Evaluator, context.Context, []string, func(int, Result) error) error) map[int]string {
		var mu sync.Mutex
		got := map[int]string{}
		if err := way(NewEvaluator(files, bundle.Options{}, "schema", jsvm.DefaultLimits()), context.Background(), entries, func(i int, r Result) error {
			mu.Lock()
			defer mu.Unlock()
			slices.Sort(r.Inputs)
			got[i] = fmt.Sprint(r.Value.Compact(), r.Helper, r.Log, r.Diagnostics, r.Imports, slices.Compact(r.Inputs))
			return nil
		}); err != nil {
			t.Fatal(err)
		}
		return got
	}
	if got, want := collect((*Evaluator).Evaluate), collect((*Evaluator).bundleAndRun); !reflect.DeepEqual(got, want) {
		t.Fatalf("%q:\ngot  %v\nwant %v", texts, got, want)
	}
	return len(collect(func(e *Evaluator, ctx context.Context, entries []string, use func(int, Result) error) error {
		_, err := e.shortcut(ctx, entries, use)
		return err
	})) / 2
}

func TestShortcut(t *testing.T) {
	const helper = `import { defineSchemaBlock } from "smelt/schema"` + "\n"
	with := func(names, value string) string {
		return "import { " + names + " } from '@/shared';\nexport const schema = " + value
	}
	for code, short := range map[string]bool{
		helper + `/* a */ export const schema = defineSchemaBlock({ 'a-b': [-1.5, null, "\u00e9\n",], }); // b`: true,
		with("count, next", "{ a: count, b: next(), c: count }"):                                                true,
		with("list, push", "{ a: list, b: [...list], c: push(2) }"):                                             true,
		with("box, self, say", "{ ...box, n: box.get(), s: self(), l: say() }"):                                 true,
		`import { near } from "./near"; export const schema = { a: near }`:                                      true,
		with("nothing, empty, say", "{ a: nothing, b: [nothing, ...empty, say, 1], c: say, d: 2 }"):             true,
		with("list, box", "{ a: [{ b: [0, ...list, ...[2, list], { c: 1, ...box, n: list }] }] }"):              true,
		with("same, next", "{ a: same({ b: [next()] }), c: next() // d\n }"):                                    true,
		with("same, list", "same({ a: list })"):                                                                 true,
		helper + with("list", "defineSchemaBlock({ a: list })"):                                                 true,
		helper + with("box", "defineSchemaBlock({ ...box })"):                                                   true,
		with("place", "{ a: [0, place] }"):                                                                      false,
		with("taint", "{ a: taint() }"):                                                                         false,
		with("taintLists", "{ a: taintLists(), b: [] }"):                                                        false,
		with("same", "{ toJSON: same }"):                                                                        false,
		with("deep", "{ a: "+strings.Repeat("[", 90)+"deep(150)"+strings.Repeat("]", 90)+" }"):                  false,
		with("long", "{ a: long(3000000) }"):                                                                    false,
		with("fail", "{ a: fail() }"):                                                                           false,
		with("list", "list"):                                                                                    false,
		with("absent", "{ a: absent }"):                                                                         false,
		with("say", "{}"):                                                                                       false,
		helper + "export const schema = defineSchemaBlock([])":                                                  false,
		"export const schema = { b: 1, 2: 2 }":                                                                  false,
		"export const schema = { a: 1, a: 2 }":                                                                  false,
		"export const schema = { __proto__: {} }":                                                               false,
		"export const schema = { a: [1.0, 010, -0, 1e3] }":                                                      false,
		"export const schema = {}\nschema.a = 1":                                                                false,
		"export const schema = { a: [,] }":                                                                      false,
	} {
		if got := bothWays(t, code) == 1; got != short {
			t.Errorf("%s: took the shortcut: %v", code, got)
		}
	}
	// One schema may import another, whose place its family's imports are bundled in.
	bothWays(t, with("list", "{ a: list }"), `import { schema as other } from "../d0/s"; export const schema = { ...other }`,
		`import { near } from "../d1/near"; export const schema = { a: near }`)
}

func TestEqualCodeIsRunOnceForSeparateValues(t *testing.T) {
	for _, c := range []struct {
		module, call string
		want         int
	}{{"make = () => [1]", "make()", 1}, {"make = () => [Math.random()]", "make()", 4}, {"make = Math", "{ n: make.random() }", 4}} {
		files := tree.New(nil)
		treetest.Must(t, files.Create("src/m.ts", "export const "+c.module))
		var entries []string
		for i, value := range []string{"{ a: make(), b: 1 }", "{ a: make(), b: 2 }", "{ ...make() }", "{ ...make() }"} {
			entries = append(entries, fmt.Sprintf("src/s%d.ts", i))
			treetest.Must(t, files.Create(entries[i], "import { make } from '@/m'; export const schema = "+strings.Replace(value, "make()", c.call, 1)))
		}
		numbers := make([]*jsonc.Value, len(entries))
		treetest.Must(t, NewEvaluator(files, bundle.Options{}, "schema", jsvm.DefaultLimits()).Evaluate(t.Context(), entries, func(i int, r Result) error {
			for v := range r.Value.Items[0].All() {
				numbers[i] = v
			}
			return nil
		}))
		values, texts := map[*jsonc.Value]bool{}, map[string]bool{}
		for _, v := range numbers {
			values[v], texts[v.Text] = true, true
		}
		if len(values) != len(entries) || len(texts) != c.want {
			t.Errorf("%s: got %d values with the texts %v", c.module, len(values), texts)
		}
	}
}

func TestALiteralIsLocatedAsIfItWereRun(t *testing.T) {
	const literal = "{\n  a: 'é😀', /* c */ \"b-c\" : [1, [2], { d: null,\n\t'e': {} }, {}],\n  // f\n  f: { g: [] },\n}"
	for _, code := range []string{"export const schema = " + literal, "import { defineSchemaBlock } from 'smelt/schema';\r\nexport const schema = defineSchemaBlock( " + literal + ");"} {
		files := tree.New(nil)
		treetest.Must(t, files.Create("src/s.ts", code))
		e := NewEvaluator(files, bundle.Options{}, "schema", jsvm.DefaultLimits())
		places := func(locate func(context.Context, []string, func(int, Located)) error) (all []string) {
			treetest.Must(t, locate(t.Context(), []string{"src/s.ts"}, func(_ int, l Located) {
				for v := range l.Value.All() {
					all = append(all, l.Place(l.Value.PathTo(v), diag.Problem{Message: v.Compact()}).String())
				}
			}))
			return all
		}
		if got, want := places(e.Locate), places(e.locateByRunning); !slices.Equal(got, want) || len(got) != 12 {
			t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}

func TestShortcutKeepsOddStrings(t *testing.T) {
	for _, text := range []string{`\ud800`, `\ud800\u0041\udc00`, `\ud83d\ude00`, `\u0000\/`, `\u{41}`, "\x00\t", "\u2028\u2029", "\ufeff\ufffd", "\u0085😀", "a\\\nb"} {
		value := `{ "k` + text + `": '` + text + `'`
		bothWays(t, "export const schema = "+value+" }", "import { list } from '@/shared'; export const schema = "+value+", a: list }")
	}
}

func TestShortcutInAProject(t *testing.T) {
	for name, project := range map[string]map[string]string{
		"a broken tsconfig": {"tsconfig.json": "{", "src/a.ts": "export const schema = {}", "src/b.ts": "export const schema = {}"},
		"a package that imports a schema": {
			"src/a.ts":                  "import { n } from '@/n'; export const schema = { a: n }",
			"src/b.ts":                  "import { other } from 'kit'; export const schema = { ...other }",
			"src/n.ts":                  "export const n = 1",
			"node_modules/kit/index.js": "export { schema as other } from '@/a'",
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			for name, content := range project {
				treetest.Must(t, os.MkdirAll(filepath.Join(dir, filepath.Dir(name)), 0o777))
				treetest.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
			}
			files, err := sources.Dir(dir)(t.Context())
			treetest.Must(t, err)
			// Files on disk count as inputs of their whole batch, so only the values compare.
			values := func(way func(context.Context, []string, func(int, Result) error) error) (got [2]string) {
				treetest.Must(t, way(t.Context(), []string{"src/a.ts", "src/b.ts"}, func(i int, r Result) error {
					got[i] = fmt.Sprint(r.Value.Compact(), r.Diagnostics)
					return nil
				}))
				return got
			}
			e := NewEvaluator(files, bundle.Options{Disk: true}, "schema", jsvm.DefaultLimits())
			if got, want := values(e.Evaluate), values(e.bundleAndRun); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

func TestShortcutEndsAtARunaway(t *testing.T) {
	files := tree.New(nil)
	treetest.Must(t, files.Create("src/loop.ts", "for (;;); export const a = 1"))
	treetest.Must(t, files.Create("src/fine.ts", "export const a = 1"))
	limits := jsvm.DefaultLimits()
	limits.Time = shortcutTime / 5
	e := NewEvaluator(files, bundle.Options{}, "schema", limits)
	for _, module := range []string{"loop", "fine"} {
		entry := "src/uses-" + module + ".ts"
		treetest.Must(t, files.Create(entry, "import { a } from './"+module+"'; export const schema = { a: a }"))
		rest, err := e.shortcut(t.Context(), []string{entry}, func(int, Result) error { return nil })
		if err != nil || len(rest) != 1 {
			t.Errorf("%s was not left to the full way: %v", entry, err)
		}
	}
}

func TestShortcutOnAnyText(t *testing.T) {
	pieces := strings.Fields(`{ } [ ] , : ( ) . ... ; a: 'b': "c" '\'' "\x41" 1 -2 0.5 .5 1. 0x1 1n null true undefined list next() box.n /*x*/ // $ - é`)
	rapid.Check(t, func(t *rapid.T) {
		body := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 4).Draw(t, "body"), rapid.SampledFrom([]string{"", " ", ",", "\n"}).Draw(t, "gap"))
		bothWays(t, "export const schema = { a: ["+body+"] }", "export const schema = {"+body+"}",
			"import { list, next, box } from '@/shared'; export const schema = { z: [list, next(), box, "+body+"] }")
	})
}

// BenchmarkShortcut evaluates 100 schemas beside the full way. No two callers have the same code to run.
func BenchmarkShortcut(b *testing.B) {
	settings := strings.Repeat(`{ type: "text", id: "a", label: "A" }, `, 20)
	for kind, code := range map[string]string{
		"literal":  "export const schema = { settings: [" + settings + "] }",
		"importer": "import { list } from '@/shared'; export const schema = { settings: [" + settings + "...list] }",
		"caller":   "import { same } from '@/shared'; export const schema = { settings: [" + settings + "same(INDEX)] }",
	} {
		files, entries := tree.New(nil), make([]string, 100)
		treetest.Must(b, files.Create("src/shared.ts", shared))
		for i := range entries {
			entries[i] = fmt.Sprintf("src/s%d.ts", i)
			treetest.Must(b, files.Create(entries[i], strings.ReplaceAll(code, "INDEX", strconv.Itoa(i))))
		}
		e := NewEvaluator(files, bundle.Options{}, "schema", jsvm.DefaultLimits())
		for way, evaluate := range map[string]func(context.Context, []string, func(int, Result) error) error{"shortcut": e.Evaluate, "full": e.bundleAndRun} {
			b.Run(kind+"/"+way, func(b *testing.B) {
				for b.Loop() {
					treetest.Must(b, evaluate(b.Context(), entries, func(_ int, r Result) error {
						if r.Value == nil {
							return fmt.Errorf("%v", r.Diagnostics)
						}
						return nil
					}))
				}
			})
		}
	}
}
