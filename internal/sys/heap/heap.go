// Package heap tunes the garbage collector. Only the command uses it: a library must leave
// that to its host. Setting GOGC or GOMEMLIMIT turns the tuning off, and on Linux so does a
// limit on the address space.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A Pace says how far the heap may grow between two collections.
type Pace struct {
	// Room is the size, in bytes, up to which it may grow in any case.
	Room int
	// Percent is how much it may grow beyond what was in use, once that leaves no such room.
	Percent int
}

// Fast is for building and checking. A real theme then takes one collection or none.
var Fast = Pace{Room: 64 << 20, Percent: 150}

// Small is for the language server, which runs all day beside an editor.
var Small = Pace{Room: 54 << 20, Percent: 25}

// Keep sets the pace for the rest of the process. It must be called only once.
func (p Pace) Keep() {
	if !wanted() {
		return
	}
	debug.SetGCPercent(-1)
	adviseHugePages()
	const others = 8 // the goroutines that run by now, besides a collector for each core
	collectBelow(runtime.GOMAXPROCS(0) + others)
	p.renew()
}

// collectBelow collects garbage below a number of large stack frames. New goroutines start
// with the average stack of the last collection. esbuild starts thousands, and growing
// each from the smallest size takes a tenth of a build.
//
//go:noinline
func collectBelow(frames int) byte {
	var frame [10 << 10]byte
	if frames == 0 {
		runtime.GC()
	} else {
		frame[frames%len(frame)] = collectBelow(frames - 1)
	}
	return frame[frames/2%len(frame)]
}

// renew sets the pace, and has that done again after the next collection.
func (p Pace) renew() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(p.percent(int(live[0].Value.Uint64())))
	runtime.AddCleanup(new([4]*byte), Pace.renew, p)
}

// percent returns the value for GOGC when so many bytes are in use.
func (p Pace) percent(live int) int {
	const least = 4 << 20 // which the runtime scales by GOGC, and never collects below
	return max(min(p.Room/(max(live, 1)/100+1)-100, p.Room/(least/100)), p.Percent)
}

// wanted is false under the limits that count memory which is never written.
func wanted() bool {
	return os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" && !addressesLimited()
}
