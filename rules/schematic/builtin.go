package schematic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/smelt/smelt/internal/js/npm"
	"github.com/smelt/smelt/internal/sys/cmdline"
	"github.com/smelt/smelt/tree"
)

// The built-in kinds of task. All but the first have Angular's names and options.
const (
	commandKind   = "command"
	installKind   = "node-package"
	gitKind       = "repo-init"
	schematicKind = "run-schematic"
)

// Command is a task that runs a program in the project's folder. No shell reads
// the arguments. Programs that npm installed there are found first.
func Command(program string, args ...string) Task {
	return Task{Kind: commandKind, Options: Options{"command": program, "args": args}}
}

// InstallPackages is a task that installs what package.json lists, with the
// package manager whose lock file is there, or else npm. Install scripts do not run.
func InstallPackages() Task { return Task{Kind: installKind} }

// GitInit is a task that makes the project a git repository, unless it is in one.
func GitInit() Task { return Task{Kind: gitKind} }

// RunSchematic is a task that runs a schematic on the committed files.
func RunSchematic(call Call) Task {
	return Task{Kind: schematicKind, Options: Options{"collection": call.Collection, "name": call.Name, "options": call.Options}}
}

// A builtinTask is the decoded options of a built-in kind.
type builtinTask interface {
	fmt.Stringer
	check() error
	run(ctx context.Context, c *Context, dir string) error
}

func builtin(t Task) (builtinTask, bool) {
	b, ok := map[string]builtinTask{commandKind: &commandTask{}, installKind: &installTask{}, gitKind: &gitTask{}, schematicKind: &schematicTask{}}[t.Kind]
	if ok {
		_ = t.Options.Decode(b) // the plan reports what does not fit
	}
	return b, ok
}

// A place is the folder of the project in which a program runs.
type place struct{ WorkingDirectory string }

func (p place) check() error {
	_, err := tree.Clean(p.WorkingDirectory)
	return err
}

// describe adds the folder to what a task says of itself.
func (p place) describe(what string) string {
	if inside, err := tree.Clean(p.WorkingDirectory); err == nil && inside != "." {
		return what + " (in " + inside + ")"
	}
	return what
}

func (p place) in(dir string) string {
	inside, _ := tree.Clean(p.WorkingDirectory)
	return filepath.Join(dir, inside)
}

func (p place) command(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, npm.Program(p.in(dir), args[0]), args[1:]...)
	cmd.Dir, cmd.WaitDelay = p.in(dir), time.Second
	if dir == "" {
		cmd.Err = errors.New("the project is not on disk")
	}
	cmdline.Protect(cmd)
	return cmd
}

func (p place) exec(ctx context.Context, c *Context, dir string, args ...string) error {
	cmd := p.command(ctx, dir, args...)
	cmd.Stdout, cmd.Stderr = c.engine.Output, c.engine.Output
	if err := cmd.Run(); !errors.Is(err, exec.ErrWaitDelay) { // a child that it left running is no failure
		return err
	}
	return nil
}

type commandTask struct {
	place
	Command string
	Args    []string
}

func (t *commandTask) String() string {
	words := append([]string{t.Command}, t.Args...)
	for i, word := range words {
		if quoted := strconv.Quote(word); word == "" || strings.Contains(word, " ") || quoted != `"`+word+`"` {
			words[i] = quoted
		}
	}
	return t.describe(strings.Join(words, " "))
}

func (t *commandTask) check() error {
	if t.Command == "" {
		return errors.New("it names no command")
	}
	return t.place.check()
}

func (t *commandTask) run(ctx context.Context, c *Context, dir string) error {
	return t.exec(ctx, c, dir, append([]string{t.Command}, t.Args...)...)
}

type installTask struct {
	place
	PackageManager, PackageName string
	AllowScripts                bool
}

func (t *installTask) String() string {
	what := "install " + cmp.Or(t.PackageName, "packages")
	if t.AllowScripts {
		what += ", with install scripts"
	}
	return t.describe(what)
}

func (t *installTask) check() error {
	if !slices.Contains([]string{"", "npm", "cnpm", "pnpm", "yarn", "bun"}, t.PackageManager) {
		return fmt.Errorf("%q is not npm, cnpm, pnpm, yarn or bun", t.PackageManager)
	}
	if strings.HasPrefix(t.PackageName, "-") {
		return fmt.Errorf("%q is no package's name", t.PackageName)
	}
	return t.place.check()
}

func (t *installTask) run(ctx context.Context, c *Context, dir string) error {
	manager := t.PackageManager
	for _, lock := range [][2]string{{"package-lock.json", "npm"}, {"pnpm-lock.yaml", "pnpm"}, {"yarn.lock", "yarn"}, {"bun.lock", "bun"}, {"bun.lockb", "bun"}} {
		if manager == "" && isFile(filepath.Join(t.in(dir), lock[0])) {
			manager = lock[1]
		}
	}
	args := []string{cmp.Or(manager, "npm"), "install"}
	if t.PackageName != "" {
		args = []string{args[0], "add", t.PackageName}
	}
	cmd := func(more ...string) error { return t.exec(ctx, c, dir, append(args, more...)...) }
	switch {
	case t.AllowScripts:
		return cmd()
	case manager == "yarn" && isFile(filepath.Join(t.in(dir), ".yarnrc.yml")):
		return cmd("--mode=skip-build") // from Yarn 2 on
	}
	return cmd("--ignore-scripts")
}

type gitTask struct {
	place
	Commit                           bool
	Message, AuthorName, AuthorEmail string
}

func (t *gitTask) String() string {
	if t.Commit {
		return t.describe("git init, and commit")
	}
	return t.describe("git init")
}

func (t *gitTask) run(ctx context.Context, c *Context, dir string) error {
	if t.command(ctx, dir, "git", "rev-parse", "--git-dir").Run() == nil {
		c.Logger().Info("The folder is in a git repository already.")
		return nil
	}
	if err := t.exec(ctx, c, dir, "git", "init", "--quiet"); err != nil || !t.Commit {
		return err
	}
	if err := t.exec(ctx, c, dir, "git", "add", "."); err != nil {
		return err
	}
	args := []string{"git"}
	if t.AuthorName != "" && t.AuthorEmail != "" {
		args = append(args, "-c", "user.name="+t.AuthorName, "-c", "user.email="+t.AuthorEmail)
	}
	return t.exec(ctx, c, dir, append(args, "commit", "--quiet", "--message="+cmp.Or(t.Message, "Start the project"))...)
}

type schematicTask Call

func (t *schematicTask) String() string {
	return "generate " + strings.TrimPrefix(t.Collection+":"+t.Name, ":")
}

func (t *schematicTask) check() error {
	if t.Name == "" {
		return errors.New("it names no schematic")
	}
	return nil
}

func (t *schematicTask) run(ctx context.Context, c *Context, _ string) error {
	next := *c
	next.job = &job{engine: c.engine, resolver: c.resolver, source: c.source, sink: c.sink}
	report, err := next.commit(ctx, next.Rule(Call(*t)))
	c.report.Actions, c.report.Tasks = append(c.report.Actions, report.Actions...), append(c.report.Tasks, report.Tasks...)
	if errors.Is(err, tree.ErrFailed) && len(report.Diagnostics) > 0 {
		return &tree.DiagnosticError{Diagnostics: report.Diagnostics}
	}
	c.report.Diagnostics = append(c.report.Diagnostics, report.Diagnostics...)
	return err
}
