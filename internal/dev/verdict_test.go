package dev

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// A session is dev at work on a shop, with a watcher that sees only the folders it was given.
type session struct {
	*builder
	t       *testing.T
	watched map[string]bool // whether deeply
	last    Build
}

func newSession(t *testing.T, strict bool, files map[string]string) *session {
	root, err := filepath.EvalSymlinks(t.TempDir())
	treetest.Must(t, err)
	put(t, filepath.Join(root, "src/components/a/a.liquid"), "a")
	for name, content := range files {
		put(t, filepath.Join(root, name), content)
	}
	s := &session{t: t, watched: map[string]bool{}}
	s.builder = &builder{flags: theme.Flags{Dir: root, NoBaseline: true, Strict: strict}, watch: func(dir string, deep bool) bool {
		s.watched[dir] = s.watched[dir] || deep
		return false
	}}
	s.last, _ = s.update(t.Context(), watch.Changes{})
	return s
}

// save writes a file, or for "" deletes it, and expects the output and the verdict of a
// fresh build. What that says of hand-written files, dev must have said last too.
func (s *session) save(name, content string) {
	s.t.Helper()
	host := filepath.Join(s.flags.Dir, name)
	if content == "" {
		treetest.Must(s.t, os.RemoveAll(host))
	} else {
		put(s.t, host, content)
	}
	for dir, deep := range s.watched {
		if dir == filepath.Dir(host) || deep && watch.Within(host, dir) {
			if build, built := s.update(s.t.Context(), watch.Changes{Paths: []string{host}}); built {
				s.last = build
			}
			break
		}
	}
	project, err := theme.Open(s.t.Context(), s.flags)
	treetest.Must(s.t, err)
	want, err := tree.Run(s.t.Context(), project.Source(), theme.Build(project.Options()...), sinks.NewDryRunSink(io.Discard))
	said := func(r tree.Report) (all []string) {
		for _, d := range r.Diagnostics {
			if s.flags.Strict || d.Severity == tree.Error || !strings.HasPrefix(d.File, "src/") {
				all = append(all, d.String()+"\n"+d.Hint+"\n")
			}
		}
		return all
	}
	if (err != nil) != (s.last.Err != nil) || err == nil && len(want.Actions) > 0 || !slices.Equal(said(want), said(s.last.Report)) {
		s.t.Fatalf("after %s became %q, dev gives %v\n%v\nand a fresh build %v, with %d actions\n%v", name, content, s.last.Err, said(s.last.Report), err, len(want.Actions), said(want))
	}
}

func TestDevSaysWhatAFreshBuildSays(t *testing.T) {
	schema := func(more string) string { return `export const schema = { name: "S", ` + more + " }" }
	const preset = `blocks: [{ type: "@theme" }], presets: [{ name: "P", blocks: [{ type: %q, settings: { x: "" } }] }]`
	// The first text of each file is right, given the first of the others.
	files := [][]string{
		{"src/components/b/b.liquid", "{% render 'built--components--c--d' %}", "{% if a && b %}{% endif %}", "{% iff %}", "{% render '@/components/1x' with y %}", ""},
		{"src/components/c--d/c--d.liquid", "d", ""},
		{"src/components/1x/1x.liquid", "x", "{{ 1x }}", ""},
		{"src/sections/s/s.liquid", "{% content_for 'blocks' %}", "{% content_for 'block', type: 'h', id: 'h' %}", ""},
		{"src/sections/s/s.schema.ts", schema(fmt.Sprintf(preset, "@/blocks/k")), schema(fmt.Sprintf(preset, "h")), `export const schema = { name: "t:name" }`, ""},
		{"src/blocks/k/k.liquid", "k", ""},
		{"src/blocks/k/k.schema.ts", schema(`settings: [{ type: "text", id: "x", label: "X" }]`), schema(""), ""},
		{"blocks/h.liquid", `{% schema %}{"name": "H", "settings": [{"type": "text", "id": "x", "label": "X"}]}{% endschema %}`, `{% schema %}{"name": "H"}{% endschema %}`, ""},
		{"snippets/n.liquid", "{% render 'built--components--b' %}", "{% render 'built--components--c--d' %}", "{% iff %}", ""},
		{"templates/customers/i.json", `{"sections": {"x": {"type": "built--sections--s", "blocks": {"y": {"type": "built--blocks--k"}}}}}`, ""},
		{"locales/en.default.schema.json", `{"name": "N"}`, `{"name": "A name that is much too long for it"}`, ""},
		{"assets/a.css.liquid", "{{ a }}", "{% iff %}", ""},
	}
	for seed := range uint64(4) {
		first := map[string]string{}
		for _, file := range files {
			first[file[0]] = file[1]
		}
		s, r := newSession(t, seed%2 == 0, first), rand.New(rand.NewPCG(seed, 0))
		for range 15 {
			a, b := files[r.IntN(len(files))], files[r.IntN(len(files))]
			s.save(a[0], a[1+r.IntN(len(a)-1)])
			s.save(b[0], b[1+r.IntN(len(b)-1)])
			s.save(a[0], a[1])
			s.save(b[0], b[1])
		}
	}
}

