package sinks_test

import (
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

func TestWhatIsNeededComesFirstAndGoesLast(t *testing.T) {
	fsys := model{"a": "", "d/old-leaf": "", "d/old-user": "d/old-leaf"}.Fill(t, afero.NewMemMapFs())
	tr := tree.New(fsys)
	must(t, errors.Join(tr.Write("a", "c b"), tr.Write("b", "z unchanged"), tr.Write("c", "b c"), tr.Write("z", ""), tr.Delete("d")))
	var mu sync.Mutex
	var calls []string
	sink := sinks.NewAferoSink(hooked{fsys, func(op, name string) error {
		mu.Lock()
		defer mu.Unlock()
		if (op == "rename" || op == "remove") && !strings.HasPrefix(name, tree.ScratchDir) {
			calls = append(calls, name)
		}
		return nil
	}})
	sink.Watched = &sinks.Watched{KeepFolders: []string{"d"}, Needs: func(e tree.Entry) []string { return strings.Fields(e.Content) }}
	must(t, sink.Commit(t.Context(), tr))
	if got, want := strings.Join(calls, " "), "z b c a d/old-user d/old-leaf"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFilesThatNeedEachOther(t *testing.T) {
	fsys, want := afero.NewMemMapFs(), model{"a": "b", "b": "c", "c": "a"}
	tr := tree.New(fsys)
	for name, content := range want {
		must(t, tr.Write(name, content))
	}
	sink := sinks.NewAferoSink(fsys)
	sink.Watched = &sinks.Watched{Needs: func(e tree.Entry) []string { return []string{e.Content} }}
	must(t, sink.Commit(t.Context(), tr))
	want.Expect(t, afero.NewIOFS(fsys))
}
