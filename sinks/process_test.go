package sinks_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

func TestMain(m *testing.M) {
	if len(os.Args) == 4 && os.Args[1] == "sign" {
		os.Exit(sign(os.Args[2], os.Args[3]))
	}
	treetest.Main(m)
}

// signed is a folder in which every file holds the same word.
func signed(word string) model {
	m := model{}
	for i := range 300 {
		m[fmt.Sprintf("d/%03d", i)] = word
	}
	return m
}

const exitConflict = 3

// sign is the child process. It reads dir, says so, and commits once its input
// is closed.
func sign(dir, word string) (exit int) {
	tr := tree.New(treetest.Disk(dir))
	var err error
	for name := range signed("") {
		err = errors.Join(err, tr.Write(name, word))
	}
	fmt.Println()
	_, _ = os.Stdin.Read(make([]byte, 1))
	switch err = errors.Join(err, sinks.NewFileSystemSink(dir).Commit(context.Background(), tr)); {
	case errors.Is(err, tree.ErrChanged):
		return exitConflict
	case err != nil:
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

// signer returns a child that has read dir, and the function that lets it go on.
func signer(t *testing.T, dir, word string) (child *exec.Cmd, commit func() error) {
	child = exec.CommandContext(t.Context(), os.Args[0], "sign", dir, word)
	child.Stderr = os.Stderr
	in, inErr := child.StdinPipe()
	out, outErr := child.StdoutPipe()
	must(t, errors.Join(inErr, outErr, child.Start()))
	_, err := out.Read(make([]byte, 1))
	must(t, err)
	return child, in.Close
}

func TestOfTwoProcessesOneWins(t *testing.T) {
	dir := t.TempDir()
	signed("old").Fill(t, treetest.Disk(dir))
	first, commitFirst := signer(t, dir, "first")
	second, commitSecond := signer(t, dir, "second")
	must(t, errors.Join(commitFirst(), commitSecond()))
	err := errors.Join(first.Wait(), second.Wait())
	winner := map[[2]int]string{{0, exitConflict}: "first", {exitConflict, 0}: "second"}
	signed(winner[[2]int{first.ProcessState.ExitCode(), second.ProcessState.ExitCode()}]).Expect(t, os.DirFS(dir), err)
}

func TestAKilledProcessIsRecovered(t *testing.T) {
	// The kill may come too late, so try until one lands inside the commit.
	for range 100 {
		dir := t.TempDir()
		signed("old").Fill(t, treetest.Disk(dir))
		child, commit := signer(t, dir, "new")
		must(t, commit())
		exited := make(chan struct{}, 1)
		go func() { _ = child.Wait(); exited <- struct{}{} }()
		for first := []byte(nil); string(first) != "new" && len(exited) == 0; {
			first, _ = os.ReadFile(filepath.Join(dir, "d/000"))
		}
		_ = child.Process.Kill()
		<-exited

		left := treetest.Read(t, os.DirFS(dir))
		for name := range with(left, signed("")) {
			if left[name] != "old" && left[name] != "new" {
				t.Fatalf("%s holds %q", name, left[name])
			}
		}
		_, finished := os.Stat(filepath.Join(dir, ".smelt/commit/journal"))
		must(t, sinks.NewFileSystemSink(dir).Recover(t.Context()))
		if finished == nil {
			signed("old").Expect(t, os.DirFS(dir))
			return
		}
		signed("new").Expect(t, os.DirFS(dir))
	}
	t.Skip("every commit finished before the kill")
}