func TestLiquidAssetsAreFollowed(t *testing.T) {
	s := newSession(t, true, map[string]string{"assets/a.css.liquid": "a"})
	s.save("assets/a.css.liquid", "{% iff %}")
	s.save("assets/a.css.liquid", "")
	image := filepath.Join(s.flags.Dir, "assets/a.png")
	put(t, image, "image")
	if _, built := s.update(t.Context(), watch.Changes{Paths: []string{image}}); built {
		t.Error("an image led to a build")
	}
}

func TestAMissingComponentIsNoticedWhenItComes(t *testing.T) {
	for id, built := range map[string]string{"c--d": "c--d", "c/d": "c--d", "c--d/e": "c--d--e", "bagde": "badge"} {
		s := newSession(t, false, map[string]string{"snippets/n.liquid": "{% render 'built--components--" + built + "' %}", "src/components/c/x/x.liquid": "x"})
		s.save("src/components/"+id+"/"+filepath.Base(id)+".liquid", "new")
	}
}

func TestAChangedBlockFailsTheSectionThatPresetsIt(t *testing.T) {
	const block = "src/blocks/k/k.schema.ts"
	s := newSession(t, true, map[string]string{
		"src/blocks/k/k.liquid": "k", block: `export const schema = { name: "K", settings: [{ type: "text", id: "x", label: "X" }] }`,
		"src/sections/s/s.liquid":    "{% content_for 'blocks' %}",
		"src/sections/s/s.schema.ts": `export const schema = { name: "S", blocks: [{ type: "@theme" }], presets: [{ name: "P", blocks: [{ type: "@/blocks/k", settings: { x: "" } }] }] }`,
	})
	treetest.Must(t, s.last.Err)
	if s.save(block, `export const schema = { name: "K" }`); !errors.Is(s.last.Err, tree.ErrFailed) {
		t.Errorf("got %v", s.last.Err)
	}
}

func TestABuildIsRetriedAfterAConflict(t *testing.T) {
	s := newSession(t, false, nil)
	// Another program makes the file after dev has listed its folder, and no event has come yet.
	s.save("src/components/a/a.liquid", "listed")
	put(t, filepath.Join(s.flags.Dir, "snippets/built--components--b.liquid"), "in the way")
	put(t, filepath.Join(s.flags.Dir, "src/components/b/b.liquid"), "b")
	build, _ := s.update(t.Context(), watch.Changes{Paths: []string{filepath.Join(s.flags.Dir, "src/components/b")}})
	if diff, err := fresh(t.Context(), s.flags); build.Err != nil || err != nil || diff != "" {
		t.Errorf("dev gives %v, and a fresh build %v\n%s", build.Err, err, diff)
	}
}
