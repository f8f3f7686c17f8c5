// Package parallel spreads a loop over the processor's cores.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do for every item, on all cores, and returns when all calls have.
// After a failure or cancellation it starts no further call. The error is that
// of the first item to fail in the order of the slice, so it is repeatable.
func Each[T any](ctx context.Context, items []T, do func(i int, item T) error) error {
	errs := make([]error, len(items))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(items)) {
		workers.Go(func() {
			for ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= len(items) {
					return
				}
				if errs[i] = do(i, items[i]); errs[i] != nil {
					next.Store(int64(len(items)))
				}
			}
		})
	}
	workers.Wait()
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}
