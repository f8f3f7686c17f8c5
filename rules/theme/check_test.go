package theme_test

import (
	"context"
	"fmt"
	"io/fs"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func ExampleCheck() {
	t, err := theme.Check()(context.Background(), inMemory(map[string]string{
		"sections/hero.liquid": "<h2>Hello</h2>\n{% render 'price' %}\n",
	}))
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range t.Diagnostics() {
		fmt.Println(d.File, d.Line, d.Severity, d.Code)
	}
	// Output: sections/hero.liquid 2 error missing-file
}

// lockedFS refuses to open the files that have "locked" in their names.
type lockedFS struct{ afero.Fs }

func (l lockedFS) Open(name string) (afero.File, error) { return l.OpenFile(name, os.O_RDONLY, 0) }

func (l lockedFS) OpenFile(name string, flag int, mode fs.FileMode) (afero.File, error) {
	if strings.Contains(name, "locked.") {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrPermission}
	}
	return l.Fs.OpenFile(name, flag, mode)
}

func TestCheckSelectsFilesAndGoesOnPastLockedOnes(t *testing.T) {
	const gone = "{% render 'gone' %}"
	files := treetest.Model{
		"sections/a.liquid": gone, "sections/locked.liquid": "", "src/sections/b/b.liquid": gone, "src/sections/b/b.css": "a {",
		"src/sections/locked/locked.liquid": "",
	}
	const own, component = "sections/a.liquid missing-file, ", "src/sections/b/b.css unclosed-css, src/sections/b/b.liquid missing-file, "
	for want, option := range map[string]theme.Option{
		own + "sections/locked.liquid io, " + component + "src/sections/locked/locked.liquid io, ": theme.WithThemeDir("."),
		own:       theme.Only(func(name string) bool { return name == "sections/a.liquid" }),
		component: theme.WithTargets(".", "@/sections/b"),
	} {
		result, err := theme.Check(option)(t.Context(), tree.New(lockedFS{files.Fill(t, afero.NewMemMapFs())}))
		treetest.Must(t, err)
		got := ""
		for _, d := range result.Diagnostics() {
			got += d.File + " " + d.Code + ", "
		}
		if got != want || len(result.Actions()) > 0 {
			t.Errorf("got  %s%v\nwant %s", got, result.Actions(), want)
		}
	}
}
