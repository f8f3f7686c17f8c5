package baseline_test

import (
	"testing"
	"testing/fstest"

	"github.com/smelt/smelt/internal/theme/baseline"
)

func TestFSIsALayerWithTheButton(t *testing.T) {
	const button = "src/components/button/button"
	if err := fstest.TestFS(baseline.FS(), button+".liquid", button+".css", button+".ts"); err != nil {
		t.Fatal(err)
	}
}
