package jsvm_test

import (
	"errors"
	"testing"
	"time"

	"github.com/smelt/smelt/internal/jsvm"
)

func TestWatchStopsAtEitherLimit(t *testing.T) {
	for code, limits := range map[string]jsvm.Limits{
		"for (;;) try { for (;;) {} } catch {}":           {Time: 30 * time.Millisecond, Heap: 1 << 40},
		"for (const a = [];;) a.push('x'.repeat(100000))": {Time: time.Hour, Heap: 16 << 20},
	} {
		vm := jsvm.New(nil)
		err := jsvm.Watch(t.Context(), vm, limits, func() error {
			_, err := vm.RunString(code)
			return err
		})
		if runaway, ok := errors.AsType[*jsvm.Runaway](err); !ok || runaway.Memory != (limits.Time == time.Hour) {
			t.Errorf("%s: %v", code, err)
		}
	}
}
