package dev

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func withRule(t *testing.T, body string) (root string, flags theme.Flags) {
	root, flags = layered(t)
	put(t, filepath.Join(root, "shop/smelt.config.json"), `{"rules": [{"path": "./.tools/rule.ts", "after": "rewrite-renders"}]}`)
	put(t, filepath.Join(root, "shop/.tools/rule.ts"), `import word from "../../lib/word"; export default () => (tree) => {`+body+`};`)
	put(t, filepath.Join(root, "lib/word.ts"), `export default "one";`)
	return root, flags
}

const appendWord = `for (const name of tree.getDir("snippets").subfiles) tree.overwrite("snippets/" + name, tree.readText("snippets/" + name) + word + (tree.read(".mark") ?? ""));`

func TestRebuildsWithARuleEqualFreshBuilds(t *testing.T) {
	root, flags := withRule(t, appendWord+`tree.create("snippets/built--count.liquid", "" + tree.getDir("snippets").subfiles.length);`)
	b := &builder{flags: flags, watch: func(string, bool) bool { return false }}
	r := rand.New(rand.NewPCG(1, 0))
	var changed []string
	for step := range 25 {
		b.update(t.Context(), watch.Changes{Paths: changed})
		if diff, err := fresh(t.Context(), flags); diff != "" || b.failed != (err != nil) {
			t.Fatalf("step %d, after %v: failed is %v, but a fresh build gives %v\n%s", step, changed, b.failed, err, diff)
		}
		changed = edit(t, r, root)
	}
}

func TestWatchingARule(t *testing.T) {
	root, flags := withRule(t, appendWord)
	builds := start(t, flags, 0)
	<-builds
	for _, step := range [][3]string{
		{"lib/word.ts", `export default "two";`, "two"},
		{"shop/.mark", "!", "two!"},
		{"lib/word.ts", `export { default } from "./later/word";`, ""},
		{"lib/later/word.ts", `export default "three";`, "three!"},
		{"shop/.tools/rule.ts", `const word = "four"; export default () => (tree) => {` + appendWord + `};`, "four!"},
	} {
		put(t, filepath.Join(root, step[0]), step[1])
		for giveUp, done := time.After(time.Minute), false; !done; {
			select {
			case build := <-builds:
				data, _ := os.ReadFile(filepath.Join(root, "shop/snippets/built--components--a.liquid"))
				done = (build.Err != nil) == (step[2] == "") && strings.HasSuffix(string(data), step[2])
			case <-giveUp:
				t.Fatalf("no build followed %q", step)
			}
		}
	}
}

func TestWhatARuleWritesLeadsToNoBuild(t *testing.T) {
	root, flags := layered(t)
	at := func(name string) string { return filepath.Join(root, "shop", name) }
	put(t, at("count.txt"), "")
	put(t, at("in.txt"), "")
	count := rules.New("count", func(_ context.Context, t *tree.Tree) error {
		text, _ := t.Read("count.txt")
		return t.Write("count.txt", text+".")
	})
	b := &builder{flags: flags, watch: func(string, bool) bool { return false }}
	b.extra = append(b.extra, theme.After("inject-schema", rules.Chain(count, rules.Move("in.txt", "out.txt"))))
	if build, _ := b.update(t.Context(), watch.Changes{}); build.Err != nil || len(build.Report.Actions) != 3 {
		t.Fatal(build.Err, build.Report.Actions)
	}
	if build, built := b.update(t.Context(), watch.Changes{Paths: []string{at("count.txt"), at("in.txt"), at("out.txt"), at(".smelt"), at(".a.swp")}}); built {
		t.Errorf("it builds again for %v", build.Changed)
	}
	put(t, at("count.txt"), "edited")
	if _, built := b.update(t.Context(), watch.Changes{Paths: []string{at("count.txt")}}); !built {
		t.Error("it ignores somebody's edit")
	}
}

func TestABuildThatChangesNothingIsNoNews(t *testing.T) {
	root, flags := withRule(t, appendWord)
	b := &builder{flags: flags, watch: func(string, bool) bool { return false }}
	for i, changed := range [][]string{nil, {filepath.Join(root, "shop/nohup.out")}} {
		if build, _ := b.update(t.Context(), watch.Changes{Paths: changed}); build.Err != nil || build.Components != 1-i {
			t.Errorf("after %v: %d components, %v", changed, build.Components, build.Err)
		}
	}
}

func TestAProgramsRuleRunsInEveryBuild(t *testing.T) {
	root, flags := layered(t)
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	sign := rules.ForEachMatch("snippets/*", func(e *tree.Entry) (*tree.Entry, error) { e.Content += "signed"; return e, nil })
	var a, b []byte
	err := Run(ctx, flags, 0, func(Build) error {
		a, _ = os.ReadFile(filepath.Join(root, "shop/snippets/built--components--a.liquid"))
		if b, _ = os.ReadFile(filepath.Join(root, "shop/snippets/built--components--b.liquid")); b != nil {
			stop()
		}
		put(t, filepath.Join(root, "base/src/components/b/b.liquid"), "b")
		return nil
	}, theme.After("rewrite-renders", sign))
	if err != nil || strings.Count(string(a), "signed") != 1 || strings.Count(string(b), "signed") != 1 {
		t.Errorf("%v\n%s\n%s", err, a, b)
	}
}
