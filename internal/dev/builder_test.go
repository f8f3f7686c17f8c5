package dev

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/watch"
)

func TestOnlyWhatIsAffectedIsRebuilt(t *testing.T) {
	if _, err := exec.LookPath("cat"); err != nil {
		t.Skip(err)
	}
	root, flags := layered(t)
	at := func(name string) string { return filepath.Join(root, "shop", name) }
	put(t, at("smelt.config.json"), `{"layers": [{"path": "../base", "watchForChanges": false}],
		"plugins": [{"type": "stylesheets", "extension": "x", "command": ["cat", "-", "parts/p.css"], "inputs": ["parts/*.css"]}]}`)
	put(t, at("parts/p.css"), "a{}")
	put(t, at("src/components/a/a.x"), "")
	put(t, at("src/components/b/b.liquid"), "{% render '@/components/a' %}")
	watched := map[string]bool{}
	b := &builder{flags: flags, watch: func(dir string, _ bool) bool { watched[dir] = true; return false }}
	if build, _ := b.update(t.Context(), watch.Changes{}); build.Err != nil {
		t.Fatal(build.Err)
	}
	if watched[filepath.Join(root, "base/src")] || !watched[at("src")] || !watched[at("parts")] {
		t.Errorf("watching %v", watched)
	}

	for _, name := range []string{"parts/p.css", "src/components/a/a.liquid"} {
		put(t, at(name), "changed{}")
		build, _ := b.update(t.Context(), watch.Changes{Paths: []string{at(name)}})
		if build.Components != 1 || len(build.Report.Actions) != 1 || !strings.Contains(build.Report.Actions[0].After.Content, "changed{}") {
			t.Fatalf("%s: %+v", name, build)
		}
		if _, reacted := b.update(t.Context(), watch.Changes{Paths: []string{at(build.Report.Actions[0].Path)}}); reacted {
			t.Error("its own write led to a build")
		}
	}

	put(t, at("src/components/c/c.liquid"), "unannounced")
	if build, _ := b.update(t.Context(), watch.Changes{Lost: true}); len(build.Report.Actions) != 1 {
		t.Errorf("after lost events: %+v", build)
	}
}
