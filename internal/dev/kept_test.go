package dev

import (
	"os"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/dev/watch"
)

func TestAKeptNameIsFollowed(t *testing.T) {
	const name, pulled = "src/components/a/a.name", "snippets/two.liquid"
	b, at, _ := newProject(t, nil, map[string]string{"shop/src/components/b/b.liquid": "{% render '@/components/a' %}"})
	for _, step := range []struct {
		file, text string // no text deletes the file
		built      string // "" if the build fails
	}{
		{name, "one", "one"}, {name, "two", "two"}, {pulled, "flat", ""}, {pulled, "", "two"},
		{name, "built--components--b", ""}, {name, "three", "three"}, {name, "", "built--components--a"},
	} {
		file := at("shop/" + step.file)
		if put(t, file, step.text); step.text == "" {
			if err := os.Remove(file); err != nil {
				t.Fatal(err)
			}
		}
		build, _ := b.update(t.Context(), watch.Changes{Paths: []string{file}})
		if (build.Err != nil) != (step.built == "") {
			t.Fatalf("%+v: %v", step, build.Err)
		}
		files, _ := os.ReadDir(at("shop/snippets"))
		caller, _ := os.ReadFile(at("shop/snippets/built--components--b.liquid"))
		_, err := os.Stat(at("shop/snippets/" + step.built + ".liquid"))
		if step.built != "" && (len(files) != 2 || err != nil || !strings.Contains(string(caller), "'"+step.built+"'")) {
			t.Fatalf("%+v: built %v, and %s", step, files, caller)
		}
	}
}
