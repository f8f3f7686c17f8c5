package lsp

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/creachadair/jrpc2"
	"github.com/creachadair/jrpc2/channel"
	"github.com/creachadair/jrpc2/handler"
)

// A stream carries the messages. The end of the input counts as an exit, so that what came
// before it is still answered.
type stream struct {
	channel.Channel
	ctx      context.Context
	received chan []byte
}

func newStream(ctx context.Context, in io.Reader, out io.Writer) stream {
	s := stream{channel.StrictHeader("")(in, unclosed{out}), ctx, make(chan []byte)}
	go func() { // a read cannot be interrupted, so nothing waits for this
		for ended := false; !ended; {
			message, err := s.read()
			if ended = err != nil; ended {
				message = []byte(`{"jsonrpc":"2.0","method":"exit"}`)
			}
			select {
			case s.received <- message:
			case <-ctx.Done():
				return
			}
		}
	}()
	return s
}

func (s stream) read() (message []byte, err error) {
	defer recoverInto(&err) // from a length that cannot be allocated
	message, err = s.Channel.Recv()
	if _, harmless := errors.AsType[*channel.ContentTypeMismatchError](err); harmless {
		err = nil
	}
	return bytes.Clone(message), err
}

func (s stream) Recv() ([]byte, error) {
	select {
	case message := <-s.received:
		return message, nil
	case <-s.ctx.Done():
		return nil, io.EOF
	}
}

// Send gives a request that was cancelled before it began the protocol's code, in place of
// the library's own.
func (s stream) Send(message []byte) error {
	const short = 200 // as such a reply is
	if len(message) < short {
		message = bytes.Replace(message, fmt.Appendf(nil, `{"code":%d`, jrpc2.Cancelled), fmt.Appendf(nil, `{"code":%d`, requestCancelled), 1)
	}
	return s.Channel.Send(message)
}

type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }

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
