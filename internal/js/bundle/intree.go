package bundle

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/suggest"
	"github.com/smelt/smelt/tree"
)

// endings lists what an import may leave out, in order of preference.
func (r request) endings() []string {
	if r.Kind == api.ResolveCSSImportRule {
		return []string{"", ".css"}
	}
	return []string{"", ".ts", ".tsx", ".js", ".jsx", ".css", ".json"}
}

// findInTree tries the endings that an import may leave out or misstate. The
// first layer with any of them wins, so a .js file can shadow a lower .ts one.
func (r request) findInTree(name string) (tree.Node, error) {
	r.probe(path.Dir(name))
	candidates := r.spellings(name)
	if last := r.Path[strings.LastIndexByte(r.Path, '/')+1:]; last == "" || last == "." || last == ".." {
		candidates = candidates[:1] // it names a folder, and no file beside that
	}

	best := tree.Node{Layer: len(r.layers)}
	for i := 0; i < len(candidates) && best.Layer > 0; i++ {
		n, err := r.tree.Lookup(candidates[i])
		switch {
		case errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrInvalid) || errors.Is(err, tree.ErrLinkLoop):
		case err != nil:
			return tree.Node{}, err
		case n.Dir && i == 0:
			r.probe(name)
			for _, main := range r.mainFiles(name) {
				r.probe(path.Dir(main))
				candidates = slices.Concat(candidates, r.spellings(main), r.indexes(main))
			}
			candidates = append(candidates, r.indexes(name)...)
		case !n.Dir && n.Layer < best.Layer && (best.Path == "" || isCode(n.Path) == isCode(best.Path)):
			best = n
		}
	}
	return best, nil
}

// spellings lists the files that a path may mean, starting with itself.
func (r request) spellings(name string) (names []string) {
	for _, ending := range r.endings() {
		names = append(names, name+ending)
	}
	if ext := path.Ext(name); strings.Contains(ext, "js") && ext != ".json" {
		names = append(names, strings.TrimSuffix(name, ext)+strings.Replace(ext, "js", "ts", 1))
	}
	if stem, ok := strings.CutSuffix(name, ".js"); ok {
		names = append(names, stem+".tsx")
	}
	return names
}

func (r request) indexes(dir string) []string { return r.spellings(dir + "/index")[1:] }

// isCode keeps a higher layer's x.css from shadowing a lower layer's x.ts.
func isCode(name string) bool {
	return slices.Contains([]api.Loader{api.LoaderTS, api.LoaderTSX, api.LoaderJS, api.LoaderJSX}, loaderFor(name))
}

func (r request) notFound(places []place) diag.Problem {
	p := diag.Errorf(diag.UnresolvedImport, "cannot find %q", r.Path)
	if len(places) == 0 || places[0].disk {
		return p.Fix("Check the path; it points outside the project's sources.")
	}
	dir, name := path.Split(places[0].path)
	nodes, _ := r.tree.List(dir)
	var names []string
	for _, n := range nodes {
		if n.Path != r.from {
			names = append(names, n.Name(), strings.TrimSuffix(n.Name(), path.Ext(n.Path)))
		}
	}
	if near := suggest.Nearest(name, slices.Values(names)); near != "" && near != name {
		return p.Fix("Did you mean %q?", strings.TrimSuffix(r.Path, name)+near)
	}
	return p.Fix("No layer has %s, with or without an extension.", places[0].path)
}
