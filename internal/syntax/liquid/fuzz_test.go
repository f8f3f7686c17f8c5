package liquid

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/engine/treetest"
)

func TestMain(m *testing.M) { treetest.Main(m) }

type failer interface {
	Helper()
	Fatalf(string, ...any)
}

// checkFile holds a text to everything that the package promises of any text.
func checkFile(t failer, text string) *File {
	t.Helper()
	f := Parse(text)
	checkTiling(t, text, Span{0, len(text)}, spansOf(f.Nodes))
	for n := range f.All() {
		checkNode(t, text, n)
	}
	for offset := 0; offset <= len(text); offset += 1 + len(text)/200 {
		chain := f.At(offset)
		if len(chain) == 0 && offset < len(text) {
			t.Fatalf("%q: nothing at %d", text, offset)
		}
		for _, n := range chain {
			if !holds(n.Bounds(), point(offset)) {
				t.Fatalf("%q: At(%d) has %T at %v", text, offset, n, n.Bounds())
			}
		}
	}
	for _, r := range f.References() {
		if got := Apply(text, r.Rename(r.Name)); got != text {
			t.Fatalf("%q: renaming %s to itself gives %q", text, r.Name, got)
		}
	}
	checkProblems(t, f)
	checkSkim(t, f)
	return f
}

func checkSkim(t failer, f *File) {
	t.Helper()
	got, outline := Skim(f.Text)
	Skim(sample) // which uses the same memory again
	if (got == nil) != (len(f.Problems) > 0) {
		t.Fatalf("%q: skimming gives %v, with the problems %v", f.Text, got, f.Problems)
	} else if got == nil {
		return
	}
	want, docs := f.Outline(), &File{Text: f.Text}
	for i, r := range want.References {
		want.References[i].Node = r.Node.Head()
	}
	for _, n := range f.Nodes {
		if _, ok := n.(*Doc); ok {
			docs.Nodes = append(docs.Nodes, n)
		}
	}
	if !reflect.DeepEqual(outline, want) || !reflect.DeepEqual(got, docs) {
		t.Fatalf("%q: skimming gives %+v and %+v, want %+v and %+v", f.Text, got, outline, docs, want)
	}
}

func TestSkimmingUsesItsMemoryAgain(t *testing.T) {
	text := strings.Repeat("{% if a.b > 1 %}{{ c | d: 'e', 2, nil }}{% assign f = g %}{% endif %} ", 200)
	checkSkim(t, Parse(sample+text))
	p := &parser{arena: new(arena)}
	again := testing.AllocsPerRun(50, func() {
		*p = parser{arena: p.arena, text: text}
		p.file()
		p.reset()
	})
	if fresh := testing.AllocsPerRun(1, func() { Parse(text) }); again > fresh/4 {
		t.Errorf("%v allocations, and %v with new memory", again, fresh)
	}
}

func holds(outer, inner Span) bool {
	return outer.Start <= inner.Start && inner.Start <= inner.End && inner.End <= outer.End
}

func spansOf[N Node](nodes []N) (spans []Span) {
	for _, n := range nodes {
		spans = append(spans, n.Bounds())
	}
	return spans
}

func checkTiling(t failer, text string, whole Span, parts []Span) {
	t.Helper()
	pos := whole.Start
	for _, s := range append(parts, point(whole.End)) {
		if s.Start != pos || s.End < s.Start {
			t.Fatalf("%q: %v do not tile %v", text, parts, whole)
		}
		pos = s.End
	}
}

func checkNode(t failer, text string, n Node) {
	t.Helper()
	switch n := n.(type) {
	case Container:
		b := n.Parts()
		checkTiling(t, text, b.Span, slices.Concat([]Span{b.Open.Span}, spansOf(b.Body), spansOf(b.Branches), []Span{b.Close.Span}))
	case *Branch:
		checkTiling(t, text, n.Span, append([]Span{n.Open.Span}, spansOf(n.Body)...))
	case *Liquid:
		checkTiling(t, text, n.Content, spansOf(n.Body))
	case *Raw:
		checkTiling(t, text, n.Span, []Span{n.Open.Span, n.Content, n.Close.Span})
	case *Name:
		if n.Of(text) != n.Text {
			t.Fatalf("%q: the name %q is at %v", text, n.Text, n.Span)
		}
	case *String:
		if n.Content().Of(text) != n.Value {
			t.Fatalf("%q: the string %q is at %v", text, n.Value, n.Span)
		}
	}
	if tagged, ok := n.(Tagged); ok {
		if h := tagged.Head(); !holds(n.Bounds(), h.Span) || !holds(h.Span, h.NameSpan) || !holds(h.Span, h.Markup) {
			t.Fatalf("%q: the tag %+v is out of place", text, h)
		}
	}
	inside := func(child Node) {
		if !holds(n.Bounds(), child.Bounds()) {
			t.Fatalf("%q: %T at %v is outside %T at %v", text, child, child.Bounds(), n, n.Bounds())
		}
	}
	eachPart(n, inside)
	eachChild(n, inside)
}

