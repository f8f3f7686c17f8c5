package angular

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/tree"
)

func (t *goTree) Record(name string) (*goRecorder, error) {
	r, err := t.tree.Record(name)
	return &goRecorder{t, name, r}, err
}

// A goRecorder is the GoRecorder of src/host.ts.
type goRecorder struct {
	tree     *goTree
	name     string
	recorder *tree.Recorder
}

func (r *goRecorder) offset(index int) (int, error) {
	content := strings.TrimPrefix(r.recorder.Original(), "\uFEFF")
	offset, exact := charset.ByteOffset(content, index)
	if !exact {
		return 0, fmt.Errorf("the index %d is outside %s, or inside a character", index, r.name)
	}
	return len(r.recorder.Original()) - len(content) + offset, nil
}

func (r *goRecorder) InsertLeft(index int, text string) error {
	offset, err := r.offset(index)
	if err == nil {
		r.recorder.InsertLeft(offset, text)
	}
	return err
}

func (r *goRecorder) InsertRight(index int, text string) error {
	offset, err := r.offset(index)
	if err == nil {
		r.recorder.InsertRight(offset, text)
	}
	return err
}

func (r *goRecorder) Remove(index, length int) error {
	start, startErr := r.offset(index)
	end, endErr := r.offset(index + length)
	if err := cmp.Or(startErr, endErr); err != nil {
		return err
	}
	r.recorder.Remove(start, end-start)
	return nil
}

func (r *goRecorder) Commit() error { return r.tree.skipLinked(r.name, r.recorder.Commit()) }
