package heap

import (
	"syscall"
	"testing"
)

func TestLimitsTurnTheTuningOff(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	if addressesLimited() {
		t.Skip("a limit is in force already")
	}
	if !wanted() {
		t.Error("it is off without a limit")
	}
	for name, value := range map[string]string{"GOGC": "100", "GOMEMLIMIT": "32MiB"} {
		t.Run(name, func(t *testing.T) {
			if t.Setenv(name, value); wanted() {
				t.Error("it is on")
			}
		})
	}
	const none = ^uint64(0)
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		if err := syscall.Setrlimit(resource, &syscall.Rlimit{Cur: 1 << 60, Max: none}); err != nil {
			t.Fatal(err)
		}
		if wanted() {
			t.Errorf("it is on under limit %d", resource)
		}
		if err := syscall.Setrlimit(resource, &syscall.Rlimit{Cur: none, Max: none}); err != nil {
			t.Fatal(err)
		}
	}
}
