package angular

import (
	"strings"
	"testing"
)

func TestTheCompilersLongFunctionsWorkAsWritten(t *testing.T) {
	compiler := strings.ReplaceAll(`var ts = {}; ((module) => {
"use strict";
let calls = 0;
const early = count({}) + count({ by: 2 });
function count({ by = 1 }, close = /[})]/) { LONG return calls += by; }
function Node(kind) { LONG this.kind = kind; this.own = this instanceof Node; }
function same() { LONG return same; }
function* numbers() { LONG yield 1; }
async function later() { LONG return await 1; }
function unused() { LONG this is never parsed }
const adder = (a) => {
  a *= 10;
  function add(b) { LONG return a + b + arguments.length; }
  return add;
};
const value =
function named() { LONG return "value"; };
const text = `+"`;\nfunction quoted() { LONG }`"+`;
module.exports = { all: [early, new Node(7).kind, new Node().own, same() === same, ...numbers(), later() instanceof Promise, adder(1)(2), adder(2)(2), value(), text.length > 4000] };
})(module)`, "LONG", "/*"+strings.Repeat(" ", minDeferred)+"*/")
	for _, lineEnd := range []string{"\n", "\r\n"} {
		f := factory(t, `say(...require("typescript").all)`, "node_modules/typescript/package.json", `{"main": "lib/typescript.js"}`,
			"node_modules/typescript/lib/typescript.js", strings.ReplaceAll(compiler, "\n", lineEnd))
		if got := outcome(t, f); got != "4 7 true true 1 true 13 23 value true" {
			t.Error(got)
		}
	}
}
