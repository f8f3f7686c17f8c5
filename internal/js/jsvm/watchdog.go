package jsvm

import (
	"context"
	"errors"
	"fmt"
	"runtime/metrics"
	"time"

	"github.com/dop251/goja"
)

// Limits are what one program may use.
type Limits struct {
	Time time.Duration
	// Heap is the growth, in bytes, of the whole process's heap, since goja
	// keeps no account of its own.
	Heap uint64
}

// DefaultLimits are far above what any real schema, config or template needs.
func DefaultLimits() Limits { return Limits{Time: 5 * time.Second, Heap: 1 << 30} }

// A Runaway is a program that was stopped at one of its limits.
type Runaway struct {
	Limits
	// Memory tells the heap limit from the time limit.
	Memory bool
	// Stack is where the program was, if it stopped when told to. If not, it is
	// stuck in a built-in, and its goroutine runs on until that returns.
	Stack   []goja.StackFrame
	Stopped bool
}

func (r *Runaway) Error() string {
	if r.Memory {
		return fmt.Sprintf("stopped after taking more than %d MiB of memory", r.Heap>>20)
	}
	return fmt.Sprintf("stopped after running for %v", r.Time)
}

// Watch calls run, which uses vm, and fails with a [*Runaway] if it passes the
// limits, or with the context's error. A panic in run becomes an error. After
// any of these, vm and what run writes to must not be used again.
func Watch(ctx context.Context, vm *goja.Runtime, limits Limits, run func() error) error {
	done := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				err, ok := cause.(error)
				if !ok {
					err = fmt.Errorf("%v", cause)
				}
				done <- err
			}
		}()
		done <- run()
	}()

	const interval = 10 * time.Millisecond
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	// Counting ticks, not reading the clock, leaves out the time that a laptop
	// sleeps or the process is suspended.
	var elapsed time.Duration
	lowest := ^uint64(0)
	for {
		select {
		case err := <-done:
			return err
		case <-ctx.Done():
			_ = stop(vm, done, new(Runaway))
			return ctx.Err()
		case <-ticker.C:
		}
		heap := heapInUse()
		lowest, elapsed = min(lowest, heap), elapsed+interval
		if memory := heap-lowest > limits.Heap; memory || elapsed >= limits.Time {
			return stop(vm, done, &Runaway{Limits: limits, Memory: memory})
		}
	}
}

func stop(vm *goja.Runtime, done <-chan error, r *Runaway) *Runaway {
	vm.Interrupt(r)
	select {
	case err := <-done:
		r.Stopped = true
		if interrupted, ok := errors.AsType[*goja.InterruptedError](err); ok {
			r.Stack = interrupted.Stack()
		}
	case <-time.After(500 * time.Millisecond):
	}
	return r
}

func heapInUse() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
