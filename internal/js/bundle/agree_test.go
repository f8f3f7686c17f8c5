package bundle_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dop251/goja"
	"github.com/evanw/esbuild/pkg/api"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// fixture writes an archive to disk, and opens its folder "theme". A file whose content
// starts with "-> " is a link. The archive's comment is what src/main.ts must print.
func fixture(t *testing.T, name string) (files *tree.Tree, dir, want string) {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name))
	treetest.Must(t, err)
	root, err := filepath.EvalSymlinks(t.TempDir())
	treetest.Must(t, err)
	dir = filepath.Join(root, "theme")
	for _, f := range archive.Files {
		name := filepath.Join(dir, f.Name)
		treetest.Must(t, os.MkdirAll(filepath.Dir(name), 0o700))
		if target, link := strings.CutPrefix(string(f.Data), "-> "); !link {
			treetest.Must(t, os.WriteFile(name, f.Data, 0o600))
		} else if err := os.Symlink(filepath.FromSlash(strings.TrimSpace(target)), name); err != nil {
			t.Skip(err)
		}
	}
	files, err = sources.Layers(tree.Layer{Dir: dir})(t.Context())
	treetest.Must(t, err)
	return files, dir, string(archive.Comment)
}

func forPage(options *api.BuildOptions) { options.Format, options.Target = api.FormatIIFE, api.ES2022 }

func bundleAll(t *testing.T, files *tree.Tree, adjust func(*api.BuildOptions), entries ...string) []bundle.Result {
	t.Helper()
	results := make([]bundle.Result, len(entries))
	treetest.Must(t, bundle.New(files, bundle.Options{Disk: true}).Bundle(t.Context(), entries, bundle.Target{Browser: true, Adjust: adjust}, func(i int, r bundle.Result) error {
		results[i] = r
		return nil
	}))
	return results
}

func printed(t *testing.T, js string) (out string) {
	t.Helper()
	vm := goja.New()
	treetest.Must(t, vm.Set("print", func(values ...any) { out += fmt.Sprintln(values...) }))
	if _, err := vm.RunString(js); err != nil {
		t.Fatalf("%v\n%s", err, js)
	}
	return out
}

func TestAgreesWithEsbuild(t *testing.T) {
	names, _ := filepath.Glob("testdata/agree_*.txtar")
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			files, dir, want := fixture(t, filepath.Base(name))
			options := api.BuildOptions{EntryPoints: []string{"src/main.ts"}, AbsWorkingDir: dir, Bundle: true, Outdir: "out"}
			forPage(&options)
			plain := api.Build(options)
			if len(plain.Errors) > 0 {
				t.Fatal(plain.Errors)
			} else if got := printed(t, string(plain.OutputFiles[0].Contents)); got != want {
				t.Errorf("esbuild's prints %q, want %q", got, want)
			}
			alone := bundleAll(t, files, forPage, "src/main.ts")[0]
			if got := printed(t, alone.JS); got != want || len(alone.Diagnostics) > 0 {
				t.Errorf("Smelt's prints %q, want %q\n%v\n%s", got, want, alone.Diagnostics, alone.JS)
			}
			if strings.Contains(alone.JS, "smelt.") || strings.Contains(alone.JS, filepath.Dir(dir)) {
				t.Errorf("an internal name shows:\n%s", alone.JS)
			}
			if twice := bundleAll(t, files, forPage, "src/main.ts", "src/main.ts"); twice[1].JS != alone.JS || twice[1].CSS != alone.CSS {
				t.Errorf("a batch gives other bytes:\n%s", twice[1].JS)
			}
		})
	}
}

func TestAComputedImportSeesStagedEdits(t *testing.T) {
	files, _, _ := fixture(t, "computed_json.txtar")
	treetest.Must(t, files.Overwrite("src/words/en.json", `"staged"`))
	r := bundleAll(t, files, forPage, "src/main.ts")[0]
	if got := printed(t, r.JS); got != "staged\n" || !slices.Contains(r.Inputs, "src/words/en.json") {
		t.Errorf("printed %q, with the inputs %v", got, r.Inputs)
	}
}

func TestCSSModulesHaveNamesOfTheirOwn(t *testing.T) {
	files, _, _ := fixture(t, "agree_css_modules.txtar")
	for _, minify := range []bool{false, true} {
		var classes []string
		for _, r := range bundleAll(t, files, func(o *api.BuildOptions) { forPage(o); o.MinifyIdentifiers = minify }, "src/red.ts", "src/blue.ts") {
			class := regexp.MustCompile(`(?m)^\.(\w+)`).FindStringSubmatch(r.CSS)[1]
			if classes = append(classes, class); !strings.Contains(r.JS, `"`+class+`"`) || strings.Contains(r.JS, "_default") == minify {
				t.Errorf("minify %v: the class is %s, and the script:\n%s", minify, class, r.JS)
			}
		}
		if classes[0] == classes[1] {
			t.Errorf("minify %v: both have %s", minify, classes[0])
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	files, _, _ := fixture(t, "mistakes.txtar")
	entries := []string{"src/static.ts", "src/dynamic.ts", "src/attribute.ts"}
	wants := []string{`src/static.ts: .* is not exported by package "kit"`, `src/dynamic.ts: .* is not exported`, "src/attribute.ts: these import attributes"}
	for i, r := range bundleAll(t, files, forPage, entries...) {
		if !slices.ContainsFunc(r.Diagnostics, func(d tree.Diagnostic) bool {
			return regexp.MustCompile(wants[i]).MatchString(d.File + ": " + d.Message + " " + d.Hint)
		}) {
			t.Errorf("%s: want %s, got %+v", entries[i], wants[i], r.Diagnostics)
		}
	}
}

func TestALinkedPackageIsAnInput(t *testing.T) {
	files, dir, _ := fixture(t, "agree_linked_package.txtar")
	inputs := bundleAll(t, files, forPage, "src/main.ts")[0].Inputs
	for _, name := range []string{"node_modules/kit", "../kit/tsconfig.json"} {
		if !slices.Contains(inputs, filepath.Join(dir, name)) {
			t.Errorf("%s is not among %v", name, inputs)
		}
	}
}

func TestAWarningAboutTheTSConfigReachesEveryEntry(t *testing.T) {
	files, _, _ := fixture(t, "mistakes.txtar")
	for _, r := range bundleAll(t, files, forPage, "src/fine.ts", "src/fine.ts") {
		if len(r.Diagnostics) != 1 || r.Diagnostics[0].File != "tsconfig.json" {
			t.Errorf("got %+v", r.Diagnostics)
		}
	}
}
