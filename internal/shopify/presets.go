package shopify

import (
	"cmp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/liquid"
)

const (
	mostBlocks  = 50
	mostNesting = 8
)

func (c *checker) presets(file File) {
	presets, fallback := list(file.Schema.Get("presets")), file.Schema.Get("default")
	for _, preset := range presets {
		name := preset.Get("name")
		if !c.object(preset, published().Objects["Preset"], subject{noun: "the preset", id: name.Str()}) {
			continue
		}
		if name.Is(jsonc.String) && name.Text == "" {
			c.report(name, diag.Warningf(diag.Preset, "the preset's name is empty, which Shopify is reported to refuse").Fix("Name it."))
		}
		c.instance(preset, file, 0)
	}
	if fallback.Is(jsonc.Object) {
		if c.instance(fallback, file, 0); len(presets) > 0 {
			c.report(fallback, diag.Warningf(diag.Preset, "Shopify is reported to refuse `default` together with `presets`").Fix("Keep one of them."))
		}
	}
}

// instance checks a preset, or a block in one, against the file that it fills.
func (c *checker) instance(v *jsonc.Value, of File, depth int) {
	if of.Schema == nil {
		return
	}
	settings := list(of.Schema.Get("settings"))
	for _, value := range v.Get("settings").Children() {
		if value.Key != "" && find(settings, "id", value.Key) == nil {
			var ids []string
			for _, setting := range settings {
				ids = append(ids, setting.Get("id").Str())
			}
			c.report(value, diag.Errorf(diag.Preset, "the preset sets `%s`, but there is no such setting", value.Key).
				Fix("%s", didYouMean(value.Key, slices.Values(ids), "Remove it, or add the setting.")))
		}
	}
	var movable []*jsonc.Value
	for _, block := range v.Get("blocks").Children() {
		kind := block.Get("type")
		if !c.object(block, published().Objects["PresetBlock"], subject{noun: "the preset's block", id: kind.Str()}) {
			continue
		}
		if !block.Get("static").True() {
			movable = append(movable, block)
		}
		if depth >= mostNesting {
			c.report(block, diag.Errorf(diag.Preset, "blocks are nested more than %d deep, which Shopify does not allow", mostNesting).Fix("Flatten the preset."))
		} else if kind.Is(jsonc.String) && !strings.HasPrefix(kind.Text, "shopify://") {
			c.instance(block, c.child(block, of), depth+1)
		}
	}
	if len(movable) > mostBlocks {
		c.report(v.Get("blocks"), diag.Errorf(diag.Preset, "the preset has %d blocks; Shopify allows %d", len(movable), mostBlocks).Fix("Remove some."))
	}
	if v.Get("blocks").Is(jsonc.Object) {
		c.blockOrder(v, movable)
	}
}

// child returns what a preset's block fills, and checks that its parent takes it.
func (c *checker) child(block *jsonc.Value, parent File) File {
	kind, entries := block.Get("type"), list(parent.Schema.Get("blocks"))
	entry := find(entries, "type", kind.Text)
	if isLocal(entry) {
		return File{Schema: entry}
	}
	if !c.exists(kind) {
		return File{}
	}
	id := cmp.Or(block.Key, block.Get("id").Str())
	rendered := func(ref liquid.Reference) bool {
		return isStatic(ref) && (ref.Dynamic || ref.Name == kind.Text) && (ref.ID == id || ref.ID == "")
	}
	switch static := block.Get("static").True(); {
	case static && id == "":
		c.report(block, diag.Errorf(diag.SchemaKey, "the static block `%s` needs `id`", kind.Text).Fix("Add the id of its content_for 'block' tag."))
	case static && !slices.ContainsFunc(parent.Markup.References, rendered):
		c.report(block, diag.Warningf(diag.Preset, "no content_for 'block' tag in its parent renders the static block `%s` with the id `%s`", kind.Text, id).Fix("Add the tag, or correct the id."))
	case !static && entry == nil && (kind.Text[0] == '_' || find(entries, "type", "@theme") == nil):
		c.report(kind, diag.Errorf(diag.Preset, "the preset has a block `%s`, which its parent does not accept", kind.Text).Fix("List the type in the parent's `blocks`."))
	}
	file, _ := c.theme.Block(kind.Text)
	return file
}

func (c *checker) blockOrder(owner *jsonc.Value, movable []*jsonc.Value) {
	order := owner.Get("block_order")
	var want, got []string
	for _, block := range movable {
		want = append(want, block.Key)
	}
	for _, id := range list(order) {
		got = append(got, id.Str())
	}
	if !slices.Equal(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got))) {
		c.report(cmp.Or(order, owner.Get("blocks")), diag.Warningf(diag.Preset, "`block_order` should list each block that is not static, once").
			Fix("It should hold: %s.", cmp.Or(strings.Join(want, ", "), "nothing")))
	}
}
