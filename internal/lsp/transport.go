package lsp

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/creachadair/jrpc2"
	"github.com/creachadair/jrpc2/channel"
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
