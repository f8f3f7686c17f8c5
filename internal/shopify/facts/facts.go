// Package facts is the form in which Shopify's published rules are kept.
package facts

// Facts are the shapes of the objects in a schema. The lists that hold such
// objects (settings, blocks, presets) are left open.
type Facts struct {
	Source string `json:"source"`
	// Objects has Section, Block, LocalBlock, Preset and PresetBlock.
	Objects map[string]*Shape `json:"objects"`
	// Settings is by setting type.
	Settings map[string]*Shape `json:"settings"`
}

// A Shape says what a value may be. The zero Shape allows anything.
type Shape struct {
	// Types are JSON Schema's names, of which the value must have one.
	Types    []string          `json:"types,omitempty"`
	Enum     []string          `json:"enum,omitempty"`
	Keys     map[string]*Shape `json:"keys,omitempty"`
	Required []string          `json:"required,omitempty"`
	// Closed forbids keys beyond Keys.
	Closed bool `json:"closed,omitempty"`
	// Items is the shape of an array's elements, or of an object's other members.
	Items *Shape `json:"items,omitempty"`
	// Forbidden marks a key that must be absent.
	Forbidden bool     `json:"forbidden,omitempty"`
	Unique    bool     `json:"unique,omitempty"`
	Minimum   *float64 `json:"minimum,omitempty"`
	Maximum   *float64 `json:"maximum,omitempty"`
	Multiple  float64  `json:"multiple,omitempty"`
	// Least and Most bound a string's characters or an object's members.
	Least      int    `json:"least,omitempty"`
	Most       int    `json:"most,omitempty"`
	KeyPattern string `json:"keyPattern,omitempty"`
}
