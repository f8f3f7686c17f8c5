package dev

import (
	"os"
	"testing"

	"github.com/smelt/smelt/internal/dev/watch"
)

func TestALinkThatIsPointedElsewhereIsFollowed(t *testing.T) {
	b, at, watched := newProject(t, nil, map[string]string{"one/index.js": "alert(1)", "two/index.js": "alert(2)", "shop/node_modules/@kit/other": ""})
	link, script := at("shop/node_modules/@kit/ui"), at("shop/src/components/a/a.ts")
	put(t, script, "import '@kit/ui'")
	for _, step := range [][2]string{{"one", script}, {"two", link}} {
		_ = os.Remove(link)
		if err := os.Symlink(at(step[0]), link); err != nil {
			t.Skip(err)
		}
		if build, _ := b.update(t.Context(), watch.Changes{Paths: step[1:]}); build.Err != nil || len(build.Report.Actions) != 1 || !watched[at("shop/node_modules/@kit")] {
			t.Errorf("%s: %v, %v; watched: %v", step[0], build.Report.Actions, build.Err, watched)
		}
	}
}
