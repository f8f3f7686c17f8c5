package lsp

import (
	"context"
	"sync"
	"time"

	"github.com/creachadair/jrpc2"
	"github.com/creachadair/jrpc2/handler"
)

// A queue gives messages their turns in the order in which they came. The library does not:
// with it alone, a request could be answered from an edit that was made after it.
type queue struct {
	methods handler.Map
	// last is closed when the turn of the latest message is over.
	last chan struct{}
	// pass ends a turn before its handler returns. Only the handler that has the turn calls it.
	pass    func()
	running sync.WaitGroup
}

// Assign is called for one message after another.
func (q *queue) Assign(ctx context.Context, method string) jrpc2.Handler {
	handle := q.methods[method]
	if handle == nil {
		return nil
	}
	previous, own := q.last, make(chan struct{})
	q.last = own
	wait := func() {
		if previous != nil {
			<-previous
		}
	}
	// The library may not call the handler of a message that is cancelled.
	claim := context.AfterFunc(ctx, func() { wait(); close(own) })
	return func(ctx context.Context, r *jrpc2.Request) (any, error) {
		if wait(); !claim() {
			return nil, ctx.Err()
		}
		q.pass = sync.OnceFunc(func() { close(own) })
		defer q.pass()
		if method != "exit" {
			q.running.Add(1)
			defer q.running.Done()
		}
		return handle(ctx, r)
	}
}

// drain gives the answers that are under way a moment to finish.
func (q *queue) drain() {
	done := make(chan struct{})
	go func() {
		q.running.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(2 * time.Second):
	}
}
