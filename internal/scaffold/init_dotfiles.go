package scaffold

import (
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/tree"
)

// lineAddons are entries for a file that lists patterns.
type lineAddons struct{ Lines []string }

type lineInput = preset.Input[InitOptions, lineAddons]

const generated = " linguist-generated=true text eol=lf"

// pattern makes a path match only itself in .gitattributes.
func pattern(name string) string {
	return strings.NewReplacer(" ", "[[:space:]]", "*", `\*`, "?", `\?`, "[", `\[`, "\n", "?").Replace("/" + name)
}

// withLines returns a file that has the lines: a new one, or the project's with
// those that it lacks at its end.
func withLines(project *tree.Tree, name string, lines []string) (preset.Creation, error) {
	file := source.Editable{}
	if has(project, name) {
		var err error
		if file, err = source.Edit(project, name); err != nil {
			return preset.Creation{}, err
		}
	}
	// Spellings of one pattern count as equal, and so does a line that takes it back.
	bare := func(line string) string { return strings.Trim(strings.TrimSpace(line), "!/*") }
	var added string
	for _, line := range lines {
		if !slices.ContainsFunc(strings.Split(file.Text, "\n"), func(old string) bool { return bare(old) == bare(line) }) {
			added += line + charset.LineEnd(file.Text)
		}
	}
	if added != "" && charset.Terminated(file.Text) != file.Text {
		added = charset.LineEnd(file.Text) + added
	}
	return updated(name, file.Encode(file.Text+added)), nil
}

func (*blocks) produceGitignore(in preset.Input[InitOptions, none]) (preset.Creation, error) {
	return withLines(in.Project, ".gitignore", []string{tree.ScratchDir + "/", ".shopify/", "node_modules/"})
}

func (*blocks) produceAttributes(in lineInput) (preset.Creation, error) {
	return withLines(in.Project, ".gitattributes", append([]string{"*built--*.liquid" + generated, "built--*.js" + generated, "built--*.css" + generated}, in.Addons.Lines...))
}

// besideTheme returns the patterns, relative to the theme's folder, for the
// sources and the like. A theme in a folder of its own has none of them.
func besideTheme(in lineInput) []string {
	if in.Options.Project.ThemeDir == "." {
		return append([]string{in.Options.src + "/**"}, in.Addons.Lines...)
	} else if src, inside := source.Under(in.Options.src, in.Options.Project.ThemeDir); inside {
		return []string{src + "/**"}
	}
	return nil
}

func (*blocks) produceShopifyignore(in lineInput) (preset.Creation, error) {
	lines := besideTheme(in)
	if lines == nil {
		return preset.Creation{}, nil
	}
	return withLines(in.Project, path.Join(in.Options.Project.ThemeDir, ".shopifyignore"), lines)
}
