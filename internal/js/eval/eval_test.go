package eval_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/sources"
)

// evaluate runs the programs as src/0.ts and so on, beside src/shared.ts. It
// returns each one's JSON, or its diagnostics.
func evaluate(t *testing.T, limits jsvm.Limits, shared string, programs ...string) []string {
	t.Helper()
	dir := t.TempDir()
	disk := treetest.Disk(dir)
	treetest.Must(t, disk.Mkdir("src", 0o755))
	treetest.Must(t, afero.WriteFile(disk, "src/shared.ts", []byte(shared), 0o644))
	var entries []string
	for i, program := range programs {
		entries = append(entries, fmt.Sprintf("src/%d.ts", i))
		treetest.Must(t, afero.WriteFile(disk, entries[i], []byte(program), 0o644))
	}
	files, err := sources.Dir(dir)(t.Context())
	treetest.Must(t, err)
	got := make([]string, len(entries))
	treetest.Must(t, eval.NewEvaluator(files, bundle.Options{}, "schema", limits).Evaluate(t.Context(), entries, func(i int, r eval.Result) error {
		if r.Value != nil {
			got[i] = r.Value.Compact()
		}
		for _, d := range r.Diagnostics {
			got[i] += fmt.Sprintf("%s:%d %s", d.File, d.Line, d.Message)
		}
		return nil
	}))
	return got
}

func TestValuesAndMistakes(t *testing.T) {
	const shared = "export const seen: number[] = [];\nexport function fail() { throw new TypeError('no') }"
	const counts = "import { seen } from '@/shared'; export const schema = { n: seen.push(1), g: globalThis.g = (globalThis.g ?? 0) + 1 }"
	cases := [][2]string{
		{counts, `{"n":1,"g":1}`},
		{counts, `{"n":1,"g":1}`},
		{"export const schema = { a: await Promise.resolve(1) }", `{"a":1}`},
		{"export const schema = structuredClone({ n: new Number(1), d: new Date(0) })", `{"n":1,"d":"1970-01-01T00:00:00.000Z"}`},
		{"export const schema = { n: structuredClone(new DataView(new ArrayBuffer(4), 1)).byteLength }", `{"n":3}`},
		{"import { fail } from '@/shared';\n\nexport const schema = fail()", "src/shared.ts:2 TypeError: no"},
		{"await 1;\nthrow new Error('late');\nexport const schema = {}", ".ts:2 Error: late"},
		{"[1].forEach(async () => {\nthrow new Error('lost') });\nexport const schema = {}", ".ts:2 Error: lost"},
		{"const p = Promise.reject(1); await 1; export const schema = await p.catch(() => ({}))", "{}"},
		{"await new Promise(() => {});\nexport const schema = {}", ".ts:2 it awaits a promise that never settles"},
		{"\nfunction f() { f() }\nexport const schema = f()", ".ts:2 endless recursion: calls are nested too deeply"},
		{"export const schema = { a: [] };\nschema.a.push(schema)", ".ts:1 `schema.a[0]` is circular: it refers to a value that contains it"},
		{"export const schema = []", ".ts:1 `schema` is a list, not an object"},
	}
	var programs []string
	for _, c := range cases {
		programs = append(programs, c[0])
	}
	for i, got := range evaluate(t, jsvm.DefaultLimits(), shared, programs...) {
		if !strings.HasSuffix(got, cases[i][1]) {
			t.Errorf("%s\ngot  %s\nwant %s", cases[i][0], got, cases[i][1])
		}
	}
}

func TestOnlyTheGreedyProgramIsBlamed(t *testing.T) {
	programs := []string{"for (const a = [];;) a.push('x'.repeat(100000));\nexport const schema = {}"}
	for range 16 {
		programs = append(programs, "let n = 0; while (n < 200000) n++; export const schema = { n: n > 0 }")
	}
	got := evaluate(t, jsvm.Limits{Time: time.Hour, Heap: 64 << 20}, "", programs...)
	if want := "src/0.ts:1 stopped after taking more than 64 MiB of memory"; got[0] != want {
		t.Errorf("got %q, want %q", got[0], want)
	}
	for i, value := range got[1:] {
		if value != `{"n":true}` {
			t.Errorf("program %d gave %q", i+1, value)
		}
	}
}
