package bundle

import (
	"bytes"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// outputs returns the built files by name. esbuild prints the path of each file
// from disk; those are cut down to what is the same on every machine.
func (b *batch) outputs(built api.BuildResult) map[string]string {
	stable := maps.Clone(b.renamed)
	for _, file := range b.diskFiles {
		if printed := b.printed(file); stableName(printed) != printed {
			stable[printed] = stableName(printed)
		}
	}
	// A file that its package turns off for browsers is named, but never loaded.
	const disabled = "(disabled):"
	for _, file := range built.OutputFiles {
		for _, rest := range bytes.Split(file.Contents, []byte("// "+disabled))[1:] {
			printed, _, _ := bytes.Cut(rest, []byte("\n"))
			stable[disabled+string(printed)] = disabled + stableName(string(printed))
		}
	}
	var pairs []string
	for _, printed := range slices.Backward(slices.Sorted(maps.Keys(stable))) {
		short := stable[printed]
		pairs = append(pairs, "// "+printed+"\n", "// "+short+"\n", "/* "+printed+" */", "/* "+short+" */",
			asciiQuote(printed)+"(", asciiQuote(short)+"(")
	}
	shorten := strings.NewReplacer(pairs...)

	outputs := make(map[string]string, len(built.OutputFiles))
	for _, file := range built.OutputFiles {
		content := string(file.Contents)
		if len(pairs) > 0 && filepath.Ext(file.Path) != ".map" {
			content = shorten.Replace(content)
		}
		outputs[filepath.Base(file.Path)] = content
	}
	return outputs
}

// asciiQuote quotes a path as esbuild does.
func asciiQuote(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r > '~' }) {
		return jsonc.Quote(name)
	}
	code := api.Transform("("+jsonc.Quote(name)+")()", api.TransformOptions{}).Code
	return strings.TrimSuffix(string(code), "();\n")
}

// stableName cuts a printed path down to what does not depend on where packages
// and layers are kept.
func stableName(printed string) string {
	if i := strings.LastIndex(printed, "/node_modules/"); i >= 0 {
		return printed[i+1:]
	} else if !filepath.IsLocal(printed) {
		return "external/" + path.Base(printed)
	}
	return printed
}
