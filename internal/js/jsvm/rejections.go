package jsvm

import (
	"slices"

	"github.com/dop251/goja"
)

// TrackRejections returns a function that gives the reason of the first promise in vm
// that is rejected and has no handler, or nil. Call it once the program has returned,
// since until then a handler may still be added.
func TrackRejections(vm *goja.Runtime) (unhandled func() goja.Value) {
	var rejected []*goja.Promise
	vm.SetPromiseRejectionTracker(func(p *goja.Promise, operation goja.PromiseRejectionOperation) {
		if operation == goja.PromiseRejectionReject {
			rejected = append(rejected, p)
		} else if i := slices.Index(rejected, p); i >= 0 {
			rejected = slices.Delete(rejected, i, i+1)
		}
	})
	return func() goja.Value {
		if len(rejected) == 0 {
			return nil
		}
		return rejected[0].Result()
	}
}
