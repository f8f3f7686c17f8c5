package devkit

import (
	"context"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"log/slog"
	"path"
	"path/filepath"
	"strings"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/tmpl"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// A host is the Host of src/host.ts. JavaScript calls its exported methods, and
// gets their errors as exceptions.
type host struct {
	ctx  context.Context
	vm   *goja.Runtime
	call Call
	// dir is the factory's folder, and loaded are those that it took files from.
	dir    string
	loaded []string
}

func (h *host) wrap(t *tree.Tree) *goTree { return &goTree{h, t} }

func (h *host) bytes(s string) goja.ArrayBuffer { return h.vm.NewArrayBuffer([]byte(s)) }

func (h *host) Empty() *goTree { return h.wrap(tree.New(nil)) }

func (h *host) Load(location string) (*goTree, error) {
	if !filepath.IsAbs(location) && !strings.Contains(location, ":") {
		location = filepath.Join(h.dir, location)
	}
	h.loaded = append(h.loaded, location)
	t, err := sources.URL(location)(h.ctx)
	return h.wrap(t), err
}

func (h *host) Schematic(t *goTree, collection, name, options string) error {
	rule, err := h.call.Schematic(collection, name, options)
	if err != nil {
		return err
	}
	result, err := rule(h.ctx, t.tree)
	if err != nil {
		return err
	}
	// What the other schematic filtered out is not gone for this one.
	return t.tree.Merge(result, tree.AllowAllConflicts)
}

func (h *host) AddTask(task string) (string, error) { return h.call.AddTask(task) }

func (h *host) Log(level int, message string) { h.call.Logger.Log(h.ctx, slog.Level(level), message) }

func (h *host) Encode(text, encoding string) (goja.ArrayBuffer, error) {
	data, err := []byte(text), error(nil)
	switch encoding {
	case "base64":
		data, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	case "hex":
		data, err = hex.DecodeString(text)
	default:
		err = onlyUTF8(encoding)
	}
	return h.vm.NewArrayBuffer(data), err
}

func (*host) Decode(data []byte, encoding string) (string, error) {
	switch encoding {
	case "base64":
		return base64.StdEncoding.EncodeToString(data), nil
	case "hex":
		return hex.EncodeToString(data), nil
	}
	return string(data), onlyUTF8(encoding)
}

func onlyUTF8(encoding string) error {
	if strings.ReplaceAll(strings.ToLower(encoding), "-", "") != "utf8" {
		return fmt.Errorf("the encoding %q is not provided; utf8, base64 and hex are", encoding)
	}
	return nil
}

func (h *host) Inflect(helper string, text goja.Value) string {
	if !goja.IsString(text) {
		panic(h.vm.NewTypeError("%s needs a string, not %s", helper, text))
	}
	return tmpl.Helper(helper)(text.String())
}

func (*host) Clean(name string) string { return path.Clean(name) }

func (h *host) Renderer(options *goja.Object) *goRenderer {
	if options == nil {
		options = h.vm.NewObject()
	}
	return &goRenderer{h, tmpl.On(h.vm, options)}
}

type goRenderer struct {
	host     *host
	renderer *tmpl.Renderer
}

func (r *goRenderer) Content(name string, content []byte) (goja.ArrayBuffer, error) {
	output, err := r.renderer.Content(r.host.ctx, name, string(content))
	return r.host.bytes(output), err
}

func (r *goRenderer) Path(name string, suffixed bool) (string, error) {
	if suffixed {
		return r.renderer.SuffixedPath(r.host.ctx, name)
	}
	return r.renderer.Path(r.host.ctx, name)
}
