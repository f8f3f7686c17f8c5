// Package toolchain is the whole smelt command, for a program that adds to it. With no
// options it is smelt itself.
package toolchain

import (
	"context"
	"io"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/sys/heap"
	"github.com/smelt/smelt/rules/theme"
)

type cli struct {
	Dir     string           `short:"C" name:"directory" default:"." type:"existingdir" predictor:"dir" placeholder:"DIR" help:"Run as if started in DIR."`
	Version kong.VersionFlag `help:"Print the version."`

	Init       initCommand       `cmd:"" help:"Set up a project in an empty folder or an existing theme."`
	Generate   generateCommand   `cmd:"" aliases:"g" help:"Add a section, block or component, or run a generator of your own."`
	Build      buildCommand      `cmd:"" help:"Compile src/ into the theme's sections, blocks and snippets."`
	Check      checkCommand      `cmd:"" help:"Find mistakes in any theme, whether or not it uses components."`
	Dev        devCommand        `cmd:"" help:"Build, and rebuild on every save."`
	LSP        lspCommand        `cmd:"" name:"lsp" help:"Start the language server, for errors, completion, navigation and renaming in your editor."`
	Import     importCommand     `cmd:"" help:"Turn a theme's hand-written sections, blocks and snippets into components."`
	Move       moveCommand       `cmd:"" help:"Move or rename a component, and update every reference to it."`
	List       listCommand       `cmd:"" help:"Show the components, and which layer each of their files comes from."`
	Config     configCommand     `cmd:"" help:"Show the settings, and where each comes from."`
	Types      typesCommand      `cmd:"" help:"Write the TypeScript declarations for schemas and the config."`
	Completion completionCommand `cmd:"" help:"Print a shell completion script."`
}

const description = `Smelt builds a Shopify theme from components.

Examples:
  smelt check                  find the mistakes in any theme
  smelt init                   start a project here
  smelt generate section hero  add a section
  smelt build --dry-run        show what a build would change
  smelt -C my-theme build      build the theme in another folder`

// Main runs the command on the process's arguments, and exits. The options come after the
// project's own in build, dev, check and lsp; see [theme.Before], [theme.After] and
// [theme.WithCheck]. It tunes the garbage collector, unless GOGC or GOMEMLIMIT is set.
func Main(options ...theme.Option) {
	console.Main(func(ctx context.Context, args []string, stdout, stderr io.Writer) int {
		return run(ctx, args, stdout, stderr, options, heap.Pace.Keep)
	})
}

// Run is [Main] for given arguments. It returns the exit code: 0, 1 for a failure, or 2 for
// a wrong command line. It leaves the garbage collector as it is.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, options ...theme.Option) int {
	return run(ctx, args, stdout, stderr, options, func(heap.Pace) {})
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer, options []theme.Option, keep func(heap.Pace)) int {
	s, commands := &session{ctx: ctx, options: options, Console: console.Console{Stdout: stdout, Stderr: stderr}}, cli{Init: newInitCommand()}
	parser := kong.Must(&commands, append(s.Options("smelt", description), kong.Vars{"version": "smelt " + version()})...)
	return s.Run(parser, func() error {
		if answerShell(ctx, parser); len(args) == 0 {
			if parsed, err := kong.Trace(parser, nil); err == nil {
				parser.Stdout = stderr
				_ = parsed.PrintUsage(false)
			}
			parser.Exit(console.ExitUsage)
		} else if args[0] == "help" {
			args = slices.Concat(args[1:], []string{"--help"})
		}
		parsed, err := parser.Parse(args)
		if err != nil {
			return err
		}
		if s.dir = commands.Dir; parsed.Command() == "lsp" {
			keep(heap.Small)
		} else {
			keep(heap.Fast)
		}
		return parsed.Run(s, &commands)
	})
}
