package theme_test

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func TestPluginsRunSideBySide(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	files := treetest.Model{}
	for _, base := range []string{"src/components/a/a", "src/components/b/b"} {
		files[base+".liquid"], files[base+".ts"], files[base+".x"] = "", "alert(1)", ""
	}
	meet := make(chan struct{})
	plugin := theme.Plugin{Extension: "x", Stylesheet: true, Run: func(context.Context, string, string) (string, error) {
		select {
		case meet <- struct{}{}:
		case <-meet:
		case <-time.After(time.Minute):
			return "", errors.New("no other call came")
		}
		return "a { top: 0 }", nil
	}}
	built, err := theme.InlineAssets(theme.WithPlugin(plugin))(t.Context(), tree.New(files.Fill(t, afero.NewMemMapFs())))
	if treetest.Must(t, err); len(built.Diagnostics()) > 0 || len(built.Actions()) != 2 {
		t.Errorf("%v\n%v", built.Diagnostics(), built.Actions())
	}
}

func TestSharingBundlesAScriptAloneOnlyWhenItChanges(t *testing.T) {
	files := treetest.Model{"layout/theme.liquid": "{% render 'built--shared' %}"}
	for _, base := range []string{"src/components/a/a", "src/components/b/b"} {
		files[base+".liquid"], files[base+".ts"] = "", "import './own.x'"
		files[path.Dir(base)+"/own.x"] = "alert('" + path.Base(base) + "')"
	}
	var runs atomic.Int32
	plugin := theme.Plugin{Extension: "x", Run: func(_ context.Context, _, content string) (string, error) {
		runs.Add(1)
		return content, nil
	}}
	build := theme.InlineAssets(theme.WithSharedScripts(), theme.WithPlugin(plugin))
	built, err := build(t.Context(), tree.New(files.Fill(t, afero.NewMemMapFs())))
	treetest.Must(t, err)
	treetest.Must(t, built.Write("src/components/a/own.x", "alert('changed')"))
	built, err = build(t.Context(), built)
	treetest.Must(t, err)
	for name, want := range map[string]string{"a": `alert("changed")`, "b": `alert("b")`} {
		if got, _ := built.Read("snippets/built--components--" + name + ".liquid"); !strings.Contains(got, want) {
			t.Errorf("%s is built as:\n%s", name, got)
		}
	}
	// Both alone and both together, and then one alone and both together.
	if got := runs.Load(); got != 2+2+1+2 {
		t.Errorf("the plugin ran %d times", got)
	}
}

// unreadable refuses to open one file.
type unreadable struct {
	afero.Fs
	name string
}

func (u unreadable) Open(name string) (afero.File, error) {
	if name == u.name {
		return nil, fs.ErrPermission
	}
	return u.Fs.Open(name)
}

func TestAnAssetThatCannotBeReadStopsTheRule(t *testing.T) {
	files := treetest.Model{"src/components/a/a.liquid": "", "src/components/a/a.css": "", "src/components/b/b.liquid": "", "src/components/b/b.ts": ""}
	for _, name := range []string{"src/components/a/a.css", "src/components/b/b.ts"} {
		if _, err := theme.InlineAssets()(t.Context(), tree.New(unreadable{files.Fill(t, afero.NewMemMapFs()), name})); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
