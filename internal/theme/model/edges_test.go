package model

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func treeOf(t *testing.T, files treetest.Model) *tree.Tree {
	return tree.New(files.Fill(t, afero.NewMemMapFs()))
}

func TestOptionsKeepAnswersApart(t *testing.T) {
	tr := treeOf(t, treetest.Model{"shop/snippets/a.liquid": ""})
	if open(t, tr).Read("shop/snippets/a.liquid").Kind != Other || New(t.Context(), tr, Options{ThemeDir: "shop"}).Read("shop/snippets/a.liquid").Kind != Snippet {
		t.Error("one theme folder answered for another")
	}
}

func TestWhatFailedOrWasCancelledIsNotRemembered(t *testing.T) {
	tr := shop(t)
	ctx, cancel := context.WithCancel(t.Context())
	failing, cancelled := open(t, tr), New(ctx, tr, Options{ThemeDir: "."})
	Derive(failing, "a", func(m *Theme) bool { m.Fail(fs.ErrPermission); return false })
	Derive(cancelled, "b", func(*Theme) bool { cancel(); return false })
	if !errors.Is(failing.Err(), fs.ErrPermission) || !errors.Is(cancelled.Err(), context.Canceled) {
		t.Errorf("got %v and %v", failing.Err(), cancelled.Err())
	}
	for _, key := range []string{"a", "b"} {
		if !Derive(open(t, tr), key, func(*Theme) bool { return true }) {
			t.Errorf("%s was remembered", key)
		}
	}
}

func TestWhatIsNoFileOfTheTheme(t *testing.T) {
	m := open(t, treeOf(t, treetest.Model{"snippets/built--gone.liquid": "", "snippets/in/a.liquid": "", "src/components/c/c.liquid": "", "src/components/c/other.liquid": ""}))
	for _, name := range []string{"built--gone", "in/a"} {
		if m.Has(Target{Folder: "snippets", Name: name}) {
			t.Errorf("the theme has %s", name)
		}
	}
	if f := m.Read("src/components/c/other.liquid"); f.Owner != nil || f.Kind != Other {
		t.Errorf("got %+v", f)
	}
}

func TestChildrenAreBlocksInOrder(t *testing.T) {
	files := treetest.Model{"src/sections/s/s.liquid": ""}
	for _, id := range []string{"g/x", "g-y", "components/c"} {
		files["src/sections/s/blocks/"+id+"/"+path.Base(id)+".liquid"] = ""
	}
	m := open(t, treeOf(t, files))
	var got []string
	for _, c := range m.Children(m.Component("sections/s")) {
		got = append(got, path.Base(c.ID))
	}
	if !slices.Equal(got, []string{"g-y", "x"}) {
		t.Error(got)
	}
}

func TestFoldersHaveALimit(t *testing.T) {
	m := open(t, treeOf(t, treetest.Model{"src/" + strings.Repeat("a/", maxDepth+1) + "a.ts": ""}))
	if p := m.Problems(""); len(p) != 1 || p[0].Code != "source-limit" {
		t.Error(p)
	}
}

func TestNamesThatCannotBeRewritten(t *testing.T) {
	for want, files := range map[string][2]treetest.Model{
		"a lower layer": {nil, {"src/components/c/c.liquid": "{% render 'x' %}"}},
		"escapes":       {{"config/settings_data.json": `{"current": {"sections": {"\u0078": {}}}}`}},
		"a local block": {{"sections/s.liquid": "{% schema %}{{% endschema %}", "templates/a.json": `{"sections": {"a": {"type": "s", "blocks": {"b": {"type": "x"}}}}}`}},
	} {
		m := open(t, tree.NewLayered(tree.Layer{FS: files[0].Fill(t, afero.NewMemMapFs())}, tree.Layer{FS: files[1].Fill(t, afero.NewMemMapFs())}))
		if !slices.ContainsFunc(m.AllReferences(), func(r Reference) bool { return r.Name == "x" && strings.Contains(r.Fixed, want) }) {
			t.Errorf("%s: got %+v", want, m.AllReferences())
		}
	}
}

