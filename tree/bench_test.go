package tree_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/smelt/smelt/tree"
)

// BenchmarkTree reports the time per file, which must hardly grow with their
// number. All files are in one folder, the worst case for listing.
func BenchmarkTree(b *testing.B) {
	each := func(do func(t *tree.Tree, name string) error) func(*tree.Tree, []string) error {
		return func(t *tree.Tree, names []string) (err error) {
			for i := 0; i < len(names) && err == nil; i++ {
				err = do(t, names[i])
			}
			return err
		}
	}
	for _, c := range []struct {
		name string
		run  func(t *tree.Tree, names []string) error
	}{
		{"create", each(func(t *tree.Tree, name string) error { return t.Create("new/"+name, "") })},
		{"delete", each((*tree.Tree).Delete)},
		{"hide", each((*tree.Tree).Hide)},
		{"rename", each(func(t *tree.Tree, name string) error { return t.Rename(name, name+"2") })},
		{"branch-and-merge", each(func(t *tree.Tree, name string) error {
			branch := t.Branch()
			return errors.Join(branch.Overwrite(name, ""), t.Merge(branch))
		})},
		{"move-folder", func(t *tree.Tree, _ []string) error { return t.Rename("d", "e") }},
		{"glob", func(t *tree.Tree, _ []string) error { _, err := t.Glob("**/*.txt"); return err }},
	} {
		for _, size := range []int{1000, 100_000} {
			b.Run(fmt.Sprint(c.name, "/", size), func(b *testing.B) {
				names := make([]string, size)
				for i := range names {
					names[i] = fmt.Sprintf("d/%06d.txt", i)
				}
				base := disk(names...)
				for b.Loop() {
					t := tree.New(base)
					must(b, c.run(t, names))
					t.Actions()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size), "ns/file")
			})
		}
	}
}
