package jsvm_test

import (
	"errors"
	"strings"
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

func TestHugeAllocationsThrow(t *testing.T) {
	for _, code := range []string{
		"new Uint8Array(2 ** 34)", "new ArrayBuffer(2 ** 40)", "new Float64Array({length: 2 ** 34})", "Int32Array.from({length: 2 ** 34})",
		"new (new BigInt64Array(1).constructor)(2 ** 34)", "new (class extends Uint16Array {})(2 ** 34)",
		"new Uint8Array(1).buffer.transfer(2 ** 40)", "new ArrayBuffer(1).transferToFixedLength(2 ** 40)",
		"Array.apply(null, {length: 2 ** 32})", "Array(2 ** 32 - 1).toSorted()", "Array(2 ** 32 - 1).with(0, 1)", "Array(2 ** 32 - 1).sort()",
		"Array(2 ** 32 - 1).map(n => n)",
	} {
		if _, err := jsvm.New(nil).RunString(code); err == nil || !strings.Contains(err.Error(), "would take too much memory") {
			t.Errorf("%s: %v", code, err)
		}
	}
}
