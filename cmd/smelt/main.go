// Smelt builds a Shopify theme from components. Run `smelt --help`.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/smelt/smelt/internal/diag"
	_ "github.com/smelt/smelt/internal/sys/heap" // tunes the collector
	"github.com/smelt/smelt/internal/sys/terminal"
	"github.com/smelt/smelt/tree"
)

// The exit codes.
const (
	exitOK     = 0
	exitFailed = 1
	exitUsage  = 2
)

type cli struct {
	Dir     string           `short:"C" name:"directory" default:"." type:"existingdir" predictor:"dir" placeholder:"DIR" help:"Run as if started in DIR."`
	Version kong.VersionFlag `help:"Print the version."`

	Init       initCommand       `cmd:"" help:"Set up a project: in an empty folder, or in a theme that you have."`
	Generate   generateCommand   `cmd:"" aliases:"g" help:"Add a section, block or component, or run a generator of your own."`
	Build      buildCommand      `cmd:"" help:"Compile src/ into the theme's sections, blocks and snippets."`
	Check      checkCommand      `cmd:"" help:"Find the mistakes in a theme, with components or without."`
	Dev        devCommand        `cmd:"" help:"Build, and rebuild on every save."`
	LSP        lspCommand        `cmd:"" name:"lsp" help:"Serve an editor: errors, completion, navigation and renaming while you type."`
	Import     importCommand     `cmd:"" help:"Turn a theme's hand-written sections, blocks and snippets into components."`
	Move       moveCommand       `cmd:"" help:"Move or rename a component, and all that names it."`
	List       listCommand       `cmd:"" help:"Show the components, and which layer each of their files comes from."`
	Config     configCommand     `cmd:"" help:"Show the settings, and where each comes from."`
	Types      typesCommand      `cmd:"" help:"Write the TypeScript declarations for schemas and the config."`
	Completion completionCommand `cmd:"" help:"Print the code with which a shell completes smelt's commands."`
}

const description = `Smelt builds a Shopify theme from components.

Examples:
  smelt check                  find the mistakes in any theme
  smelt init                   start a project here
  smelt generate section hero  add a section
  smelt build --dry-run        show what a build would change
  smelt -C my-theme build      build the theme in another folder`

// errReported ends a command that has already said what went wrong.
var errReported = errors.New("failed")

// A usageError is a wrong command line.
type usageError struct {
	// command is the one whose help says more, such as "generate section".
	command  string
	problems []string
}

func (e usageError) Error() string { return strings.Join(e.problems, "; ") }

func (e usageError) print(w io.Writer) (code int) {
	for _, problem := range e.problems {
		fmt.Fprintf(w, "%s %s\n", terminal.PainterFor(w).Paint(terminal.Red, "error:"), diag.Printable(problem))
	}
	fmt.Fprintf(w, "  Run `smelt %s--help` for the usage.\n", diag.Printable(strings.TrimLeft(e.command+" ", " ")))
	return exitUsage
}

// An exit carries kong's wish to end the process, after --help or --version.
type exit int

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (code int) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case exit:
			code = int(cause)
		default:
			panic(cause)
		}
	}()
	commands := cli{Init: newInitCommand()}
	parser := kong.Must(&commands, kong.Name("smelt"), kong.Description(description), kong.Vars{"version": "smelt " + version()},
		kong.Writers(stdout, stderr), kong.Exit(func(code int) { panic(exit(code)) }), kong.ConfigureHelp(kong.HelpOptions{Compact: true}))
	answerShell(ctx, parser)
	if len(args) == 0 {
		if parsed, err := kong.Trace(parser, nil); err == nil {
			parser.Stdout = stderr
			_ = parsed.PrintUsage(false)
		}
		return exitUsage
	}
	if args[0] == "help" {
		args = slices.Concat(args[1:], []string{"--help"})
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		wrong := usageError{problems: []string{err.Error()}}
		if failed, ok := errors.AsType[*kong.ParseError](err); ok && failed.Context != nil && failed.Context.Selected() != nil {
			wrong.command = failed.Context.Selected().Name
		}
		return wrong.print(stderr)
	}

	s := &session{ctx: ctx, dir: commands.Dir, stdout: stdout, stderr: stderr}
	err = parsed.Run(s, &commands)
	switch wrong, misused := errors.AsType[usageError](err); {
	case err == nil:
		return exitOK
	case misused:
		return wrong.print(stderr)
	case !errors.Is(err, errReported):
		_ = s.finish(outputFlags{}, newResult(tree.Report{}, err), "") // which fails, as err did
	}
	return exitFailed
}
