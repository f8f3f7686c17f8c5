package toolchain

import (
	"slices"

	"github.com/alecthomas/kong"
)

// cli holds the flags that every command has.
type cli struct {
	Dir     string           `short:"C" name:"directory" default:"." type:"existingdir" predictor:"dir" placeholder:"DIR" help:"Run as if started in DIR."`
	Version kong.VersionFlag `help:"Print the version."`
}

// commands returns those that a command line needs. Describing them all to the parser would
// be a fifth of the start-up, so a line that plainly names one, or none, gets only that.
func commands(args []string) (options []kong.Option) {
	if len(args) > 2 && args[0] == "-C" {
		args = args[2:]
	} else if slices.Equal(args, []string{"--version"}) {
		return nil
	}
	for _, c := range []struct {
		name, alias string
		flags       interface{ Help() string }
		help        string
	}{
		{"init", "", new(newInitCommand()), "Set up a project in an empty folder or an existing theme."},
		{"generate", "g", new(generateCommand), "Add a section, block or component, or run a generator of your own."},
		{"build", "", new(buildCommand), "Compile src/ into the theme's sections, blocks and snippets."},
		{"check", "", new(checkCommand), "Find mistakes in any theme, whether or not it uses components."},
		{"dev", "", new(devCommand), "Build, and rebuild on every save."},
		{"lsp", "", new(lspCommand), "Start the language server, for errors, completion, navigation and renaming in your editor."},
		{"import", "", new(importCommand), "Turn a theme's hand-written sections, blocks and snippets into components."},
		{"move", "", new(moveCommand), "Move or rename a component, and update every reference to it."},
		{"list", "", new(listCommand), "Show the components, and which layer each of their files comes from."},
		{"config", "", new(configCommand), "Show the settings, and where each comes from."},
		{"types", "", new(typesCommand), "Write the TypeScript declarations for schemas and the config."},
		{"completion", "", new(completionCommand), "Print a shell completion script."},
	} {
		option := kong.DynamicCommand(c.name, c.help, "", c.flags, `aliases:"`+c.alias+`"`)
		if len(args) > 0 && args[0] == c.name {
			return []kong.Option{option}
		}
		options = append(options, option)
	}
	return options
}