func checkProblems(t failer, f *File) {
	t.Helper()
	fixes := 0
	for i, p := range f.Problems {
		if !holds(Span{0, len(f.Text)}, p.Span) || p.Message == "" || len(p.Hint) < 5 || strings.Contains(p.Message+p.Hint, "\n") {
			t.Fatalf("%q: bad problem %+v", f.Text, p)
		}
		if i > 0 && (p.Start < f.Problems[i-1].Start || p.Span == f.Problems[i-1].Span && p.Message == f.Problems[i-1].Message) {
			t.Fatalf("%q: %+v is repeated or out of order", f.Text, p)
		}
		if p.Fix == nil {
			continue
		}
		if fixes++; fixes > 5 {
			continue
		}
		if fixed := Parse(Apply(f.Text, p.Fix)); serious(fixed) > serious(f) || len(fixed.Problems) >= len(f.Problems) && serious(fixed) == serious(f) {
			t.Fatalf("%q: the fix for %q gives %q, with %+v", f.Text, p.Message, fixed.Text, fixed.Problems)
		}
	}
}

func serious(f *File) (count int) {
	for _, p := range f.Problems {
		if p.Kind != Ignored {
			count++
		}
	}
	return count
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	for _, c := range problemCases {
		f.Add(unmark(c.text))
	}
	for _, marked := range referenceCases {
		f.Add(unmark(marked))
	}
	for _, s := range shapes {
		f.Add(s.text(100))
	}
	f.Fuzz(func(t *testing.T, text string) { checkFile(t, text) })
}

// validTemplate draws a template that has no problem.
func validTemplate(t *rapid.T, depth int, lines bool) string {
	pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "") }
	expr := func() string { return pick("a", "a.b?", "a[b.c]['d']", "'s t'", `"é"`, "-1.5", "nil", "(1..n)") }
	value := func() string { return expr() + pick("", " | f", "|f: "+expr()+", k: "+expr()+" | g") }
	condition := func() string { return expr() + pick("", " == "+expr(), " contains "+expr()+" or "+expr()) }
	tag := func(markup string) string {
		if lines {
			return markup + pick("\n", "\r\n", " \n\n")
		}
		return pick("{% ", "{%-", "{%-\n") + markup + pick(" %}", " -%}")
	}
	body := func() string { return validTemplate(t, depth-1, lines) }
	var text string
	for range rapid.IntRange(0, depth).Draw(t, "length") {
		switch pick("output", "assign", "render", "if", "case", "for", "form", "comment", "liquid", "raw") {
		case "assign":
			text += tag("assign x = " + value())
		case "render":
			text += tag("render 'a'" + pick("", " with "+expr()+" as b") + pick("", ", k: "+expr()))
		case "if":
			text += tag("if "+condition()) + body() + tag("elsif "+condition()) + body() + tag("else") + tag("endif")
		case "case":
			text += tag("case "+expr()) + tag("when "+expr()+", "+expr()) + body() + tag("endcase")
		case "for":
			text += tag("for i in "+expr()+pick("", " reversed limit: 2")) + body() + tag("endfor")
		case "form":
			text += tag("form 'product', "+expr()+", data-id: 1") + body() + tag("endform")
		case "comment":
			text += tag("# a") + tag("comment") + tag("iff") + tag("endcomment")
		case "liquid":
			if !lines {
				text += tag("liquid\n" + validTemplate(t, depth-1, true))
			}
		case "raw":
			if !lines {
				text += tag("raw") + "{{ a" + tag("endraw") + tag("doc") + "@param {string} [a] - b" + tag("enddoc")
			}
		default:
			if lines {
				text += tag("echo " + value())
			} else {
				text += "<p>{{ " + value() + " -}} { }</p>\n"
			}
		}
	}
	return text
}

func TestRangesGiveBackTheSource(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := validTemplate(t, 4, false)
		if f := checkFile(t, text); f.Problems != nil {
			t.Fatalf("%q has %+v", text, f.Problems)
		}
	})
}

func TestAnyPrefixParses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := validTemplate(t, 3, false)
		for range 10 {
			checkFile(t, text[:rapid.IntRange(0, len(text)).Draw(t, "end")])
		}
	})
	for end := range len(sample) {
		checkFile(t, sample[:end])
	}
}

func TestOneLostTagIsOneProblem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := validTemplate(t, 3, false)
		var tags []Span
		for n := range Parse(text).Tags() {
			if c, ok := n.(Container); ok {
				tags = append(tags, c.Parts().Open.Span, c.Parts().Close.Span)
			}
		}
		if tags == nil {
			return
		}
		text = Apply(text, []Edit{{Span: rapid.SampledFrom(tags).Draw(t, "lost")}})
		if f := checkFile(t, text); len(f.Problems) != 1 {
			t.Fatalf("%q has %+v", text, f.Problems)
		}
	})
}
