// Package entry holds the form of Shopify's Liquid reference, as its generator writes it.
package entry

// Reference is the whole of reference.json.
type Reference struct {
	Credit    string   `json:"credit"`
	Objects   []*Entry `json:"objects"`
	Filters   []*Entry `json:"filters"`
	Tags      []*Entry `json:"tags"`
	FormTypes []string `json:"formTypes"`
}

// An Entry is an object, a filter or a tag, or one of their properties or parameters.
type Entry struct {
	Name string `json:"name"`
	// Type is that of its value, such as "product" or "string[]", or "" if that varies.
	Type    string `json:"type,omitempty"`
	Summary string `json:"summary,omitempty"`
	Syntax  string `json:"syntax,omitempty"`
	// Deprecated says why, and is "" unless it is.
	Deprecated string `json:"deprecated,omitempty"`
	// Global is set for an object that templates have without being given it, and Passable
	// for one that a @param may have as its type.
	Global   bool `json:"global,omitempty"`
	Passable bool `json:"passable,omitempty"`
	// Parts are an object's properties, or the named parameters of a filter or a tag.
	Parts []*Entry `json:"parts,omitempty"`
}

// Part returns the property or parameter of that name, or nil. e may be nil.
func (e *Entry) Part(name string) *Entry {
	for i := 0; e != nil && i < len(e.Parts); i++ {
		if e.Parts[i].Name == name {
			return e.Parts[i]
		}
	}
	return nil
}
