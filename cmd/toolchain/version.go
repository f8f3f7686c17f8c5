package toolchain

import (
	"cmp"
	"reflect"
	"runtime/debug"
	"strings"
)

// version is the module's version as the go command recorded it: a tag, or a
// pseudo-version that names the commit, or "(devel)" if it knew neither.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(unknown)"
	}
	for _, module := range info.Deps { // in a program that adds to the command
		if strings.HasPrefix(reflect.TypeFor[session]().PkgPath(), module.Path+"/") {
			return module.Version
		}
	}
	return cmp.Or(info.Main.Version, "(devel)")
}
