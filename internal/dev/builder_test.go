package dev

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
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

// newProject writes files in a folder, and makes the first build of the shop there.
func newProject(t *testing.T, log io.Writer, files map[string]string) (b *builder, at func(string) string, watched map[string]bool) {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	at, watched = func(name string) string { return filepath.Join(root, name) }, map[string]bool{}
	put(t, at("shop/src/components/a/a.liquid"), "a")
	for name, content := range files {
		put(t, at(name), content)
	}
	b = &builder{flags: theme.Flags{Dir: at("shop"), NoBaseline: true, Log: log}, watch: func(dir string, _ bool) bool {
		known := watched[dir]
		watched[dir] = true
		return !known
	}}
	b.update(t.Context(), watch.Changes{})
	return b, at, watched
}

func TestTheSavedFileIsNamedBeforeItsDraft(t *testing.T) {
	b, at, _ := newProject(t, nil, nil)
	for _, name := range []string{"src/components/a/a.liquid", "smelt.config.json"} {
		saved := at("shop/" + name)
		put(t, saved, "{}")
		build, _ := b.update(t.Context(), watch.Changes{Paths: []string{filepath.Join(filepath.Dir(saved), "4913"), saved}})
		if len(build.Changed) == 0 || build.Changed[0] != name {
			t.Errorf("changed: %v", build.Changed)
		}
	}
}

func TestEveryInputIsFollowed(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	plugin := func(kind, command, inputs string) string {
		return fmt.Sprintf(`{"plugins": [{"type": %q, "extension": "x", "command": ["sh", "-c", %q], "inputs": [%q]}]}`, kind, command, inputs)
	}
	const component = "shop/src/components/a/"
	for name, c := range map[string]struct {
		files map[string]string
		saves [][2]string
	}{
		"a plugin's inputs outside the root": {
			map[string]string{"shop/smelt.config.json": plugin("stylesheets", "cat ../parts.v2/*/*.css", "../parts.v2/**/*.css"), component + "a.x": "", "parts.v2/p/a.css": "a{}"},
			[][2]string{{"parts.v2/p/a.css", "b{}"}, {"parts.v2/p/new.css", "c{}"}},
		},
		"a plugin's inputs for a schema": {
			map[string]string{
				"shop/smelt.config.json": plugin("scripts", "cat parts/p", "parts/*"), "shop/parts/p": "export default 'A'", "shop/src/name.x": "",
				"shop/src/blocks/b/b.liquid": "", "shop/src/blocks/b/b.schema.ts": "import name from '@/name.x'; export const schema = { name }",
			},
			[][2]string{{"shop/parts/p", "export default 'B'"}},
		},
		"props": {
			map[string]string{"shop/src/shared.ts": "import { defineProps } from 'smelt/schema'; export const props = defineProps({ a: {} })"},
			[][2]string{{component + "props.ts", "export { props } from '@/shared'"}, {"shop/src/shared.ts", "export const props = {}"}},
		},
		"a computed import": {
			map[string]string{component + "a.ts": "import(`./words/${navigator.language}.json`).then(alert)", component + "words/eu/de.json": "1"},
			[][2]string{{component + "words/eu/de.json", "2"}, {component + "words/eu/fr.json", "3"}},
		},
		"the imports of package.json": {
			map[string]string{component + "a.ts": "import '#x'", "shop/package.json": `{"imports": {"#x": "./src/x.ts"}}`, "shop/src/x.ts": "alert(1)", "shop/src/y.ts": "alert(2)"},
			[][2]string{{"shop/package.json", `{"imports": {"#x": "./src/y.ts"}}`}},
		},
		"a package's manifest": {
			map[string]string{
				component + "a.ts": "import 'kit'", "shop/node_modules/kit/package.json": `{"main": "lib/a.js"}`,
				"shop/node_modules/kit/lib/a.js": "alert(1)", "shop/node_modules/kit/lib/b.js": "alert(2)",
			},
			[][2]string{{"shop/node_modules/kit/package.json", `{"main": "lib/b.js"}`}},
		},
		"a package that import() finds only later": {
			map[string]string{component + "a.ts": "import('@s/kit/a')"},
			[][2]string{{"shop/node_modules/@s/kit/a.js", "alert(1)"}},
		},
		"another ending outside the root": {
			map[string]string{component + "a.ts": "import '../../../../lib/x'", "lib/x.js": "alert(1)"},
			[][2]string{{"lib/x.ts", "alert(2)"}},
		},
		"a hidden folder in the sources": {
			map[string]string{component + "a.ts": "import '@/.made/x'", "shop/src/.made/x.ts": "alert(1)"},
			[][2]string{{"shop/src/.made/x.ts", "alert(2)"}},
		},
		"edited metadata": {
			map[string]string{"shop/smelt.config.json": `{"metadata": "m.json"}`},
			[][2]string{{"shop/m.json", `{"version": 1, "nearMisses": [], "components": [{"id": "components/a", "schemaName": "Edited"}]}`}},
		},
		"another ending for a config's import": {
			map[string]string{"shop/smelt.config.ts": "export { default } from './s'", "shop/s.js": "export default {}", component + "a.css": "a { top: 0 }"},
			[][2]string{{"shop/s.ts", "export default { minifyStylesheets: true }"}},
		},
		"a config's missing import": {
			map[string]string{"shop/smelt.config.ts": "export { default } from './lib/settings'", "shop/lib/other.ts": ""},
			[][2]string{{"shop/lib/settings.ts", "export default {}"}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			b, at, watched := newProject(t, nil, c.files)
			for _, save := range c.saves {
				if !strings.HasPrefix(save[0], component) && !watched[filepath.Dir(at(save[0]))] {
					t.Errorf("%s is not watched", save[0])
				}
				put(t, at(save[0]), save[1])
				if build, _ := b.update(t.Context(), watch.Changes{Paths: []string{at(save[0])}}); build.Err != nil || len(build.Report.Actions) != 1 {
					t.Errorf("after %s: %v, %v", save[0], build.Report.Actions, build.Err)
				}
				if diff, err := fresh(t.Context(), b.flags); diff != "" || err != nil {
					t.Errorf("after %s, a fresh build gives %v\n%s", save[0], err, diff)
				}
			}
		})
	}
}

