package output

import (
	"slices"
	"testing"

	"github.com/smelt/smelt/tree"
)

func TestACommitKnowsWhatAThemeFileNames(t *testing.T) {
	needs := (&Sink{ThemeDir: "theme"}).disk(tree.New(nil)).Watched.Needs
	if needs == nil || !slices.Equal(needs(tree.Entry{Path: "theme/sections/a.liquid", Content: "{% render 'b' %}"}), []string{"theme/snippets/b.liquid"}) {
		t.Error("the snippet would not be written first")
	}
}
