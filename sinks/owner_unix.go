//go:build unix

package sinks

import (
	"io/fs"
	"syscall"
)

func ownerOf(info fs.FileInfo) owner {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return owner{int(stat.Uid), int(stat.Gid)}
	}
	return anyOwner
}
