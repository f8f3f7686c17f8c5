package scaffold

import (
	"strings"
	"testing"

	"github.com/smelt/smelt/tree"
)

func TestAnIgnoreFileThatGitCannotReadIsPointedOut(t *testing.T) {
	project := tree.New(nil)
	if err := project.Create(".gitignore", "\xFF\xFEa\x00\n\x00"); err != nil {
		t.Fatal(err)
	}
	made, err := withLines(project, ".gitignore", []string{"b"})
	if err != nil || made.Files[0].Content != "\xFF\xFEa\x00\n\x00b\x00\n\x00" || len(made.Suggestions) != 1 || made.Suggestions[0].Action != "save .gitignore as UTF-8" {
		t.Errorf("got %#v, %v", made, err)
	}
}

func TestThemeCheckConfigsGainOnlyTheIgnore(t *testing.T) {
	const added = themeCheckNote + "\nignore:\n  - NEW\n"
	// An empty result means that the config cannot be edited.
	for config, want := range map[string]string{
		"":                                   added,
		"# mine":                             "# mine\n" + added,
		"---\nA:\n  ignore: [a]\n...\n":      "---\nA:\n  ignore: [a]\n" + added + "...\n",
		"  a: 1\n":                           "  a: 1\n  " + themeCheckNote + "\n  ignore:\n    - NEW\n",
		"ignore: # why\n    # é\n    - a\n":  "ignore: # why\n    - NEW\n    # é\n    - a\n",
		"'ignore':\n- a\nb: :c\n":            "'ignore':\n- NEW\n- a\nb: :c\n",
		"ignore: [a] # why\n":                "ignore: [NEW, a] # why\n",
		"ignore:\n  []\n":                    "ignore:\n  [NEW]\n",
		"ignore:\n# - a\nb: 1\n":             "ignore:\n  - NEW\n# - a\nb: 1\n",
		"a: 1\nignore:":                      "a: 1\nignore:\n  - NEW\n",
		"ignore: ~ # none\n":                 "ignore: [NEW] # none\n",
		"ignore: 'a' # one\n":                "ignore:\n  - NEW\n  - 'a' # one\n",
		`{"é": "[", "ignore": ["a"]}`:        `{"é": "[", "ignore": [NEW, "a"]}`,
		"{}":                                 `{"ignore": [NEW]}`,
		"ignore:\n  - src/*\n":               "ignore:\n  - src/*\n",
		"ignore: ['**/src/**/*']\n":          "ignore: ['**/src/**/*']\n",
		"ignore: [src, src/a/**]\n":          "ignore: [NEW, src, src/a/**]\n",
		"ignore: &a [a]\nA:\n  ignore: *a\n": "",
		"ignore: [a\n":                       "",
		"ignore: [a]\nignore: [b]\n":         "",
		"ignore:\n  a: b\n":                  "",
		"- a\n":                              "",
	} {
		for _, eol := range []string{"\n", "\r\n"} {
			form := strings.NewReplacer("\n", eol, "NEW", `"/src/**"`).Replace
			if eol != "\n" && !strings.Contains(config, "\n") {
				continue
			}
			if got, ok := withIgnored(form(config), []string{"/src/**"}); got != form(want) || ok != (want != "") {
				t.Errorf("%q:\ngot  %q, %v\nwant %q", form(config), got, ok, form(want))
			}
		}
	}
}
