package template_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/tree"
)

type files = map[string]string

// apply runs rule on executable files, and checks that they stay so.
func apply(ctx context.Context, rule tree.Rule, before files) (files, error) {
	disk := fstest.MapFS{}
	for name, content := range before {
		disk[name] = &fstest.MapFile{Data: []byte(content), Mode: 0o755}
	}
	t, err := rule(ctx, tree.New(afero.FromIOFS{FS: disk}))
	if err != nil {
		return nil, err
	}
	after := files{}
	names, err := t.Files(".")
	for _, name := range names {
		file, err := t.Get(name)
		if err != nil || file.Mode != 0o755 {
			return nil, fmt.Errorf("%s has mode %v: %w", name, file.Mode, err)
		}
		after[name] = file.Content
	}
	return after, err
}

func TestRules(t *testing.T) {
	const tag, binary = "<%= n %>", "\xff<%= n %>"
	o := template.Options{"n": "x"}
	before := files{"__n__.a": tag, "__n__.bin": binary, "d/__n__.template.template": tag, ".template": tag}
	both := files{"x.a": "x", "x.bin": binary, "d/x.template.template": "x", ".template": "x"}
	for name, c := range map[string]struct {
		rule tree.Rule
		want files
	}{
		"Apply":         {template.Apply(o), both},
		"operators":     {rules.ForEach(template.ContentOperator(o), template.PathOperator(o)), both},
		"Content":       {template.Content(o), files{"__n__.a": "x", "__n__.bin": binary, "d/__n__.template.template": "x", ".template": "x"}},
		"Path":          {template.Path(o), files{"x.a": tag, "x.bin": binary, "d/x.template.template": tag, ".template": tag}},
		"ApplySuffixed": {template.ApplySuffixed(o), files{"__n__.a": tag, "__n__.bin": binary, "d/x.template": "x", ".template": tag}},
	} {
		if got, err := apply(t.Context(), c.rule, before); err != nil || !maps.Equal(got, c.want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestAComponentFromTemplates(t *testing.T) {
	ruletest.Golden(t, template.ApplySuffixed(template.Options{"name": "PriceTag", "sizes": []string{"s", "m"}}), "testdata/component.txtar")
}

func TestBadTargets(t *testing.T) {
	rule := template.ApplySuffixed(template.Options{"n": "x", "none": "", "up": "../x"})
	for name, want := range map[string]error{
		"x.template": fs.ErrExist, "__n__.template": fs.ErrExist,
		"d/__none__.template": fs.ErrInvalid, "__up__.template": fs.ErrInvalid,
	} {
		if _, err := apply(t.Context(), rule, files{"x": "", name: ""}); !errors.Is(err, want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestContent(t *testing.T) {
	for source, want := range map[string]string{
		"\uFEFFa\r\nb\rc\n\x00<%= 1 %>\r\n":                  "a\r\nb\rc\n\x001\r\n",
		"<%- ['<', 1] %><%- 0 %>":                            "&lt;,10",
		"<%= [typeof process, typeof require] %>":            "undefined,undefined",
		"<% let i = 2; i--%><%= i // note %><% // a -%>.":    "1.",
		"<% if (false) %>a<%= 1 %>":                          "1",
		"<% switch (1) { %><% case 1: %>a<% } %>":            "a",
		`<%= "<" + "%" %>`:                                   "<%",
		"<% 1\n//# sourceMappingURL=missing.map %>a":         "a",
		"<%= '😀'.length %><%= decamelize('ΟΔΟΣ') %>":         "2οδος",
		"<%= ['a-b'].map(classify) %><%= dasherize(12.5) %>": "AB12.5",
	} {
		if got, err := render(source, nil); got != want || err != nil {
			t.Errorf("%q: got %q, %v", source, got, err)
		}
	}
}

func TestPaths(t *testing.T) {
	o := template.Options{
		"n": "aB", "_n": "under", "m": "m", "self": "x__self__", "a": "__b__", "b": "__a__", "odd": "my__own__name", "main": "M",
		"size": func(path string) int { return len(path) }, "classify": strings.ToUpper, "list": []int{1, 2},
	}
	for name, want := range map[string]string{
		"__tests__/__n__/__init__.py": "__tests__/aB/__init__.py",
		"__main__":                    "M",
		"___n__ ___m__ ____m___":      "under _m __m_",
		"card__title/__n__":           "card__title/aB",
		"____":                        "____",
		"__self__ __a__ __odd__":      "x__self__ __a__ my__own__name",
		"d/__size__":                  "d/10",
		"__n@classify__-__list__":     "AB-1,2",
		`a\b`:                         `a\b`,
	} {
		if got, err := renderPath(name, o); got != want || err != nil {
			t.Errorf("%q: got %q, %v", name, got, err)
		}
	}
	for i := range 40 {
		o[fmt.Sprint("v", i)] = fmt.Sprintf("__v%d____v%[1]d__", i+1)
	}
	for name, want := range map[string]string{
		"__n@dashrize__": "__n@dashrize__: @dashrize is not a function; did you mean dasherize?",
		"__lsit__":       "__lsit__: option lsit is not defined; did you mean list?",
		"__v0__":         "__v0__: the options' values lead to more than 1000 placeholders",
	} {
		if _, err := renderPath(name, o); err == nil || err.Error() != want {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	o := template.Options{"name": "x", "o": struct{}{}, "pipe": make(chan int), "boom": func() { panic("boom") }}
	for source, want := range map[string]string{
		"a\r\n\r\né <%= namr %>":                       "3:7: ReferenceError: namr is not defined; did you mean name?",
		"<%# a\nb %><% 1\r\n'\u2028' %>\n<%= o.a.b %>": "4:9: TypeError: Cannot read property 'b' of undefined",
		"\n<%= name() %>":                              "2:9: TypeError",
		"\n\n<%= 1 +* 2 %>":                            "3:8: SyntaxError: Unexpected token *",
		"\n<% if (o) { %>\na\n<%= 1 %>\n":              "2:11: SyntaxError: this { is never closed",
		"\n<% } %>\n\n<%= 1 %>":                        "2:4: SyntaxError: this } closes nothing",
		"<% let a %>\n<% let a %>\n":                   "2:8: SyntaxError: Identifier 'a' has already been declared",
		"\n<% if (o) { -%>\n<% } %>":                   "2:13: -%> does not trim",
		"\n<%%= name %>":                               "2:1: <%% is no tag",
		"\n<%= %>":                                     "2:1: the tag is empty",
		"\n<% throw {code: 1} %>":                      `2:4: {"code":1}`,
		"\n<%= classify(o.a) %>":                       "2:13: option classify: argument 1 is undefined",
		"\n<%= pipe %>":                                "2:5: option pipe: a template cannot use a chan int",
		"\n<% boom() %>":                               "2:8: option boom: panic: boom",
		"\n<% (function f() { f() })() %>":             "2:21: RangeError: too many nested calls",
		"\n<% for (;;) { %>" + strings.Repeat("x", 1<<16) + "<% } %>": "2:17: RangeError: the output grew past 64 MiB",
	} {
		_, err := apply(t.Context(), template.Apply(o), files{"d/__name__.txt": source})
		if e, ok := errors.AsType[*template.Error](err); !ok || !strings.HasPrefix(e.Error(), "d/__name__.txt:"+want) {
			t.Errorf("%.60q: got %v, want %s", source, err, want)
		}
	}
}

func TestDeepNestingIsAnError(t *testing.T) {
	for _, opening := range []string{"(", "[", "!", "a=>", "`${"} {
		_, err := render("\n<%="+strings.Repeat(opening, 1e5)+"%>", nil)
		if e, ok := errors.AsType[*template.Error](err); !ok || e.Line != 2 {
			t.Errorf("%s: got %v", opening, err)
		}
	}
}

func TestFirstBadFileIsReported(t *testing.T) {
	before := files{}
	for i := range 50 {
		before[fmt.Sprintf("%02d", i)] = strings.Repeat("\n", i+1) + "<%= fail() %>"
	}
	_, err := apply(t.Context(), template.Apply(template.Options{"fail": func() (string, error) { return "", fs.ErrClosed }}), before)
	if e, ok := errors.AsType[*template.Error](err); !ok || e.Path != "00" || e.Line != 2 || !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v", err)
	}
}

func TestCancellationStopsARunningTemplate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := apply(ctx, template.Apply(template.Options{"cancel": cancel}), files{"a": "<% cancel(); for (;;) {} %>"})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestNothingLeaks(t *testing.T) {
	list, table := []string{"b", "a"}, map[string]int{"k": 1}
	var calls atomic.Int32
	o := template.Options{"n": "x", "list": list, "table": table, "get": func() []string { calls.Add(1); return list }}
	before := files{}
	for i := range 20 {
		before[fmt.Sprint(i)] = `<%= [n, list, get(), table.k, typeof made, [].extra] %>` +
			`<% n = 1; list.sort(); get().sort(); table.k++; made = 1; Array.prototype.extra = 1 %>`
	}
	after, err := apply(t.Context(), template.Apply(o), before)
	if err != nil || list[0] != "b" || table["k"] != 1 || o["n"] != "x" || calls.Load() != 40 {
		t.Fatalf("got %v, %v after %d calls", err, o, calls.Load())
	}
	for name, got := range after {
		if got != "x,b,a,b,a,1,undefined," {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestRuleReadsOptionsOnEachRun(t *testing.T) {
	list := []string{""}
	rule := template.Apply(template.Options{"list": list})
	for _, list[0] = range []string{"a", "b"} {
		ruletest.Run(t, rule, ruletest.Tree(files{"f": "<%= list %>"})).Files(files{"f": list[0]})
	}
}
