package tmpl

import (
	"strings"
	"sync"

	"github.com/dop251/goja"
)

// These keep memory flat when every template has code of its own.
const (
	maxPrograms = 1024
	maxTrace    = 32 << 10
)

// A program is what templates with the same script share.
type program struct {
	code *goja.Program
	// trace is set if the code prints the same pieces every time, as it must
	// when it saw nothing but the options' data. It then need not run again.
	trace *trace
}

// programs holds programs by their script. It is safe for concurrent use.
type programs struct {
	mu       sync.Mutex
	byScript map[string]program
}

// get returns the zero program for a new script.
func (p *programs) get(script string) program {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.byScript[script]
}

func (p *programs) put(script string, compiled program) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.byScript == nil || len(p.byScript) >= maxPrograms {
		p.byScript = map[string]program{}
	}
	p.byScript[script] = compiled
}

// A piece of output is one of a document's literal parts, or else a value.
type piece struct {
	part  int
	value string
}

const noPart = -1

func (p piece) in(d *document) string {
	if p.part == noPart {
		return p.value
	}
	return d.parts[p.part].text
}

// A trace lists what a program printed. It is incomplete past maxTrace bytes.
type trace struct {
	pieces []piece
	size   int
}

func (t *trace) add(p piece) {
	const overhead = 24
	if t.size += overhead + len(p.value); t.size <= maxTrace {
		t.pieces = append(t.pieces, p)
	}
}

// replay prints the pieces with d's literal text. It declines if t is nil, or
// if the output is too long, which a real run reports with the line.
func (t *trace) replay(d *document) (string, bool) {
	if t == nil {
		return "", false
	}
	length := 0
	for _, p := range t.pieces {
		length += len(p.in(d))
	}
	if length > len(d.source)+maxGrowth {
		return "", false
	}
	var out strings.Builder
	out.Grow(length)
	for _, p := range t.pieces {
		out.WriteString(p.in(d))
	}
	return out.String(), true
}
