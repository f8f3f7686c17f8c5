package jsvm_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/js/jsvm"
)

func TestWatchStopsAtEitherLimit(t *testing.T) {
	for code, limits := range map[string]jsvm.Limits{
		"for (;;) try { for (;;) {} } catch {}":           {Time: 30 * time.Millisecond, Heap: 1 << 40},
		"for (const a = [];;) a.push('x'.repeat(100000))": {Time: time.Hour, Heap: 16 << 20},
	} {
		vm := jsvm.New(nil)
		err := jsvm.Watch(t.Context(), vm, limits, func() error {
			_, err := vm.RunString(code)
			return err
		})
		if runaway, ok := errors.AsType[*jsvm.Runaway](err); !ok || runaway.Memory != (limits.Time == time.Hour) {
			t.Errorf("%s: %v", code, err)
		}
	}
}

func TestHugeAllocationsThrow(t *testing.T) {
	for _, code := range []string{
		"new Uint8Array(2 ** 34)", "new ArrayBuffer(2 ** 40)", "new Float64Array({length: 2 ** 34})", "Int32Array.from({length: 2 ** 34})",
		"new (new BigInt64Array(1).constructor)(2 ** 34)", "new (class extends Uint16Array {})(2 ** 34)",
		"new Uint8Array(1).buffer.transfer(2 ** 40)", "new ArrayBuffer(1).transferToFixedLength(2 ** 40)",
		"Array.apply(null, {length: 2 ** 32})", "Array(2 ** 32 - 1).toSorted()", "Array(2 ** 32 - 1).with(0, 1)", "Array(2 ** 32 - 1).sort()",
		"Array(2 ** 32 - 1).map(n => n)", "[].concat(Array(2 ** 25), [1])",
	} {
		if _, err := jsvm.New(nil).RunString(code); err == nil || !strings.Contains(err.Error(), "would take too much memory") {
			t.Errorf("%s: %v", code, err)
		}
	}
}

func runGuarded(t *testing.T, code string) (goja.Value, error) {
	t.Helper()
	syntax, err := goja.Parse("test", code)
	if err != nil {
		t.Fatal(err)
	}
	program, err := jsvm.Compile(syntax)
	if err != nil {
		t.Fatal(err)
	}
	return jsvm.New(nil).RunProgram(program)
}

func TestHugeStringsAreRefused(t *testing.T) {
	// Each asks for a little over the limit, so that without its guard it merely succeeds.
	const start = `let s = "x".repeat(2 ** 25), o = {s};`
	for _, code := range []string{
		"s + s + s", "s += s; s += s", "try { o.s += o.s; o.s += o.s } catch {}", "`${s}${s}.`", "String.raw`${s}${s}.`",
		"(function () { var f = (a = s + s + s) => 1; f() })()", "s.concat(s, 1)", "[s, [s]].join()", "Array(4).join(s)", "`${[s, s]}`",
		`"abc".replace(/./g, s)`, `"aaa".replaceAll("a", () => s)`, `s.replace(s, "$&$&$&")`, `s.replace("x", "$'$'$'")`,
	} {
		if _, err := runGuarded(t, start+code); err == nil || !strings.Contains(err.Error(), "67108864 characters") {
			t.Errorf("%s: %v", code, err)
		}
	}
}

func TestGuardsChangeNoResult(t *testing.T) {
	const start = `let n = 0, next = {toString: () => ++n, valueOf: () => "v"}, long = "ab".repeat(9000);`
	for _, code := range []string{
		"`a${next}b${next}${next}c${1}${2}`", "`${1}${2}`", "1 + true + next + 1n", "let a = [1]; a[n++] += '2'; a + n",
		"((parts, ...rest) => parts.raw + rest)`a${1}\\n${2}`", "'a'.concat(next, 1.5, null, [2, 3]) + n",
		"[1, , null, undefined, next, ['é', 2n]].join(next) + n", "let a = [1]; a.push(a); a.join() + a", "[].join.call({length: 2.5, 0: 'a', 2: 'c'})",
		"try { [Symbol()].join() } catch (e) { e.name }", "'abc'.replace(/(?<x>b)/, (...all) => JSON.stringify(all))", "'aa'.replaceAll('a', () => next)",
		"long.replace(/b$/g, '$`')", "let r = /a/y; r.lastIndex = 2; long.replace(r, '$`') + r.lastIndex", "[1].concat([2], 3)",
	} {
		want, err := goja.New().RunString(start + code)
		if err != nil {
			t.Fatal(code, err)
		}
		if got, err := runGuarded(t, start+code); err != nil || got.String() != want.String() {
			t.Errorf("%s: got %.80v, %v; want %.80v", code, got, err, want)
		}
	}
}
