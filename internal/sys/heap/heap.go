// Package heap tunes the collector for a short run. Only the command imports it: a
// library must leave that to its host. Setting GOGC or GOMEMLIMIT turns the tuning
// off, and on Linux so does a limit on the address space.
//
// It works at initialisation, and imports next to nothing, so that it comes before
// the other packages fill their tables.
package heap

import (
	"runtime"
	"syscall"
)

// ballast is never written, so it takes no memory. The collector counts it all the
// same, and so seldom runs in a small build.
var ballast []byte

func init() {
	if wanted() {
		ballast = make([]byte, 20<<20)
		runtime.KeepAlive(ballast)
		useHugePages()
	}
}

// DropBallast is for a process that stays, where memory counts for more. It reports whether
// the collector was tuned, and so is not the user's to tune.
func DropBallast() bool {
	tuned := ballast != nil
	ballast = nil
	return tuned
}

// wanted is false under the limits that count memory which is never written.
func wanted() bool {
	percent, _ := syscall.Getenv("GOGC")
	limit, _ := syscall.Getenv("GOMEMLIMIT")
	return percent == "" && limit == "" && !addressesLimited()
}
