package toolchain

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

// benchmarkDryRun runs a command on themes of two sizes. The time should grow as the size does.
func benchmarkDryRun(b *testing.B, size int, files func(i, size int) map[string]string, args ...string) {
	for _, size := range []int{size / 4, size} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			dir := b.TempDir()
			for i := range size {
				for name, content := range files(i, size) {
					name = filepath.Join(dir, name)
					if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
						b.Fatal(err)
					} else if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
						b.Fatal(err)
					}
				}
			}
			for b.Loop() {
				if code, _, stderr := smelt(b, slices.Concat([]string{"-C", dir}, args, []string{"--dry-run", "--json"})...); code != console.ExitOK {
					b.Fatal(stderr)
				}
			}
		})
	}
}

func BenchmarkMove(b *testing.B) {
	benchmarkDryRun(b, 2000, func(i, size int) map[string]string {
		stem := fmt.Sprintf("src/components/old/c%d/c%[1]d", i)
		return map[string]string{
			stem + ".liquid":                      fmt.Sprintf("{%% render '@/components/old/c%d' %%}{%% render 'gone%d' %%}", (i+1)%size, i%3),
			stem + ".css":                         "a { top: 0 }",
			fmt.Sprintf("snippets/s%d.liquid", i): fmt.Sprintf("{%% render 'built--components--old--c%d' %%}", i),
		}
	}, "move", "components/old", "components/new")
}

func BenchmarkImportOfComputedIncludes(b *testing.B) {
	benchmarkDryRun(b, 400, func(i, _ int) map[string]string {
		return map[string]string{
			fmt.Sprintf("snippets/s%d.liquid", i):     fmt.Sprintf("{%% assign name = 'icon-%d' | append: ending %%}{%% include name %%}{%% include other %%}{%% include 'icon-%[1]d', ending: '' %%}", i),
			fmt.Sprintf("snippets/icon-%d.liquid", i): strings.Repeat("<svg/>", 10),
		}
	}, "import")
}

func BenchmarkMoveOfStaticSections(b *testing.B) {
	benchmarkDryRun(b, 2000, func(i, _ int) map[string]string {
		return map[string]string{
			fmt.Sprintf("src/sections/old/s%d/s%[1]d.liquid", i): `<p id="Part-{{ section.id }}">`,
			fmt.Sprintf("templates/t%d.liquid", i):               fmt.Sprintf("{%% section 'built--sections--old--s%d' %%}", i),
		}
	}, "move", "sections/old", "sections/new")
}
