package theme_test

import (
	"context"
	"errors"
	"runtime"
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
