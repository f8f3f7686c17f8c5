//go:build !windows

package terminal

import "os"

// enableEscapes has nothing to do here.
func enableEscapes(*os.File) bool { return true }
