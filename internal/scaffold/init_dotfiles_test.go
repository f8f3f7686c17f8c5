package scaffold

import (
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