func TestAPluginsGlobTakesOnlyItsMatches(t *testing.T) {
	if _, err := exec.LookPath("cat"); err != nil {
		t.Skip(err)
	}
	b, at, _ := newProject(t, nil, map[string]string{
		"shop/smelt.config.json":         `{"plugins": [{"type": "stylesheets", "extension": "x", "command": ["cat"], "inputs": ["src/**/_*.x"]}]}`,
		"shop/src/components/b/b.liquid": "b", "shop/src/components/b/b.x": "b{}",
	})
	put(t, at("shop/src/components/a/a.liquid"), "changed")
	if build, _ := b.update(t.Context(), watch.Changes{Paths: []string{at("shop/src/components/a/a.liquid")}}); build.Components != 1 {
		t.Errorf("rebuilt %d components", build.Components)
	}
}

func TestAFirstPrivateBlockWarnsOfItsParent(t *testing.T) {
	b, at, _ := newProject(t, nil, map[string]string{"shop/src/sections/s/s.liquid": "", "shop/src/sections/s/blocks/k/k.schema.ts": "export const schema = {}"})
	put(t, at("shop/src/sections/s/blocks/k/k.liquid"), "k")
	build, _ := b.update(t.Context(), watch.Changes{Paths: []string{at("shop/src/sections/s/blocks/k/k.liquid")}})
	if all := build.Report.Diagnostics; len(all) != 1 || all[0].Code != "orphan-blocks" {
		t.Errorf("got %v", all)
	}
}

func TestTheConfigRunsOncePerSave(t *testing.T) {
	var log strings.Builder
	b, at, _ := newProject(t, &log, map[string]string{"shop/smelt.config.ts": "console.log('wrong'); export default { nope: 1 }"})
	if log.String() != "wrong\n" {
		t.Errorf("a wrong config logged %q", log.String())
	}
	log.Reset()
	// A second run would choose another folder than the one that the first logs.
	put(t, at("shop/smelt.config.ts"), "const themeDir = 't' + Math.random(); console.log(themeDir); export default { themeDir }")
	build, _ := b.update(t.Context(), watch.Changes{Paths: []string{at("shop/smelt.config.ts")}})
	if build.Err != nil || log.String() != build.Config.ThemeDir+"\n" || b.project.ThemeDir != build.Config.ThemeDir {
		t.Errorf("logged %q: %+v", log.String(), build)
	}
}

func TestStrictDevRefusesWhatABuildRefuses(t *testing.T) {
	for name, user := range map[string]map[string]string{
		"a built name":         {"shop/src/components/a/a.liquid": "{% render 'built--components--b' %}"},
		"a hand-written block": {"shop/src/sections/s/s.liquid": "", "shop/src/sections/s/s.schema.ts": `export const schema = { name: "S", blocks: [{ type: "b" }] }`},
	} {
		user["shop/src/components/b/b.liquid"], user["shop/blocks/b.liquid"] = "", "{% schema %}{}{% endschema %}"
		b, at, _ := newProject(t, nil, user)
		b.flags.Strict = true
		if build, _ := b.update(t.Context(), watch.Changes{Lost: true}); build.Err != nil {
			t.Fatal(name, build.Report.Diagnostics)
		}
		gone := []string{at("shop/src/components/b"), at("shop/blocks/b.liquid")}
		treetest.Must(t, errors.Join(os.RemoveAll(gone[0]), os.Remove(gone[1])))
		if build, _ := b.update(t.Context(), watch.Changes{Paths: gone}); !errors.Is(build.Err, tree.ErrFailed) {
			t.Errorf("%s: got %v", name, build.Err)
		}
	}
}
