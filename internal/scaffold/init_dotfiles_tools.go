package scaffold

import (
	"context"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/tree"
)

// Ignores returns the rule that keeps Theme Check off the sources and, if the project
// uses Prettier, that off what Smelt writes. A file that it cannot edit gets a warning.
func Ignores(w *project.Project) tree.Rule {
	return rules.New("ignores", func(_ context.Context, t *tree.Tree) error {
		in := lineInput{Project: t, Options: InitOptions{Project: w, src: t.Layers()[0].Src}}
		var producers []func(*blocks, lineInput) (preset.Creation, error)
		if besideTheme(in) != nil {
			producers = append(producers, (*blocks).produceThemeCheck)
		}
		if usesPrettier(t) {
			producers = append(producers, (*blocks).producePrettierignore)
		}
		for _, produce := range producers {
			made, err := produce(nil, in)
			if err == nil {
				_, err = made.Stage(t, false)
			}
			if err != nil {
				return err
			}
			for _, s := range made.Suggestions {
				t.Report(diag.Warningf(diag.Config, "%s: %s", s.Action, s.Reason).In(""))
			}
		}
		return nil
	})
}

func usesPrettier(project *tree.Tree) bool {
	manifest, _ := source.Read(project, "package.json") // a theme needs none
	nodes, _ := project.List(".")
	return strings.Contains(manifest.Text, "prettier") || slices.ContainsFunc(nodes, func(n tree.Node) bool {
		return strings.HasPrefix(n.Name(), ".prettier") || strings.HasPrefix(n.Name(), "prettier.config.")
	})
}

// editable returns a tool's file, or false if it is a link or no text.
func editable(project *tree.Tree, name string) (source.Editable, bool) {
	n, err := project.Lookup(name)
	if err != nil {
		return source.Editable{}, true
	}
	file, err := source.Edit(project, name)
	return file, err == nil && !n.Link
}

func byHand(name, change string) preset.Creation {
	return preset.Creation{Suggestions: []preset.Suggestion{{Action: "edit " + name, Reason: change}}}
}

func (*blocks) producePrettierignore(in lineInput) (preset.Creation, error) {
	const name = ".prettierignore"
	literal := strings.NewReplacer("*", `\*`, "?", `\?`, "[", `\[`, "\n", "?").Replace
	lines := []string{"*built--*.liquid", "built--*.js", "built--*.css", literal("/" + path.Join(in.Options.src, typings.FileName)), tree.ScratchDir + "/"}
	lines = append(lines, in.Addons.Lines...)
	if metadata := in.Options.Project.Metadata; metadata != "" {
		lines = append(lines, literal("/"+metadata))
	}
	if _, ok := editable(in.Project, name); !ok {
		return byHand(name, "add "+strings.Join(lines, ", ")+", so that Prettier skips what Smelt writes"), nil
	}
	return withLines(in.Project, name, lines)
}

// extensionID is the publisher and the name in internal/lsp/vscode/package.json.
const extensionID = "smelt.smelt"

func (*blocks) produceVSCode(in preset.Input[InitOptions, none]) (preset.Creation, error) {
	const name = ".vscode/extensions.json"
	file, ok := editable(in.Project, name)
	if strings.TrimSpace(file.Text) == "" {
		file.Text = "{\n  \"recommendations\": [\"" + extensionID + "\"]\n}\n"
	} else if !strings.Contains(strings.ToLower(file.Text), jsonc.Quote(extensionID)) { // it may be listed as unwanted
		var err error
		file.Text, err = jsonc.AppendAt(file.Text, []string{"recommendations"}, jsonc.NewString(extensionID))
		ok = ok && err == nil
	}
	if dir, err := in.Project.Lookup(path.Dir(name)); !ok || err == nil && (dir.Link || !dir.Dir) {
		return byHand(name, "add "+extensionID+" to `recommendations`, so that VS Code suggests Smelt's extension"), nil
	}
	return updated(name, file.Encode(file.Text)), nil
}

const themeCheckNote = "# Theme Check does not understand Smelt's aliases, so it checks only the built files."

func (*blocks) produceThemeCheck(in lineInput) (preset.Creation, error) {
	name := path.Join(in.Options.Project.ThemeDir, ".theme-check.yml")
	var patterns []string
	for _, line := range slices.Backward(besideTheme(in)) {
		// Without the slash, it would also match a folder above the theme, such as ~/src.
		patterns = append(patterns, "/"+line)
	}
	file, ok := editable(in.Project, name)
	if !has(in.Project, name) {
		file.Text = "extends: theme-check:recommended\n"
		if patterns != nil {
			patterns = append([]string{"node_modules/**"}, patterns...)
		}
	}
	if ok {
		file.Text, ok = withIgnored(file.Text, patterns)
	}
	if !ok && patterns == nil {
		return preset.Creation{}, nil
	} else if !ok {
		return byHand(name, "add "+strings.Join(patterns, ", ")+" to `ignore`, because Theme Check does not understand aliases"), nil
	}
	return updated(name, file.Encode(file.Text)), nil
}

// updated returns a file that was made from the project's.
func updated(name, content string) preset.Creation {
	made := preset.Creation{Files: []preset.File{{Path: name, Content: content, Update: true}}}
	if !utf8.ValidString(content) { // as Windows PowerShell's > writes it
		made.Suggestions = []preset.Suggestion{{Action: "save " + name + " as UTF-8", Reason: "in UTF-16 it has no effect"}}
	}
	return made
}
