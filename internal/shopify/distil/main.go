// Distil writes facts.json and schema.d.ts from the JSON Schemas of
// Shopify/theme-liquid-docs. It clones that repository, unless the variable
// THEME_LIQUID_DOCS names a checkout.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/smelt/smelt/internal/shopify/facts"
)

const credit = "Distilled from the JSON Schemas of github.com/Shopify/theme-liquid-docs (MIT licence, copyright Shopify Inc.) by `go generate`."

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	checkout := os.Getenv("THEME_LIQUID_DOCS")
	if checkout == "" {
		if checkout, err = os.MkdirTemp("", "theme-liquid-docs"); err != nil {
			return err
		}
		defer os.RemoveAll(checkout) //nolint:errcheck // a temporary folder
		if out, err := exec.Command("git", "clone", "--depth=1", "https://github.com/Shopify/theme-liquid-docs", checkout).CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %s", err, out)
		}
	}
	r := &reader{dir: filepath.Join(checkout, "schemas", "theme")}
	const presetBlocks = "preset_blocks.json#/definitions/"
	all := facts.Facts{Source: credit, Settings: map[string]*facts.Shape{}, Objects: map[string]*facts.Shape{
		"Section":     r.shape("section.json"),
		"Block":       r.shape("theme_block.json"),
		"LocalBlock":  r.shape("local_block_entry.json"),
		"Preset":      r.shape("preset.json#/definitions/presetWithBlocksArray", "preset.json#/definitions/presetWithBlocksHash"),
		"PresetBlock": r.shape(presetBlocks+"blocksArray/items", presetBlocks+"blocksHash/additionalProperties"),
	}}
	all.Objects["Preset"].Required = r.shape("preset.json#/definitions/presetBase").Required
	for _, name := range r.shape("setting.json#/properties/type").Enum {
		all.Settings[name] = r.shape("setting.json#/definitions/" + name)
	}
	if r.err != nil {
		return r.err
	}
	data, err := json.MarshalIndent(all, "", " ")
	if err != nil {
		return err
	}
	return errors.Join(os.WriteFile("facts.json", append(data, '\n'), 0o644), os.WriteFile("schema.d.ts", []byte(declarations(all)), 0o644))
}
