//go:build !unix

package sinks

import "io/fs"

func ownerOf(fs.FileInfo) owner { return anyOwner }
