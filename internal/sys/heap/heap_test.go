package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
)

func read(name string) int {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}

func TestPercent(t *testing.T) {
	for live, want := range map[int]int{0: 1600, 1 << 20: 1600, 8 << 20: 699, 16 << 20: 299, 32 << 20: 150, 1 << 30: 150} {
		if got := Fast.percent(live); got != want {
			t.Errorf("with %d bytes in use: got %d, want %d", live, got, want)
		}
	}
}

func TestKeep(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	if !wanted() {
		t.Skip("a limit is in force")
	}
	Fast.Keep()
	if goal := read("/gc/heap/goal:bytes"); goal < Fast.Room*9/10 || goal > Fast.Room*12/10 {
		t.Errorf("the heap may grow to %d bytes", goal)
	}
	if size := read("/gc/stack/starting-size:bytes"); size < 8<<10 || size > 16<<10 {
		t.Errorf("goroutines start with %d bytes of stack", size)
	}
	large := make([]byte, Fast.Room)
	for read("/gc/gogc:percent") != Fast.Percent {
		runtime.GC()
	}
	runtime.KeepAlive(large)
}
