//go:build !unix

package sinks

import "os"

func onRoot(root *os.Root) (_ files, release func()) { return rootFiles{root}, func() {} }
