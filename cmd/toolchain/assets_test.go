package toolchain

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/rules/theme"
)

const bothKeys = `{"sharedScripts": true, "assets": ["@/theme.ts", "@/theme.css"]}`

func wholeFrontEnd() map[string]string {
	return map[string]string{
		"src/theme.ts": "import 'lib'", "src/theme.css": "a { background: url(./logo.svg) }", "src/logo.svg": "<svg>\n</svg>\n",
		"node_modules/lib/index.js": filler(12000), "a": "import 'lib'; log('a')", "assets/built--mine.js": "mine",
	}
}

func TestURLsInAThemeWideStylesheet(t *testing.T) {
	urls := [][2]string{
		{"./f/a.woff2?v=1#iefix", "built--a-H.woff2?v=1#iefix"}, {"f/other/a.woff2", "built--a-H.woff2"}, {"@/icons.svg#cart", "built--icons-H.svg#cart"},
		{"./my%20photo.png", "built--my-photo-H.png"}, {"font/files/b.woff", "built--b-H.woff"}, {"~font/files/b.woff", "built--b-H.woff"},
		{"./base.png", "built--base-H.png"}, {"there.png?x", "there.png?x"}, {"../assets/there.png", "there.png"},
		{"#clip", "#clip"}, {"/cdn/x.png", "/cdn/x.png"}, {"https://example.com/x.png", "https://example.com/x.png"}, {"data:image/png;base64,AA", "data:image/png;base64,AA"},
	}
	css, want := `@import "font";`, []string{"built--b-H.woff"}
	for i, url := range urls {
		css, want = css+fmt.Sprintf(".a%d { background: url(%q) }\n", i, url[0]), append(want, url[1])
	}
	files := builtFiles(t, scriptsTheme(t, `{"assets": ["@/theme.css"], "layers": [{"path": "../base"}]}`, map[string]string{
		"../base/src/theme.css": "overridden {}", "src/theme.css": css, "src/f/a.woff2": "\x00\xff\r\n", "src/f/other/a.woff2": "other", "src/icons.svg": "<svg/>",
		"src/my photo.png": "photo", "../base/src/base.png": "base", "assets/there.png": "there",
		"node_modules/font/index.css": "@font-face { src: url(./files/b.woff) }", "node_modules/font/files/b.woff": "b",
	}))
	var got []string
	for _, match := range regexp.MustCompile(`url\("?(([^?#")]*)[^")]*)`).FindAllStringSubmatch(files["assets/built--theme.css"], -1) {
		if got = append(got, regexp.MustCompile(`-[0-9a-f]{8}\.`).ReplaceAllString(match[1], "-H.")); len(got) == 2 && files["assets/"+match[2]] != "\x00\xff\r\n" {
			t.Errorf("%s is not a copy", match[2])
		} else if strings.HasPrefix(match[2], "built--") && files["assets/"+match[2]] == "" {
			t.Errorf("%s is missing", match[2])
		}
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestAScriptsCSSGoesAfterTheImportsOfURLs(t *testing.T) {
	for _, keys := range []string{"", `, "minifyStylesheets": true`} {
		css := builtFiles(t, scriptsTheme(t, `{"assets": ["@/p/x.css", "@/p/x.ts"]`+keys+"}", map[string]string{
			"src/p/x.ts": "import './x.css'; import './lib.css'", "src/p/lib.css": ".lib { top: 0 }",
			"src/p/x.css": `@charset "UTF-8"; @layer one, two; @import url(https://example.com/f?a=1;2); .own { top: 0 }`,
		}))["assets/built--p--x.css"]
		if got := regexp.MustCompile(`@layer|@import|\.lib|\.own`).FindAllString(css, -1); fmt.Sprint(got) != "[@layer @import .lib .own]" {
			t.Error(css)
		}
	}
}

func TestOnlyBuiltAssetsAreSwept(t *testing.T) {
	for _, lineEnd := range []string{"\n", "\r\n"} {
		// A clone has the built files, and no memory of the build.
		clone := unbuiltTheme(t, "{}", nil)
		built := builtFiles(t, scriptsTheme(t, bothKeys, wholeFrontEnd()))
		if len(built) != 9 {
			t.Fatal(len(built), "files")
		}
		for name, content := range built {
			put(t, clone, name, strings.ReplaceAll(content, "\n", lineEnd))
		}
		put(t, clone, "assets/built--copy.js", built["assets/built--theme.js"])
		put(t, clone, "assets/built--logo-0123abcd.svg", "<svg/>")
		mustBuild(t, clone)
		if got := builtNames(t, clone); got != "assets/built--copy.js assets/built--logo-0123abcd.svg assets/built--mine.js snippets/built--components--plain.liquid" {
			t.Errorf("with %q, left: %s", lineEnd, got)
		}
	}
}

func TestAnEditedAsset(t *testing.T) {
	dir := scriptsTheme(t, bothKeys, wholeFrontEnd())
	built := builtFiles(t, dir)
	put(t, dir, "assets/built--theme.js", built["assets/built--theme.js"]+"edited")
	if code, _, _ := smelt(t, "-C", dir, "build", "--no-baseline", "--check"); code != console.ExitFailed {
		t.Error("--check misses the edit")
	}
	if mustBuild(t, dir); !maps.Equal(builtFiles(t, dir), built) {
		t.Error("the edit stays")
	}
	copies, _ := filepath.Glob(filepath.Join(dir, "assets/*.svg"))
	put(t, "", copies[0], "edited")
	if code, _, stderr := smelt(t, "-C", dir, "build", "--no-baseline"); code != console.ExitFailed || !strings.Contains(stderr, "not replaced") || readFile(t, copies[0]) != "edited" {
		t.Errorf("exit %d: %s", code, stderr)
	}
}

func TestMistakesInAssets(t *testing.T) {
	for _, c := range []struct {
		config string
		files  map[string]string
		want   string
	}{
		{`{"assets": "@/theme.ts"}`, nil, "should be a list"},
		{`{"assets": ["src/theme.ts"]}`, nil, "smelt.config.json:1:13"},
		{`{"assets": ["@/../theme.ts"]}`, nil, "smelt.config.json:1:13"},
		{`{"assets": ["@/logo.png"]}`, nil, "cannot be an entry"},
		{`{"assets": ["@/shared.ts"]}`, nil, "a name that is reserved for shared scripts"},
		{`{"assets": ["@/a/b.ts", "@/a--b.js"]}`, nil, "would both be built as"},
		{`{"assets": ["@/theme.ts"]}`, nil, "does not exist in any layer"},
		{`{"assets": ["@/theme.ts"], "sharedScripts": true}`, map[string]string{"src/theme.ts/x.ts": ""}, "src/theme.ts"},
		{`{"sharedScripts": "yes"}`, nil, "should be true or false"},
		{`{"externalScripts": ["./x"]}`, nil, "import map"},
		{`{"externalScripts": ["*"]}`, nil, "import map"},
		{`{"assets": ["@/t.css"]}`, map[string]string{"src/t.css": "\na { background: url(gone.png) }"}, "src/t.css:2:"},
		{`{"assets": ["@/t.ts"]}`, map[string]string{"src/t.ts": "", "assets/built--t.js": "mine"}, "Smelt did not write this file"},
		{`{"assets": ["@/t.ts"]}`, map[string]string{"src/t.ts": "import '@/components/a/a'", "a": "log(1)"}, "would run twice"},
		{sharing, map[string]string{"src/x.ts": "\nlet = = 1", "a": "import '@/x'", "b": "import '@/x'"}, "src/x.ts:2:"},
		{sharing, map[string]string{"a": filler(11000), "assets/built--shared.js": "mine"}, "Smelt did not write this file"},
	} {
		dir := unbuiltTheme(t, c.config, c.files)
		before := builtFiles(t, dir)
		if code, _, stderr := smelt(t, "-C", dir, "build", "--no-baseline"); code == console.ExitOK || !strings.Contains(stderr, c.want) || !maps.Equal(builtFiles(t, dir), before) {
			t.Errorf("%s: exit %d, want %q in:\n%s", c.config, code, c.want, stderr)
		}
	}
}

func TestADryRunAndCheckKnowUnbuiltAssets(t *testing.T) {
	files := wholeFrontEnd()
	const layout = "<html><head>%s{{ content_for_header }}{{ 'built--theme.css' | asset_url | stylesheet_tag }}</head><body>{{ content_for_layout }}</body></html>"
	files["layout/theme.liquid"] = fmt.Sprintf(layout, "{% render 'built--shared' %}")
	dir := unbuiltTheme(t, bothKeys, files)
	_, diff, _ := smelt(t, "-C", dir, "build", "--no-baseline", "--dry-run")
	for _, name := range []string{"assets/built--theme.js", "assets/built--theme.css", "assets/built--logo-", "assets/built--shared--lib.js", "snippets/built--shared.liquid"} {
		if !strings.Contains(diff, name) {
			t.Errorf("the dry run lacks %s", name)
		}
	}
	if _, stdout, stderr := smelt(t, "-C", dir, "check", "--no-baseline"); strings.Contains(stdout+stderr, "built--") || builtNames(t, dir) != "assets/built--mine.js" {
		t.Error(stdout, stderr, builtNames(t, dir))
	}
	put(t, dir, "layout/theme.liquid", fmt.Sprintf(layout, ""))
	if said := mustBuild(t, dir); !strings.Contains(said, "{% render 'built--shared' %}") {
		t.Errorf("no warning of the layout: %s", said)
	}
	if _, stdout, stderr := smelt(t, "-C", dir, "check", "--no-baseline"); strings.Contains(stdout+stderr, "assets/built--") {
		t.Error(stdout, stderr)
	}
}

func TestSharedBytesDependOnNoMachine(t *testing.T) {
	files := wholeFrontEnd()
	files["../outside/x.js"] = "exports.x = 1"
	for i := range 12 {
		files[fmt.Sprintf("src/m%d/index.ts", i%5)] = "export default class { a = 1 };" + filler(i%5/2*5000)
		files[fmt.Sprint("c", i)] = fmt.Sprintf("import A from '@/m%d'; import { x } from '../../../../outside/x'; log(A, x, import('@/m%d'))", i%5, i%3)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	first := scriptsTheme(t, bothKeys, files)
	want := builtFiles(t, first)
	moved := filepath.Join(t.TempDir(), "further/down")
	if err := os.CopyFS(moved, os.DirFS(filepath.Dir(first))); err != nil {
		t.Fatal(err)
	}
	for _, cores := range []int{2, 8} {
		runtime.GOMAXPROCS(cores)
		if mustBuild(t, moved+"/shop"); !maps.Equal(builtFiles(t, moved+"/shop"), want) {
			t.Errorf("other bytes on %d cores", cores)
		}
	}
}

func TestListSizes(t *testing.T) {
	files := wholeFrontEnd()
	dir := scriptsTheme(t, `{"assets": ["@/theme.ts", "@/theme.css"]}`, files)
	if _, table, stderr := smelt(t, "-C", dir, "list", "--sizes", "--no-baseline"); !strings.Contains(table, "lib: 2 copies of 11.7 KiB; `sharedScripts: true`") {
		t.Error(table, stderr)
	}
	put(t, dir, "smelt.config.json", bothKeys)
	_, printed, stderr := smelt(t, "-C", dir, "list", "--sizes", "--json", "--no-baseline")
	var report theme.SizeReport
	if err := json.Unmarshal([]byte(printed), &report); err != nil {
		t.Fatal(err, stderr)
	}
	mustBuild(t, dir)
	const largest = "assets/built--shared--lib.js"
	if len(report.Copies) != 0 || len(report.Parts) != 5 || report.Parts[0].Name != largest || report.Parts[0].Script != len(builtFiles(t, dir)[largest]) {
		t.Error(printed)
	}
}
