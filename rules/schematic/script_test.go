package schematic

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding/unicode"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
)

func TestCollectionsAsWindowsSavesThem(t *testing.T) {
	const factory = `import * as s from "@angular-devkit/schematics";
export default () => s.mergeWith(s.apply(s.url("./files"), [s.template({ name: "é" })]));`
	utf16 := func(text string) string {
		encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return encoded
	}
	for name, c := range map[string]struct{ factory, template, want, refused string }{
		"UTF-16":                  {factory: utf16(factory), template: utf16("<%= name %>"), want: "é"},
		"UTF-16 without a tag":    {factory: factory, template: utf16("a"), want: utf16("a")},
		"binary":                  {factory: factory, template: "\x89PNG\x00<%= a %>", want: "\x89PNG\x00<%= a %>"},
		"a code page in template": {factory: factory, template: "\xE9 <%= name %>", refused: "a.txt:1:1: error: the file is not UTF-8"},
		"a code page in factory":  {factory: strings.Replace(factory, "é", "\xE9", 1), refused: "index.ts:2:81: error: the file is not UTF-8"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			for file, content := range map[string]string{
				"collection.json": utf16(`{"schematics": {"s": {"factory": "./index"}}}`), "index.ts": c.factory, "files/a.txt": c.template,
			} {
				_ = os.MkdirAll(filepath.Join(dir, "files"), 0o755) // writing reports a failure
				if err := os.WriteFile(filepath.Join(dir, file), []byte(content), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			out := afero.NewMemMapFs()
			_, err := (&Engine{Host: Disk(dir)}).Run(t.Context(), sources.Empty(), Call{Collection: ".", Name: "s"}, sinks.NewAferoSink(out))
			if (err != nil) != (c.refused != "") || err != nil && !strings.Contains(err.Error(), c.refused) {
				t.Fatalf("got the error %v, want %q", err, c.refused)
			}
			if got, _ := afero.ReadFile(out, "a.txt"); string(got) != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
