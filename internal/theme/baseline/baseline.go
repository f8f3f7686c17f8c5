// Package baseline holds the lowest layer of a build: the components that a
// theme inherits unless it shadows them.
package baseline

import (
	"embed"
	"io/fs"
)

//go:embed src
var files embed.FS

// FS returns the layer, read-only. Its root holds src/, as a theme's does.
func FS() fs.FS { return files }
