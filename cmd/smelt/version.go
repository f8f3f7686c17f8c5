package main

import (
	"cmp"
	"runtime/debug"
)

// version is the module's version as the go command recorded it: a tag, or a
// pseudo-version that names the commit, or "(devel)" if it knew neither.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(unknown)"
	}
	return cmp.Or(info.Main.Version, "(devel)")
}
