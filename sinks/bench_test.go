package sinks_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// BenchmarkCommit overwrites every file of one folder, and reports the time per
// file, which must hardly grow with their number.
func BenchmarkCommit(b *testing.B) {
	for _, size := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			dir, round := b.TempDir(), 0
			next := func() *tree.Tree {
				round++
				tr := tree.New(treetest.Disk(dir))
				for i := range size {
					must(b, tr.Write(fmt.Sprint("d/", i), fmt.Sprintln(i, round)))
				}
				return tr
			}
			sink := sinks.NewFileSystemSink(dir)
			must(b, sink.Commit(b.Context(), next()))
			for b.Loop() {
				must(b, sink.Commit(b.Context(), next()))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size), "ns/file")
		})
	}
}

// BenchmarkDiff changes every other line of one file.
func BenchmarkDiff(b *testing.B) {
	for _, lines := range []int{1000, 100_000} {
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			var old, now strings.Builder
			for i := range lines {
				fmt.Fprintln(&old, i)
				fmt.Fprintln(&now, i*(i%2))
			}
			tr := tree.New(model{"f": old.String()}.Fill(b, treetest.Disk(b.TempDir())))
			must(b, tr.Write("f", now.String()))
			for b.Loop() {
				must(b, sinks.NewDryRunSink(io.Discard).Commit(b.Context(), tr))
			}
		})
	}
}