func TestRenames(t *testing.T) {
	const schema = `import { kind } from "@/utilities/kind"; export const schema = { blocks: [{ type: kind }] };`
	files := treetest.Model{
		"src/sections/a/a.liquid": "", "src/sections/a/a.schema.ts": schema, "src/sections/b/b.liquid": "", "src/sections/b/b.schema.ts": schema,
		"src/blocks/k/k.liquid": "", "src/utilities/kind.ts": `export const kind = "@/blocks/k";`, "snippets/s.liquid": "{% render '404-art' with x %}",
	}
	edits := open(t, treeOf(t, files)).Renames(func(Reference) string { return "new" })
	if got := edits["src/utilities/kind.ts"]; len(got) != 1 {
		t.Errorf("a shared module has the edits %v", got)
	}
	if got := liquid.Apply(files["snippets/s.liquid"], edits["snippets/s.liquid"]); got != "{% render 'new' with x as unused %}" {
		t.Error(got)
	}
}

func TestSuggestionsFollowTheNames(t *testing.T) {
	tr := shop(t)
	suggested := func() bool {
		return Derive(open(t, tr), "", func(m *Theme) bool { return slices.Contains(m.NamesIn("blocks"), "new") })
	}
	before := suggested()
	if treetest.Must(t, tr.Write("blocks/new.liquid", "")); before || !suggested() {
		t.Error("a new block is not among the names")
	}
}

// This is for the race detector, and would hang on a deadlock.
func TestQuestionsDuringEdits(t *testing.T) {
	tr := shop(t)
	var all sync.WaitGroup
	for i := range 4 {
		all.Go(func() {
			for n := range 10 {
				if err := tr.Write("snippets/plain.liquid", strings.Repeat("{% render 'x' %}", i+n)); err != nil {
					t.Error(err)
				}
				open(t, tr).AllReferences()
				open(t, tr.Reload("src/utilities")).AllReferences()
			}
		})
	}
	all.Wait()
	m := open(t, tr)
	if text, _ := tr.Read("snippets/plain.liquid"); len(m.Naming(Target{Folder: "snippets", Name: "x"})) != strings.Count(text, "render") || m.Err() != nil {
		t.Errorf("a stale answer, or %v", m.Err())
	}
}

func TestAMissingBuilderIsAwaitedInEveryFolder(t *testing.T) {
	for _, id := range []string{"a/b/c", "a--b/c", "a/b--c", "a--b--c"} {
		tr := treeOf(t, treetest.Model{"src/components/a/x/x.liquid": ""})
		has := func() bool {
			return Derive(open(t, tr), "", func(m *Theme) bool { return m.Has(Target{Folder: "snippets", Name: "built--components--a--b--c"}) })
		}
		before := has()
		if treetest.Must(t, tr.Write("src/components/"+id+"/"+path.Base(id)+".liquid", "")); before || !has() {
			t.Errorf("%s was not noticed", id)
		}
	}
}

func TestListingsNameSections(t *testing.T) {
	m := open(t, treeOf(t, treetest.Model{"listings/x/templates/a.json": `{"sections": {"a": {"type": "s"}}}`}))
	if got := m.Naming(Target{Folder: "sections", Name: "s"}); len(got) != 1 {
		t.Error(got)
	}
}

func TestALinkedFileIsFixedAndFollowsItsOriginal(t *testing.T) {
	dir := t.TempDir()
	treetest.Model{"snippets/a.liquid": "", "real.liquid": ""}.Fill(t, treetest.Disk(dir))
	if err := os.Symlink("../real.liquid", filepath.Join(dir, "snippets/link.liquid")); err != nil {
		t.Skip(err)
	}
	tr, err := sources.Dir(dir)(t.Context())
	treetest.Must(t, err)
	open(t, tr).AllReferences()
	treetest.Must(t, tr.Write("real.liquid", "{% render 'a' %}"))
	if got := open(t, tr).AllReferences(); len(got) != 1 || !strings.Contains(got[0].Fixed, "link") {
		t.Errorf("got %+v", got)
	}
}

func TestAMistakeInASharedFileIsKeptOnce(t *testing.T) {
	if got := Distinct([]tree.Diagnostic{{Line: 1, Hint: "for a"}, {Line: 2}, {Line: 1, Hint: "for b"}}); len(got) != 2 || got[0].Hint != "for a" {
		t.Error(got)
	}
}
