package heap

import (
	"syscall"
)

// adviseHugePages asks for huge pages where the heap will grow. Faulting in small ones
// takes a third of a build on a virtual machine, and the runtime has no setting for
// this. So a block is allocated and advised, which the next collection frees untouched.
func adviseHugePages() {
	_ = syscall.Madvise(make([]byte, 256<<20), syscall.MADV_HUGEPAGE) // without them, all works as before
}

// addressesLimited reports whether ulimit -v or -d is in force.
func addressesLimited() bool {
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur != ^uint64(0) {
			return true
		}
	}
	return false
}
