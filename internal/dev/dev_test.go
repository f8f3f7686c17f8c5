package dev

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

func put(t testing.TB, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// fresh returns what a full build would still change, and whether it succeeds.
func fresh(ctx context.Context, flags theme.Flags) (diff string, err error) {
	project, err := theme.Open(ctx, flags)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	_, err = tree.Run(ctx, project.Source(), theme.Build(project.Options()...), sinks.NewDryRunSink(&out))
	return out.String(), err
}

// edit makes one random change to the layers or the output, and returns its paths.
func edit(t *testing.T, r *rand.Rand, root string) []string {
	pick := func(options ...string) string { return options[r.IntN(len(options))] }
	ids := []string{"components/a", "components/b", "sections/s", "sections/s/blocks/p", "sections/s/blocks/g/q", "blocks/k"}
	src := filepath.Join(root, pick("shop", "shop", "base"), "src")
	id, n := pick(ids...), r.IntN(100)
	stem := filepath.Join(src, id, filepath.Base(id))
	var name, content string
	switch r.IntN(12) {
	case 0, 1, 2:
		name, content = stem+".liquid", pick("", "", "{% render '@/components/a' %}")+fmt.Sprint(n)
	case 3:
		name, content = stem+".css", fmt.Sprintf("a{top:%dpx}", n)
	case 4:
		name, content = stem+".ts", `import { n } from "@/utilities/n"; alert(n);`
	case 5:
		name, content = filepath.Join(src, "utilities", pick("n.ts", "n.js", "n/index.ts")), fmt.Sprintf("export const n = %d;", n)
	case 6:
		id = pick(ids[2:]...)
		name = filepath.Join(src, id, filepath.Base(id)+".schema.ts")
		content = `import { n } from "@/utilities/n"; export const schema = { name: "N" + n, ` + pick("", `settings: [{ type: "text", id: "x", label: "X" }]`,
			`blocks: [{ type: "@theme" }], presets: [{ name: "P", blocks: [{ type: "@/blocks/k", settings: { x: "" } }] }]`) + "};"
	case 7:
		name, content = filepath.Join(root, "shop", pick("snippets/built--components--a.liquid", "blocks/built--stray.liquid")), "edited"
	case 8:
		to := filepath.Join(src, pick(ids...))
		_ = os.Rename(filepath.Dir(stem), to) // which may not be possible
		return []string{filepath.Dir(stem), to}
	default:
		name = pick(filepath.Dir(stem), stem+".liquid", stem+".css", stem+".schema.ts", stem+".schema.ts", filepath.Join(src, "utilities/n.js"), filepath.Join(root, "shop/snippets"))
		if err := os.RemoveAll(name); err != nil {
			t.Fatal(err)
		}
		return []string{name}
	}
	put(t, name, content)
	return []string{name}
}

func TestDevMakesTheFoldersAndKeepsEdits(t *testing.T) {
	root, flags := layered(t)
	b := &builder{flags: flags, watch: func(string, bool) bool { return false }}
	b.update(t.Context(), watch.Changes{})
	if _, err := os.Stat(filepath.Join(root, "shop/blocks")); err != nil {
		t.Error(err)
	}
	built := filepath.Join(root, "shop/snippets/built--components--a.liquid")
	put(t, built, "by hand")
	build, _ := b.update(t.Context(), watch.Changes{Paths: []string{built}})
	copies, _ := filepath.Glob(filepath.Join(root, "shop/.smelt/edits/*/snippets/*.liquid"))
	if d := build.Report.Diagnostics; len(d) != 1 || d[0].Code != "edited-output" || len(copies) != 1 {
		t.Errorf("got %v, and kept %v", d, copies)
	}
}

func layered(t *testing.T) (root string, flags theme.Flags) {
	root = t.TempDir()
	put(t, filepath.Join(root, "base/src/utilities/n.ts"), "export const n = 0;")
	put(t, filepath.Join(root, "shop/src/components/a/a.liquid"), "a")
	return root, theme.Flags{Dir: filepath.Join(root, "shop"), Layers: []string{"../base"}, NoBaseline: true}
}

func TestRebuildsEqualFreshBuilds(t *testing.T) {
	for seed := range uint64(8) {
		root, flags := layered(t)
		b := &builder{flags: flags, watch: func(string, bool) bool { return false }}
		r := rand.New(rand.NewPCG(seed, 0))
		var changed []string
		for step := range 50 {
			b.update(t.Context(), watch.Changes{Paths: changed})
			if diff, err := fresh(t.Context(), flags); diff != "" || b.failed != (err != nil) {
				t.Fatalf("seed %d, step %d, after %v: failed is %v, but a fresh build gives %v\n%s", seed, step, changed, b.failed, err, diff)
			}
			changed = edit(t, r, root)
		}
	}
}

// start runs the watcher until the test ends, and returns its builds.
func start(t testing.TB, flags theme.Flags, poll time.Duration) <-chan Build {
	builds, done := make(chan Build), make(chan error)
	go func() {
		done <- Run(t.Context(), flags, poll, func(b Build) error {
			select {
			case builds <- b:
			case <-t.Context().Done():
			}
			return nil
		})
	}()
	t.Cleanup(func() {
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return builds
}

func TestWatching(t *testing.T) {
	for _, poll := range []time.Duration{0, 10 * time.Millisecond} {
		t.Run(fmt.Sprint("poll ", poll), func(t *testing.T) {
			root, flags := layered(t)
			at := func(name string) string { return filepath.Join(root, name) }
			rename := func(from, to string) {
				if err := os.Rename(at(from), at(to)); err != nil {
					t.Fatal(err)
				}
			}
			put(t, at("shop/smelt.config.json"), "{")
			builds := start(t, flags, poll)
			if first := <-builds; first.Err == nil {
				t.Fatal("a broken config was accepted")
			}
			until := func(output, want string) {
				t.Helper()
				for giveUp := time.After(time.Minute); ; {
					if data, _ := os.ReadFile(at("shop/snippets/built--components--" + output + ".liquid")); strings.Contains(string(data), want) {
						return
					}
					select {
					case <-builds:
					case <-giveUp:
						t.Fatalf("%s never held %q", output, want)
					}
				}
			}
			put(t, at("shop/smelt.config.json"), "{}")
			until("a", "%}\na")
			put(t, at("shop/src/components/a/.a.tmp"), "by rename")
			rename("shop/src/components/a/.a.tmp", "shop/src/components/a/a.liquid")
			until("a", "by rename")
			put(t, at("base/src/components/x/y/y.liquid"), "deep")
			until("x--y", "deep")
			rename("base/src/components/x", "base/src/components/z")
			until("z--y", "deep")
			put(t, at("base/src/components/z/y/y.liquid"), "after the move")
			until("z--y", "after the move")
			put(t, at("next/components/a/a.liquid"), "replaced")
			put(t, at("next/components/a/a.ts"), `import "../../../lib/late";`)
			rename("shop/src", "old")
			rename("next", "shop/src")
			put(t, at("shop/lib/late.ts"), "alert(1)")
			until("a", "alert(1)")
			put(t, at("shop/lib/late.ts"), "alert(22)")
			until("a", "alert(22)")
			rename("shop/snippets", "gone")
			until("a", "replaced")
		})
	}
}

// BenchmarkSave measures from a save to the written output, waiting included,
// beside a full build of the same theme.
func BenchmarkSave(b *testing.B) {
	for _, size := range []int{300, 3000} {
		flags := theme.Flags{Dir: b.TempDir(), NoBaseline: true}
		slots := [][2]string{
			{"liquid", "<p>%d</p>" + strings.Repeat("{{ section.id }}\n", 150)}, {"css", "p { top: %dpx }"},
			{"ts", `import { n } from "@/utilities/n"; alert(n + %d);`},
			{"schema.ts", `import { n } from "@/utilities/n"; export const schema = { name: "S" + (n + %d) };`},
		}
		save := func(b *testing.B, i int, slot [2]string, n int) {
			put(b, filepath.Join(flags.Dir, fmt.Sprintf("src/sections/s%d/s%[1]d.%s", i, slot[0])), fmt.Sprintf(slot[1], n))
		}
		put(b, filepath.Join(flags.Dir, "src/utilities/n.ts"), "export const n = 1;")
		for i := range size {
			for _, slot := range slots {
				save(b, i, slot, 0)
			}
		}
		b.Run(fmt.Sprint(size, "/full"), func(b *testing.B) {
			for b.Loop() {
				if build, _ := (&builder{flags: flags, watch: func(string, bool) bool { return false }}).update(b.Context(), watch.Changes{}); build.Err != nil {
					b.Fatal(build.Err)
				}
			}
		})
		for _, slot := range slots {
			b.Run(fmt.Sprint(size, "/", slot[0]), func(b *testing.B) {
				builds := start(b, flags, 0)
				<-builds
				rebuild := func(n int) {
					save(b, 0, slot, n)
					for written := 0; written == 0; {
						written = len((<-builds).Report.Actions)
					}
				}
				rebuild(-1) // the first rebuild reads back what the full build wrote
				before := liveMiB()
				for n := 1; b.Loop(); n++ {
					rebuild(n)
				}
				b.ReportMetric(liveMiB()-before, "MiB-grown")
			})
		}
	}
}

func liveMiB() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}
