//go:build e2e

package main

import (
	"fmt"
	"go/format"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// outline returns a module's public packages as Go source with declarations only.
// Unlike export data, that can be read in a diff, and by any later Go.
//
// An internal type that a public package exposes is declared there, under its
// alias. apidiff then compares its fields and methods, wherever it lives.
func outline(t *testing.T, dir string) *txtar.Archive {
	t.Helper()
	o := outliner{module: strings.TrimSpace(output(t, dir, "go", "list", "-m")), aliases: map[types.Object]types.Object{}}
	exports := map[string]string{}
	var public []string // each after those that it imports
	for line := range strings.Lines(output(t, dir, "go", "list", "-deps", "-export", "-f", "{{.ImportPath}}\t{{.Name}}\t{{.Export}}\t{{.Dir}}", "./...")) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		if exports[fields[0]] = fields[2]; o.isPublic(fields[0]) && fields[1] != "main" && fields[2] != "" {
			public = append(public, fields[0])
		}
		_, _ = os.ReadDir(fields[3]) // so that `go test` drops its cached result when the package changes
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(name string) (io.ReadCloser, error) { return os.Open(exports[name]) })
	archive := new(txtar.Archive)
	for _, name := range public {
		pkg, err := packages.Import(name)
		if err != nil {
			t.Fatal(err)
		}
		source, err := format.Source([]byte(o.file(pkg)))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		archive.Files = append(archive.Files, txtar.File{Name: path.Join(strings.TrimPrefix(name+"/", o.module+"/"), "api.go"), Data: source})
	}
	return archive
}

type outliner struct {
	module string
	// aliases has the first public name of each type that users cannot name otherwise.
	aliases map[types.Object]types.Object

	pkg     *types.Package
	imports map[string]string
	// unnamed are the types that pkg exposes without a public name.
	unnamed []*types.TypeName
}

func (o *outliner) isOurs(pkg string) bool { return strings.HasPrefix(pkg+"/", o.module+"/") }

func (o *outliner) isPublic(pkg string) bool {
	return o.isOurs(pkg) && !strings.Contains(pkg+"/", "/internal/")
}

func (o *outliner) isHidden(name types.Object) bool {
	return name.Pkg() != nil && o.isOurs(name.Pkg().Path()) && (!o.isPublic(name.Pkg().Path()) || !name.Exported())
}

func (o *outliner) file(pkg *types.Package) string {
	o.pkg, o.imports, o.unnamed = pkg, map[string]string{}, nil
	var exported []types.Object
	for _, name := range slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) }) {
		object := pkg.Scope().Lookup(name)
		exported = append(exported, object)
		if named := namedBy(object); named != nil && o.isHidden(named.Obj()) && o.aliases[named.Obj()] == nil {
			o.aliases[named.Obj()] = object
		}
	}
	var body, head string
	for _, object := range exported {
		body += o.declaration(object)
	}
	for i := 0; i < len(o.unnamed); i++ {
		// What a theme.Option sets is no promise: users can neither name it nor write such a function.
		if t := o.unnamed[i]; t.Pkg().Path() == o.module+"/internal/theme/project" && t.Name() == "Settings" {
			body += "type " + o.name(t) + " struct{ _ []int }\n"
			continue
		}
		body += o.definition(o.name(o.unnamed[i]), namedBy(o.unnamed[i]))
	}
	for _, name := range slices.Sorted(maps.Keys(o.imports)) {
		head += fmt.Sprintf("import %s %q\n", name, o.imports[name])
	}
	return "package " + pkg.Name() + "\n" + head + body
}

// namedBy returns the defined type that a type's name or alias stands for, or nil.
func namedBy(object types.Object) *types.Named {
	named, _ := types.Unalias(object.Type()).(*types.Named)
	if _, isType := object.(*types.TypeName); !isType || named == nil || named.TypeArgs().Len() > 0 {
		return nil
	}
	return named
}

const noBody = " { panic(0) }\n"

func (o *outliner) declaration(object types.Object) string {
	name := object.Name()
	switch object := object.(type) {
	case *types.Const:
		if basic, ok := object.Type().(*types.Basic); !ok || basic.Info()&types.IsUntyped == 0 {
			name += " " + o.spell(object.Type())
		}
		return "const " + name + " = " + object.Val().ExactString() + "\n"
	case *types.Var:
		return "var " + name + " " + o.spell(object.Type()) + "\n"
	case *types.Func:
		return "func " + name + strings.TrimPrefix(o.spell(object.Type()), "func") + noBody
	}
	if named := namedBy(object); named != nil && (named.Obj() == object || o.aliases[named.Obj()] == object) {
		return o.definition(name, named)
	}
	return "type " + name + " = " + o.spell(types.Unalias(object.Type())) + "\n"
}

func (o *outliner) definition(name string, named *types.Named) string {
	var parameters string
	for p := range named.TypeParams().TypeParams() {
		parameters += p.Obj().Name() + " " + o.spell(p.Constraint()) + ","
	}
	if parameters != "" {
		parameters = "[" + parameters + "]"
	}
	text := "type " + name + parameters + " " + o.spell(withoutPrivateFields(named.Underlying())) + "\n"
	for _, m := range slices.SortedFunc(named.Methods(), func(a, b *types.Func) int { return strings.Compare(a.Name(), b.Name()) }) {
		if m.Exported() {
			text += "func (" + o.spell(m.Signature().Recv().Type()) + ") " + m.Name() + strings.TrimPrefix(o.spell(m.Type()), "func") + noBody
		}
	}
	return text
}

// withoutPrivateFields keeps what users can tell of a struct: its exported fields,
// what it embeds, and whether == works on it.
func withoutPrivateFields(t types.Type) types.Type {
	s, ok := t.(*types.Struct)
	if !ok {
		return t
	}
	fields := slices.DeleteFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return !f.Exported() && !f.Embedded() })
	if len(fields) < s.NumFields() && !types.Comparable(s) {
		fields = append(fields, types.NewField(token.NoPos, nil, "_", types.NewSlice(types.Typ[types.Int]), false))
	}
	return types.NewStruct(fields, nil)
}

var markedName = regexp.MustCompile(`«(.*?)»\.([\pL\d_]+)`)

// spell writes a type with the names that it has in the outline.
func (o *outliner) spell(t types.Type) string {
	packages := map[string]*types.Package{}
	marked := types.TypeString(t, func(pkg *types.Package) string {
		packages[pkg.Path()] = pkg
		return "«" + pkg.Path() + "»"
	})
	return markedName.ReplaceAllStringFunc(marked, func(match string) string {
		parts := markedName.FindStringSubmatch(match)
		return o.name(packages[parts[1]].Scope().Lookup(parts[2]).(*types.TypeName))
	})
}

func (o *outliner) name(t *types.TypeName) string {
	var known types.Object = t
	switch {
	case t.IsAlias() && o.isOurs(t.Pkg().Path()):
		return o.spell(types.Unalias(t.Type()))
	case o.aliases[t] != nil:
		known = o.aliases[t]
	case o.isHidden(t):
		if !slices.Contains(o.unnamed, t) {
			o.unnamed = append(o.unnamed, t)
		}
		return fmt.Sprint("unnamed", slices.Index(o.unnamed, t))
	}
	if known.Pkg() == o.pkg {
		return known.Name()
	}
	as := known.Pkg().Name()
	for o.imports[as] != "" && o.imports[as] != known.Pkg().Path() {
		as += "_"
	}
	o.imports[as] = known.Pkg().Path()
	return as + "." + known.Name()
}
