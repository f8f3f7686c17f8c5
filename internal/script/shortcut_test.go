package script

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/bundle"
	"github.com/smelt/smelt/internal/jsvm"
	"github.com/smelt/smelt/internal/treetest"
	"github.com/smelt/smelt/tree"
)

func TestMain(m *testing.M) { treetest.Main(m) }

const shared = `export let count = 0;
export const list = [1], next = () => ++count, push = (x) => list.push(x), self = function () { return this === undefined; };
export const box = { n: 1, get() { return this.n; } }, fail = () => { throw new Error("no"); }, say = () => console.log("hi");`

// bothWays evaluates each source twice, as a family does, and fails unless the
// shortcut and the full way agree. It returns how many took the shortcut.
func bothWays(t rapid.TB, sources ...string) (short int) {
	files := tree.New(nil)
	_ = files.Create("src/shared.ts", shared)
	var entries []string
	for i, code := range slices.Repeat(sources, 2) {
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
			// Without a bundle no tsconfig is read.
			r.Inputs = slices.DeleteFunc(r.Inputs, func(name string) bool { return strings.HasSuffix(name, "config.json") })
			slices.Sort(r.Inputs)
			got[i] = fmt.Sprint(r.Value.Compact(), r.Helper, r.Log, r.Diagnostics, r.Imports, slices.Compact(r.Inputs))
			return nil
		}); err != nil {
			t.Fatal(err)
		}
		return got
	}
	if got, want := collect((*Evaluator).Evaluate), collect((*Evaluator).bundleAndRun); !reflect.DeepEqual(got, want) {
		t.Fatalf("%q:\ngot  %v\nwant %v", sources, got, want)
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

func TestShortcutOnAnyText(t *testing.T) {
	pieces := strings.Fields(`{ } [ ] , : ( ) . ... ; a: 'b': "c" '\'' "\x41" 1 -2 0.5 .5 1. 0x1 1n null true undefined list next() box.n /*x*/ // $ - é`)
	rapid.Check(t, func(t *rapid.T) {
		body := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 4).Draw(t, "body"), rapid.SampledFrom([]string{"", " ", ",", "\n"}).Draw(t, "gap"))
		bothWays(t, "export const schema = { a: ["+body+"] }", "export const schema = {"+body+"}",
			"import { list, next, box } from '@/shared'; export const schema = { z: [list, next(), box, "+body+"] }")
	})
}

// BenchmarkShortcut evaluates 100 schemas beside the full way.
func BenchmarkShortcut(b *testing.B) {
	settings := strings.Repeat(`{ type: "text", id: "a", label: "A" }, `, 20)
	for kind, code := range map[string]string{
		"literal":  "export const schema = { settings: [" + settings + "] }",
		"importer": "import { list } from '@/shared'; export const schema = { settings: [" + settings + "...list] }",
	} {
		files, entries := tree.New(nil), make([]string, 100)
		treetest.Must(b, files.Create("src/shared.ts", shared))
		for i := range entries {
			entries[i] = fmt.Sprintf("src/s%d.ts", i)
			treetest.Must(b, files.Create(entries[i], code))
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
