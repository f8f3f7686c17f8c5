package tmpl

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/js/jsvm"
)

func TestEndlessTemplatesAreStopped(t *testing.T) {
	r := New(nil, jsvm.Limits{Time: 300 * time.Millisecond, Heap: 1 << 30})
	for _, source := range []string{
		"one\n<% let n = 0; while (true) n++ %>",
		"one\n<% for (;;) try { for (;;) {} } catch (e) {} %>",
		"one\n<% throw {toJSON() { for (;;) {} }} %>",
	} {
		_, err := r.Content(t.Context(), "a.txt", source)
		if _, ok := errors.AsType[*jsvm.Runaway](err); !ok || !strings.HasPrefix(err.Error(), "a.txt:2:") {
			t.Errorf("%q: got %v", source, err)
		}
	}
}

func TestProgramsAreShared(t *testing.T) {
	r := New(map[string]any{"n": 2}, jsvm.DefaultLimits())
	for _, text := range []string{"a", "b\nb", "c"} {
		got, err := r.Content(t.Context(), "f", "<% for (let i = 0; i < n; i++) { %>"+text+"<%= i %><% } %>")
		if want := text + "0" + text + "1"; got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	if len(r.programs.byScript) != 1 {
		t.Errorf("compiled %d programs", len(r.programs.byScript))
	}
}

func TestOnlyRepeatableRunsAreReplayed(t *testing.T) {
	options := map[string]any{"s": "x", "o": map[string]any{"f": func() int { return 1 }}}
	for source, want := range map[string]bool{
		"<%= classify(s) %>":      true,
		"<%= s.repeat(100000) %>": false,
		"<%= Math.random() %>":    false,
		"<%= Date.now() %>":       false,
		"<%= new Date() %>":       false,
		"<%= Date() %>":           false,
		"<%= o.f() %>":            false,
	} {
		r := New(options, jsvm.DefaultLimits())
		if _, err := r.Content(t.Context(), "f", source); err != nil {
			t.Fatal(err)
		}
		d, _ := parse("f", source)
		if got := r.programs.get(d.script).trace != nil; got != want {
			t.Errorf("%s: replayed is %v", source, got)
		}
	}
}

// counting counts the runtimes that are made.
type counting struct {
	options
	entered int
}

func (c *counting) enter(ctx context.Context, run func(*scope) error) error {
	c.entered++
	return c.options.enter(ctx, run)
}

func TestNoRuntimeWithoutCode(t *testing.T) {
	o := &counting{options: goOptions{map[string]any{"name": "aB"}, jsvm.DefaultLimits()}}
	r := &Renderer{options: o}
	content, err := r.Content(t.Context(), "f", "a<%# note %>b <% open")
	name, pathErr := r.Path(t.Context(), "__name@dasherize__.txt")
	if content != "ab <% open" || name != "a-b.txt" || err != nil || pathErr != nil || o.entered != 0 {
		t.Errorf("got %q, %v, %q, %v with %d runtimes", content, err, name, pathErr, o.entered)
	}
}

// host returns a runtime with the functions content(options, source) and path(options, name).
func host(t *testing.T) *goja.Runtime {
	vm := jsvm.New(nil)
	err := errors.Join(
		vm.Set("content", func(o *goja.Object, source string) (string, error) {
			return On(vm, o).Content(t.Context(), "f", source)
		}),
		vm.Set("path", func(o *goja.Object, name string) (string, error) { return On(vm, o).Path(t.Context(), name) }))
	if err != nil {
		t.Fatal(err)
	}
	return vm
}

func TestCallersRuntime(t *testing.T) {
	for script, want := range map[string]string{
		`content({n: "aB", up: s => s.toUpperCase()}, "<%= up(n) %> <%= dasherize(n) %>")`:                                   "AB a-b",
		`path({n: "aB", up: s => s.toUpperCase(), p: f => f.length}, "__n@up__/__p__")`:                                      "AB/14",
		`const o = {n: 1, l: [{a: 1}]}; content(o, "<% n = 2; l[0].a = 2; l.push(3) %><%= l.length %>") + JSON.stringify(o)`: `2{"n":1,"l":[{"a":1}]}`,
		`content({}, "<% x = 1; globalThis.y = 2; JSON = 3 %><%= x + y + JSON %>") + [typeof x, typeof y, typeof JSON]`:      "6undefined,undefined,object",
		`const o = {m: new Map([[1, [2]]]), s: new Set([3]), d: new Date(4)};
		 content(o, "<% m.get(1).push(5); s.add(6); d.setTime(+d + 3) %><%= [m.get(1), ...s, +d] %> ") + [o.m.get(1), ...o.s, +o.d]`: "2,5,3,6,7 2,3,4",
		`const a = {}; a.a = a; content({a}, "<%= a.a === a %>")`:                           "true",
		`class P { #v = 7; get v() { return this.#v } }; content({p: new P}, "<%= p.v %>")`: "7",
		`content(new (class { get v() { return 8 } }), "<%= v %>")`:                         "8",
		`content({u: undefined}, "[<%= u %>]")`:                                             "[]",
		`content({inner: () => content({v: 1}, "<%= v %>")}, "(<%= inner() %>)")`:           "(1)",
	} {
		if got, err := host(t).RunString(script); err != nil || got.String() != want {
			t.Errorf("%s\ngot %v, %v; want %s", script, got, err, want)
		}
	}
}

func TestErrorsOnCallersRuntime(t *testing.T) {
	for script, want := range map[string]string{
		`content({f() { throw new Error("no") }}, "\n<%= f() %>")`: "f:2:6: Error: no",
		`path({u: undefined}, "__u__")`:                            "__u__: option u is not defined",
		`path({}, "__toString__")`:                                 "__toString__: option toString is not defined",
	} {
		_, err := host(t).RunString(script)
		if e, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(e.Error(), want) {
			t.Errorf("%s: got %v, want %s", script, err, want)
		}
	}
}

func TestCallersWatchdogStopsTemplate(t *testing.T) {
	vm := host(t)
	err := jsvm.Watch(t.Context(), vm, jsvm.Limits{Time: 50 * time.Millisecond, Heap: 1 << 30}, func() error {
		_, err := vm.RunString(`for (;;) try { content({}, "<% for (;;) {} %>") } catch (e) {}`)
		return err
	})
	if runaway, ok := errors.AsType[*jsvm.Runaway](err); !ok || !runaway.Stopped {
		t.Errorf("got %#v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"", "a<%= b %>c", "<% if (a) { %>\r\n<%- b %><% } %>", "<%# x <% %>", "<%>", "<%%>%>", "<% `${ %>", "<% } -%>", "é<%= '\u2028' ) %>"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		if !utf8.ValidString(source) {
			return
		}
		d, err := parse("f", source)
		if err == nil {
			checkParts(t, d)
			_, err = d.compile()
		}
		if e, ok := errors.AsType[*Error](err); err != nil && (!ok || e.Line < 1 || e.Column < 1) {
			t.Errorf("no place in %v", err)
		}
	})
}

// checkParts checks that the parts and their delimiters, with comments, make up the source.
func checkParts(t *testing.T, d *document) {
	rest := d.source
	skipComments := func() {
		for strings.HasPrefix(rest, "<%#") && strings.Contains(rest[3:], "%>") {
			_, rest, _ = strings.Cut(rest[3:], "%>")
		}
	}
	for _, p := range d.parts {
		skipComments()
		written := fmt.Sprintf([]string{"%s", "<%%%s%%>", "<%%=%s%%>", "<%%-%s%%>"}[p.kind], p.text)
		var ok bool
		if rest, ok = strings.CutPrefix(rest, written); !ok || !strings.HasPrefix(d.source[p.at:], p.text) || d.origin(p.copied) != p.at {
			t.Fatalf("part %+v is out of place", p)
		}
	}
	if skipComments(); rest != "" {
		t.Errorf("%q is in no part", rest)
	}
}
