//go:build e2e

package toolchain

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The programs in these tests start `smelt`, which TestMain puts on the PATH.

func TestTheCLIsWatcherSeesEverySave(t *testing.T) {
	driver, _ := filepath.Abs("../../.ci/node/watcher.ts")
	for _, scenario := range []string{"saves", "absent", "emptied"} {
		t.Run(scenario, func(t *testing.T) {
			empty := filepath.Join(workshop(t), "../empty")
			if err := os.Mkdir(empty, 0o777); err != nil {
				t.Fatal(err)
			}
			if out := node(t, empty, driver, scenario); !strings.Contains(out, "all seen") {
				t.Error(out)
			}
		})
	}
}

func TestAPageOutlivesARestartOfTheCLI(t *testing.T) {
	useChromium(t)
	driver, _ := filepath.Abs("../../.ci/node/restart.ts")
	if out := node(t, workshop(t), driver); !strings.Contains(out, "reconnected") {
		t.Error(out)
	}
}
