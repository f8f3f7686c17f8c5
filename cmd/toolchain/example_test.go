package toolchain

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

func TestExampleIsCurrent(t *testing.T) {
	if code, diff, stderr := smelt(t, "-C", "../../example", "build", "--check", "--dry-run"); code != console.ExitOK {
		t.Fatalf("run `go run ./cmd/smelt -C example build`:\n%s%s", diff, stderr)
	}
}

func TestExampleTypesAreCurrent(t *testing.T) {
	if code, diff, stderr := smelt(t, "-C", "../../example", "types", "--dry-run"); code != console.ExitOK || diff != "" {
		t.Fatalf("run `go run ./cmd/smelt -C example types`:\n%s%s", diff, stderr)
	}
}

func TestTheManualsProgramsAreShort(t *testing.T) {
	lines := func(name string) int { return strings.Count(readFile(t, "../../example/"+name), "\n") }
	if licence, chain := lines("licence/main.go")+lines("licence/main_test.go"), lines("chain/main.go"); licence >= 40 || chain >= 25 {
		t.Errorf("the licence tool has %d lines with its test, and the chain %d", licence, chain)
	}
}

const outsideProgram = `package main

import (
	"context"
	"log"
	"os"

	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

func main() {
	ctx := context.Background()
	project, err := theme.Open(ctx, theme.Flags{Dir: os.Args[1]})
	if err == nil {
		_, err = tree.Run(ctx, project.Source(), theme.Build(project.Options()...), sinks.NewFileSystemSink(project.Root))
	}
	if err != nil {
		log.Fatal(err)
	}
}
`

func TestAnotherModuleBuildsTheSameBytes(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	root, err := filepath.Abs("../..")
	must(err)
	module, copied := t.TempDir(), t.TempDir()
	mod, err := os.ReadFile(filepath.Join(root, "go.mod"))
	must(err)
	sums, err := os.ReadFile(filepath.Join(root, "go.sum"))
	must(err)
	const name = "github.com/smelt/smelt"
	for file, content := range map[string]string{
		"go.mod":  strings.Replace(string(mod), name, "outside", 1) + "\nrequire " + name + " v0.0.0\nreplace " + name + ` => "` + filepath.ToSlash(root) + "\"\n",
		"go.sum":  string(sums),
		"main.go": outsideProgram,
	} {
		must(os.WriteFile(filepath.Join(module, file), []byte(content), 0o644))
	}
	for _, program := range []string{"licence", "chain"} {
		must(os.CopyFS(filepath.Join(module, program), os.DirFS(filepath.Join(root, "example", program))))
	}
	must(os.CopyFS(copied, os.DirFS(filepath.Join(root, "example"))))
	built, err := filepath.Glob(filepath.Join(copied, "*", "*built--*"))
	if err != nil || len(built) == 0 {
		t.Fatalf("the example has no built files: %v", err)
	}
	for _, file := range built {
		must(os.Remove(file))
	}

	for _, step := range []struct {
		args []string
		says string
	}{
		{[]string{"test", "./licence"}, "ok"},
		{[]string{"run", "./chain", "-C", copied, "build", "--dry-run"}, "<!-- end of sections/built--sections--hero.liquid -->"},
		{[]string{"run", ".", copied}, ""},
	} {
		cmd := exec.Command("go", step.args...)
		cmd.Dir = module
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), step.says) {
			t.Fatalf("go %v: %v\n%s", step.args, err, out)
		}
	}
	if code, diff, stderr := smelt(t, "-C", copied, "build", "--check", "--dry-run"); code != console.ExitOK {
		t.Fatalf("the command builds something else:\n%s%s", diff, stderr)
	}
}
