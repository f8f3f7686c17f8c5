package adopt

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/refactor/runtimenames"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// leaveGenerated leaves the files that another tool writes, and those that they
// name, since the tool would write the old name again.
func (a *adoption) leaveGenerated(t *tree.Tree) error {
	scripts, err := runtimenames.Scripts(t, path.Join(a.ThemeDir, "assets"), a.theme.Src)
	if err != nil {
		return err
	}
	words := toolWords(t, scripts)
	generated := map[*model.File]bool{}
	for _, file := range a.theme.Files() {
		if file.Owner != nil || path.Ext(file.Path) != ".liquid" {
			continue // Shopify puts a notice in every JSON template
		}
		var reason string
		var at tree.Diagnostic
		if hasNotice(file.Liquid) {
			reason = "its opening comment says that another tool writes it"
		} else if file.Is == (model.Target{}) || file.Kind == model.Layout {
			continue // configs name layouts and templates to read them
		} else if i := slices.IndexFunc(words, func(w toolWord) bool { return w.names(file) }); i >= 0 {
			reason, at = "another tool may write it, or read it under this name", words[i].file.At(words[i].offset, diag.Problem{})
		} else if ignored, _ := t.Ignored(file.Path); ignored {
			reason = "git ignores it, so another tool may write it"
		}
		if generated[file] = reason != ""; generated[file] && a.pending[file.Is] != nil {
			a.leave(a.pending[file.Is], reason, at)
		}
	}
	for _, site := range a.theme.AllReferences() {
		if c := a.pending[site.Target]; c != nil && generated[site.File] && !a.KeepNames {
			a.leave(c, "it is referenced by a file that another tool generates", site.File.At(site.Span.Start, diag.Problem{}))
		}
	}
	return nil
}

// A toolWord is the name of a Liquid file or of a Vite plugin, where a tool has it.
type toolWord struct {
	text   string
	file   source.File
	offset int
}

const (
	vitePlugin       = "vite-plugin-shopify"
	importMapsPlugin = "vite-plugin-shopify-import-maps"
)

// names reports whether the word means a file. A plugin stands for the files that it
// writes by default; one that its snippetFile option renames is a word of its own.
func (w toolWord) names(file *model.File) bool {
	isSnippet := file.Is.Folder == "snippets"
	switch w.text {
	case vitePlugin:
		return isSnippet && (file.Is.Name == "vite-tag" || file.Is.Name == "vite-client")
	case importMapsPlugin: // it writes no notice
		return isSnippet && (file.Is.Name == "importmap" || strings.HasPrefix(file.Text, `<script type="importmap">`))
	}
	folder := path.Base(path.Dir(w.text))
	return path.Base(w.text) == path.Base(file.Path) && (folder == file.Is.Folder || strings.Trim(folder, "./") == "")
}

// toolWords finds the toolWords in the strings of scripts and of package.json.
func toolWords(t *tree.Tree, scripts []source.File) (all []toolWord) {
	manifest, _ := source.Read(t, "package.json") // a theme needs none
	for _, file := range append(scripts, manifest) {
		for token := range jslex.Code(file.Text) {
			if token.Kind != jslex.String && token.Kind != jslex.Template {
				continue
			}
			for word := range strings.FieldsFuncSeq(token.Text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("\"'`\\{}=<>;&|,", r) }) {
				if word == vitePlugin || word == importMapsPlugin || path.Ext(word) == ".liquid" {
					all = append(all, toolWord{word, file, token.Start})
				}
			}
		}
	}
	return all
}
