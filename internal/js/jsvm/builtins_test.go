package jsvm_test

import (
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/js/jsvm"
)

func TestExportAgreesWithStringify(t *testing.T) {
	for _, code := range []string{
		`{b: 1, a: [undefined, () => 1, NaN, -0, 1e21], c: undefined, 2: Symbol()}`,
		`[new Date(0), new String("s"), new Number(2), new Boolean(false), new Set([1]), /x/]`,
		`[new Proxy([1, 2], {}), new Proxy(new Proxy([3], {}), {}), new Proxy({a: 1}, {})]`,
		`[0, {toJSON: key => key}, {k: {toJSON: key => key}}]`,
		`{get a() { return "\n\"\\\x01é" }, empty: [{}, []]}`,
	} {
		vm := jsvm.New(nil)
		v, err := vm.RunString("var v = " + code + "; v")
		if err != nil {
			t.Fatal(err)
		}
		want, _ := vm.RunString("JSON.stringify(v, null, 2)")
		if got, err := jsvm.Export(vm, v, nil); err != nil || got.Indented() != want.String() {
			t.Errorf("%s: got %s, %v; want %s", code, got.Indented(), err, want)
		}
	}
}

func TestBuiltins(t *testing.T) {
	for code, want := range map[string]string{
		`[1, [2, [3, [4]]]].flat(Infinity).join(" ")`:                                                                                                   "1 2 3 4",
		`var a = [1]; a.push(a); a.flat().length + " " + a.flat(2).length`:                                                                              "3 4",
		`var a = []; a.push(a); try { a.flat(Infinity) } catch (e) { e.name }`:                                                                          "RangeError",
		`var a = Uint8Array.of(1, 2).map(n => n * 2); [a instanceof Uint8Array, a.constructor === Uint8Array, a.buffer instanceof ArrayBuffer, a]`:      "true,true,true,2,4",
		`class B extends Int16Array {}; [new B(new ArrayBuffer(8), 2).length, B.from([1]) instanceof B, B.BYTES_PER_ELEMENT]`:                           "3,true,2",
		`var g = 1; [globalThis.g, globalThis === this, globalThis.Date === Date, typeof Math]`:                                                         "1,true,true,object",
		`globalThis.console = 1; Date = 2; Set = 3; [console, Date, Set, "Int8Array" in globalThis, typeof nothing]`:                                    "1,2,3,true,undefined",
		`[["de"], ["en-US", {month: "long"}], ["en-US"]].map(a => { try { return new Date(0).toLocaleDateString(...a) } catch (e) { return e.name } })`: "RangeError,RangeError,01/01/1970",
		`try { "x".repeat(2 ** 30) } catch (e) { e.name }`:                                                                                              "RangeError",
		`["b", "é", "C", "a"].sort((x, y) => x.localeCompare(y))`:                                                                                       "a,b,C,é",
		`["a10", "a2", "a1"].sort((x, y) => x.localeCompare(y, undefined, {numeric: true}))`:                                                            "a1,a2,a10",
		`["sv", "de", ["sv"]].map(locale => "ä".localeCompare("z", locale))`:                                                                            "1,-1,1",
		`["base", "accent", "variant"].map(s => "a".localeCompare("A", "en", {sensitivity: s}))`:                                                        "0,0,-1",
		`["base", "accent"].map(s => "a".localeCompare("á", "en", {sensitivity: s}))`:                                                                   "0,-1",
		`try { "a".localeCompare("á", "en", {sensitivity: "case"}) } catch (e) { e.name }`:                                                              "RangeError",
	} {
		if got, err := jsvm.New(nil).RunString(code); err != nil || got.String() != want {
			t.Errorf("%s: got %v, %v; want %s", code, got, err, want)
		}
	}
}

func TestConsole(t *testing.T) {
	for arguments, want := range map[string]string{
		`"%s has %d", "a", 2, {b: [1]}`:                       `a has 2 {"b":[1]}`,
		`"%c%d%%", "color: red", 5`:                           "5%",
		`new Map([["a", new Set([1, {b: 2}])]]), [new Set()]`: `Map(1) {"a" => Set(2) {1,{"b":2}}} [Set(0) {}]`,
		`{a: undefined, b: NaN, c() {}, d: /x/, e: 1n}`:       `{"a":undefined,"b":NaN,"c":[function],"d":/x/,"e":1}`,
		`(a => (a.self = a))({})`:                             `{"self":[circular]}`,
		`"100%%"`:                                             "100%%",
		`"%s and %s", 1`:                                      "1 and %s",
	} {
		var log strings.Builder
		if _, err := jsvm.New(&log).RunString("console.log(" + arguments + ")"); err != nil || log.String() != want+"\n" {
			t.Errorf("%s: got %q, %v; want %q", arguments, log.String(), err, want)
		}
	}
}
