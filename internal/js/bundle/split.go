package bundle

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
)

// A Module is one ES module of a split bundle.
type Module struct {
	// Name is what others import it by, after "./".
	Name, Code string
	// Entry is the path in the Tree of the entry that it runs, or "".
	Entry string
	// Imports names the Modules that it imports statically, and External the other names.
	// For an entry they are in the order of its sources, which Code does not keep.
	// Loads names the Modules that it imports with import().
	Imports, External, Loads []string
	// Sizes is as in a Result.
	Sizes map[string]int
}

// Split bundles entries together, so that each file is in just one Module. It is for
// entries that [Bundler.Bundle] has found no mistake in, since it reports only the first.
// With a single entry and without split, the result is one Module.
func (b *Bundler) Split(ctx context.Context, entries []string, target Target, split bool) (modules []Module, err error) {
	config, err := b.configs[0]()
	if err = cmp.Or(ctx.Err(), err); err != nil || len(entries) == 0 {
		return nil, err
	}
	indexes := make([]int, len(entries))
	for i := range indexes {
		indexes[i] = i
	}
	target.Measure = true
	var built api.BuildResult
	var batch *batch
	for needs := (again{}); ; {
		batch = newBatch(b, config, target, needs)
		options := batch.buildOptions(entries, indexes)
		options.Format, options.Splitting, options.ChunkNames = api.FormatESModule, split, "chunk-[hash]"
		options.MinifyWhitespace, options.MinifyIdentifiers = false, false
		if built = api.Build(options); needs.twins != nil {
			break
		} else if needs.twins = batch.findTwins(); needs.twins == nil {
			break
		}
	}
	if len(built.Errors) > 0 {
		built.Errors, built.Warnings = built.Errors[:1], nil
		return nil, cmp.Or(batch.err, diag.Fail(append(batch.mistakes, batch.convert(built).of(nil, true)...)...))
	}
	outputs, meta := batch.outputs(built), describe(built)
	described := meta.Outputs
	for _, name := range slices.Sorted(maps.Keys(described)) {
		stem, isScript := strings.CutSuffix(name, ".js")
		if !isScript {
			continue
		}
		m := Module{Name: name, Code: outputs[name], Sizes: batch.sizes(described[name])}
		if i, err := strconv.Atoi(stem); err == nil {
			m.Entry = entries[i]
		}
		for _, edge := range described[name].Imports {
			switch {
			case edge.External && (edge.Kind == "dynamic-import" || slices.Contains(m.External, edge.Path)):
			case edge.External:
				m.External = append(m.External, edge.Path)
			case edge.Kind == "import-statement":
				m.Imports = append(m.Imports, path.Base(edge.Path))
			default:
				m.Loads = append(m.Loads, path.Base(edge.Path))
			}
		}
		meta.sortImports(described[name].EntryPoint, m.Imports)
		modules = append(modules, m)
	}
	return modules, nil
}

// A metafile is what esbuild says of a build.
type metafile struct {
	Inputs map[string]struct{ Imports []edge }
	// Outputs is by file name.
	Outputs map[string]description
}

type description struct {
	EntryPoint string
	Imports    []edge
	Inputs     map[string]struct{ BytesInOutput int }
}

type edge struct {
	Path, Kind string
	External   bool
}

// describe returns a build's metafile, which is empty if it was not asked for.
func describe(built api.BuildResult) (meta metafile) {
	if built.Metafile == "" || json.Unmarshal([]byte(built.Metafile), &meta) != nil {
		return metafile{}
	}
	byName := map[string]description{}
	for name, d := range meta.Outputs {
		byName[path.Base(name)] = d
	}
	return metafile{meta.Inputs, byName}
}

// sortImports sorts the outputs that an entry imports by when the first file of each would
// run. esbuild ignores that, so a plugin could run before the module that sets it up.
func (meta metafile) sortImports(entry string, imports []string) {
	if entry == "" || len(imports) < 2 {
		return
	}
	seen, first, turn := map[string]bool{}, map[string]int{}, 0
	var visit func(file string)
	visit = func(file string) {
		if seen[file] {
			return
		}
		seen[file] = true
		for _, e := range meta.Inputs[file].Imports {
			if e.Kind != "dynamic-import" {
				visit(e.Path)
			}
		}
		turn++
		for _, name := range imports {
			if first[name] == 0 && meta.Outputs[name].Inputs[file].BytesInOutput > 0 {
				first[name] = turn
			}
		}
	}
	visit(entry)
	slices.SortStableFunc(imports, func(a, b string) int { return first[a] - first[b] })
}

// sizes sums an output's bytes by package, and by file of the project.
func (b *batch) sizes(d description) (sizes map[string]int) {
	for printed, input := range d.Inputs {
		name, inTree := printedFile(cmp.Or(b.renamed[printed], printed))
		if !inTree {
			name = stableName(printed)
		}
		if rest, installed := strings.CutPrefix(name, "node_modules/"); installed {
			name = packageOf(rest)
		}
		if sizes == nil {
			sizes = map[string]int{}
		}
		sizes[name] += input.BytesInOutput
	}
	return sizes
}
