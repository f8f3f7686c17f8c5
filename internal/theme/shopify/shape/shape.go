// Package shape describes the JSON values that Shopify accepts, in the form
// that the distil program writes and package shopify reads.
package shape

// Facts are the shapes of schemas and of their parts.
type Facts struct {
	Credit string            `json:"credit"`
	Shapes map[string]*Shape `json:"shapes"`
}

// The names, in Facts and in TypeScript, of the shapes that others start from.
const (
	Section = "SectionSchema"
	Block   = "BlockSchema"
	Setting = "Setting"
)

// A Kind is a type of value, spelt as JSON Schema spells it.
type Kind string

// The kinds. No value is of kind Never: it marks a key that is refused by name.
const (
	Any     Kind = ""
	Never   Kind = "never"
	Null    Kind = "null"
	Boolean Kind = "boolean"
	Integer Kind = "integer"
	Number  Kind = "number"
	String  Kind = "string"
	Array   Kind = "array"
	Object  Kind = "object"
)

// A Shape is a set of values. The zero Shape holds them all.
type Shape struct {
	// Ref names the shape that this one stands for. Nothing else is then set.
	Ref string `json:"ref,omitempty"`
	// Either lists alternatives. Nothing else is then set.
	Either []*Shape `json:"either,omitempty"`

	Kind Kind `json:"kind,omitempty"`

	Enum    []string `json:"enum,omitempty"`
	Pattern string   `json:"pattern,omitempty"`
	// Min and Max bound a number, the length of a string, or an object's keys.
	Min        *float64 `json:"min,omitempty"`
	Max        *float64 `json:"max,omitempty"`
	MultipleOf float64  `json:"multipleOf,omitempty"`

	Items  *Shape `json:"items,omitempty"`
	Unique bool   `json:"unique,omitempty"`

	Fields   map[string]*Shape `json:"fields,omitempty"`
	Required []string          `json:"required,omitempty"`
	// RequiredIf maps a key to the one that is required when it is true.
	RequiredIf map[string]string `json:"requiredIf,omitempty"`
	// Closed says that Fields lists every key. Otherwise Rest, if it is set, is
	// the shape of the others, and their names match KeyPattern.
	Closed     bool   `json:"closed,omitempty"`
	Rest       *Shape `json:"rest,omitempty"`
	KeyPattern string `json:"keyPattern,omitempty"`

	// ByType gives an object's shape by the value of its "type", and OtherType
	// for any value that it does not list.
	ByType    map[string]*Shape `json:"byType,omitempty"`
	OtherType *Shape            `json:"otherType,omitempty"`
}

// Resolve returns the shape that s stands for.
func (f *Facts) Resolve(s *Shape) *Shape {
	for s.Ref != "" {
		s = f.Shapes[s.Ref]
	}
	return s
}
