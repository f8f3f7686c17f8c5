package theme_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func TestRefusedSources(t *testing.T) {
	conflict := strings.Join([]string{"", "<<<<<<< ours", "a{}", "=======", "b{}", ">>>>>>> theirs", ""}, "\r\n")
	deep := strings.Repeat("[", 3000) + strings.Repeat("]", 3000)
	const marks, nested = ":2:1: error: this line marks a merge conflict", ":1:2001: error: the file is nested too deeply"
	for _, c := range []struct{ name, text, importer, specifier, want string }{
		{source + ".liquid", conflict + "{{", "", "", marks},
		{source + ".css", conflict, "", "", marks},
		{"src/b.css", conflict, ".ts", "@/b.css", marks},
		{"node_modules/p/b.css", conflict, ".ts", "p/b.css", marks},
		{source + ".css", deep, "", "", nested},
		{source + ".ts", deep, "", "", nested},
		{source + ".schema.ts", deep, "", "", nested},
		{"src/b.json", deep, ".schema.ts", "@/b.json", nested},
		{"node_modules/p/index.js", deep, ".ts", "p", nested},
		{source + ".schema.ts", "let s = 'x';\nfor (let i = 0; i < 27; i++) s += s;\nexport const schema = {};", "", "", ":2:30: error: a string has grown past 67108864 characters"},
	} {
		dir, files := t.TempDir(), map[string]string{source + ".liquid": "", c.name: c.text}
		if c.importer != "" {
			files[source+c.importer] = "import '" + c.specifier + "'; export const schema = {};"
		}
		for name, text := range files {
			name = filepath.Join(dir, name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
				t.Fatal(err)
			}
		}
		project, err := sources.Dir(dir)(t.Context())
		if err == nil {
			project, err = theme.Build(theme.WithDisk())(t.Context(), project)
		}
		if err != nil {
			t.Fatal(err)
		}
		if said := project.Diagnostics(); len(said) != 1 || said[0].String() != c.name+c.want {
			t.Errorf("got %v, want %s", said, c.name+c.want)
		}
	}
}

func TestValidatingRemembersWhatABuiltFileNames(t *testing.T) {
	built := ruletest.Run(t, theme.Build(), ruletest.Tree(map[string]string{
		"src/components/a/a.liquid": "{% render '@/components/b' %}{% render 'c' %}", "src/components/b/b.liquid": "", "snippets/c.liquid": "",
	})).Tree
	if got := model.Needs(built, ".", tree.Entry{Path: "snippets/built--components--a.liquid"}); !slices.Equal(got, []string{"snippets/built--components--b.liquid", "snippets/c.liquid"}) {
		t.Error(got)
	}
	edited := tree.Entry{Path: "snippets/built--components--a.liquid", Content: "{% render 'd' %}"}
	if err := built.Put(edited); err != nil {
		t.Fatal(err)
	} else if got := model.Needs(built, ".", edited); !slices.Equal(got, []string{"snippets/d.liquid"}) {
		t.Errorf("after an edit: %q", got)
	}
}
