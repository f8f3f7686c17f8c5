package shopify

import (
	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// A parent is what a preset is checked against: the settings and the blocks
// that a section or a block declares. A nil map means that a mistake, which is
// reported where it was made, hides them.
type parent struct {
	File
	name     string                  // its type; "" for the file being checked
	settings map[string]*jsonc.Value // by id
	blocks   map[string]*jsonc.Value // by type
	local    bool                    // its blocks are local ones
}

func (c *checker) parent(name string, file File) *parent {
	if p := c.parents[file.Schema]; p != nil {
		return p
	}
	p := &parent{File: file, name: name, settings: index(file.Schema, "settings", "id"), blocks: index(file.Schema, "blocks", "type")}
	for _, entry := range p.blocks {
		p.local = p.local || isLocal(entry)
	}
	if c.parents == nil {
		c.parents = map[*jsonc.Value]*parent{}
	}
	c.parents[file.Schema] = p
	return p
}

// index returns the entries of one of a schema's lists by one of their keys.
func index(schema *jsonc.Value, list, key string) map[string]*jsonc.Value {
	entries := schema.Get(list)
	if !schema.Is(jsonc.Object) || entries != nil && !entries.Is(jsonc.Array) || misspelt(schema, list) {
		return nil
	}
	byKey := make(map[string]*jsonc.Value, len(entries.Children()))
	for _, entry := range entries.Children() {
		if v := entry.Get(key); v.Is(jsonc.String) {
			byKey[v.Text] = entry
		} else if entry.Get("content") == nil { // a header or a paragraph has no id
			return nil
		}
	}
	return byKey
}

func (p *parent) String() string {
	switch {
	case p.name != "" && !p.Block:
		return "section " + quote(p.name)
	case p.name != "":
		return "block " + quote(p.name)
	case p.Block:
		return "this block"
	}
	return "this section"
}
