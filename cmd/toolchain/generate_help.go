package toolchain

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/scaffold"
	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/rules/template"
)

func (c *generateCommand) list(s *session, engine *schematic.Engine, fail func(error) error) error {
	collection := scaffold.CollectionName
	if len(c.Args) > 0 {
		collection = strings.TrimSuffix(c.Args[0], ":")
	}
	all, err := engine.List(s.ctx, collection)
	if err != nil {
		return fail(err)
	}
	type generator struct {
		Name        string `json:"name"`
		Description string `json:"description"`
	}
	shown := []generator{}
	for _, each := range all {
		if !each.Hidden {
			shown = append(shown, generator{each.Name, each.Description})
		}
	}
	if c.JSON {
		return s.PrintJSON(map[string][]generator{"generators": shown})
	}
	table := tabwriter.NewWriter(s.Stdout, 0, 0, 2, ' ', 0)
	for _, each := range shown {
		fmt.Fprintf(table, "%s\t%s\n", oneLine(each.Name), oneLine(each.Description))
	}
	return table.Flush()
}

func oneLine(text string) string { return diag.Printable(strings.Join(strings.Fields(text), " ")) }

func printGeneratorHelp(w io.Writer, name string, d *schematic.Description) error {
	usage := "smelt generate " + name
	var arguments, flags string
	for _, o := range slices.SortedStableFunc(slices.Values(d.Options), func(a, b schematic.Option) int { return a.Position - b.Position }) {
		switch argument := "<" + template.Dasherize(o.Name) + ">"; {
		case o.Position >= 0:
			arguments += "  " + oneLine(argument) + "\t" + aboutOption(o) + "\n"
			if o.Rest {
				argument += "..."
			}
			if !o.Required {
				argument = "[" + argument + "]"
			}
			usage += " " + argument
		case !o.Hidden && o.Flag() != "--force" && o.Flag() != "--dry-run":
			flags += "  " + oneLine(spelling(o)) + "\t" + aboutOption(o) + "\n"
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 4, ' ', 0)
	fmt.Fprintf(table, "Usage: %s [flags]\n\n%s\n", oneLine(usage), oneLine(d.Description))
	if arguments != "" {
		fmt.Fprint(table, "\nArguments:\n", arguments)
	}
	fmt.Fprint(table, "\nFlags:\n", flags, "  --force\tReplace files that exist.\n  --dry-run\tPrint the changes as a diff, and write nothing.\n")
	return table.Flush()
}

// spelling returns how an option is typed.
func spelling(o schematic.Option) string {
	flag := o.Flag()
	switch {
	case !slices.Equal(o.Types, []string{"boolean"}):
		flag += "=" + cmp.Or(strings.Join(o.Choices, "|"), strings.ToUpper(strings.Join(o.Types, "|")), "VALUE")
	case o.Default == "true":
		flag = "--[no-]" + flag[2:]
	}
	for _, alias := range o.Aliases {
		flag += ", " + "--"[:min(len(alias), 2)] + alias
	}
	return flag
}

func aboutOption(o schematic.Option) string {
	about := o.Description
	switch {
	case o.Deprecated != "":
		about += " Deprecated."
	case o.Default != "" && o.Default != "false":
		about += " The default is " + o.Default + "."
	case o.Required && o.Position < 0:
		about += " Required."
	}
	return oneLine(about)
}
