package jsonschema

import (
	"math/big"
	"slices"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// A shape is what a keyword's value must be, in the words of a message.
type shape string

const (
	ignored      shape = ""
	oneSchema    shape = "a schema"
	schemaList   shape = "an array of one or more schemas"
	schemaOrList shape = "a schema, or an array of schemas"
	namedSchemas shape = "an object of schemas"
	dependencies shape = "an object of schemas or of arrays of names"
	namedNames   shape = "an object of arrays of names"
	names        shape = "an array of names"
	typeList     shape = `"string", "number", "integer", "boolean", "array", "object" or "null", or an array of these`
	anArray      shape = "an array"
	aString      shape = "a string"
	aBoolean     shape = "true or false"
	aNumber      shape = "a number"
	aCount       shape = "a whole number that is not negative"
	aboveZero    shape = "a number above 0"
)

// shapeOf returns what a draft asks of a keyword's value.
func shapeOf(keyword string, draft int) shape {
	between := func(first, last int, s shape) shape {
		if draft < first || draft > last {
			return ignored
		}
		return s
	}
	switch keyword {
	case "not", "if", "then", "else", "contains", "additionalProperties", "propertyNames":
		return oneSchema
	case "allOf", "anyOf", "oneOf":
		return schemaList
	case "properties", "patternProperties", "definitions":
		return namedSchemas
	case "items":
		if draft == 2020 {
			return oneSchema
		}
		return schemaOrList
	case "dependencies":
		return dependencies
	case "required":
		return names
	case "type":
		return typeList
	case "enum":
		return anArray
	case "$ref", "format", "pattern":
		return aString
	case "uniqueItems":
		return aBoolean
	case "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum":
		return aNumber
	case "multipleOf":
		return aboveZero
	case "minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties":
		return aCount
	case "additionalItems":
		return between(7, 2019, oneSchema)
	case "unevaluatedItems", "unevaluatedProperties":
		return between(2019, 2020, oneSchema)
	case "$defs", "dependentSchemas":
		return between(2019, 2020, namedSchemas)
	case "dependentRequired":
		return between(2019, 2020, namedNames)
	case "minContains", "maxContains":
		return between(2019, 2020, aCount)
	case "$anchor", "$recursiveRef":
		return between(2019, 2020, aString)
	case "$recursiveAnchor":
		return between(2019, 2019, aBoolean)
	case "$dynamicAnchor", "$dynamicRef":
		return between(2020, 2020, aString)
	case "prefixItems":
		return between(2020, 2020, schemaList)
	}
	return ignored
}

// fits reports whether v has the shape. It does not look into subschemas.
func (s shape) fits(v *jsonc.Value) bool {
	switch s {
	case oneSchema:
		return v.Is(jsonc.Object) || v.Is(jsonc.Bool)
	case schemaList:
		return v.Is(jsonc.Array) && len(v.Items) > 0 && every(v.Items, oneSchema.fits)
	case schemaOrList:
		return every(oneOrMany(v), oneSchema.fits)
	case namedSchemas:
		return v.Is(jsonc.Object) && every(members(v), oneSchema.fits)
	case dependencies:
		return v.Is(jsonc.Object) && every(members(v), func(m *jsonc.Value) bool { return oneSchema.fits(m) || names.fits(m) })
	case namedNames:
		return v.Is(jsonc.Object) && every(members(v), names.fits)
	case names:
		return v.Is(jsonc.Array) && every(v.Items, aString.fits)
	case typeList:
		return every(oneOrMany(v), func(name *jsonc.Value) bool {
			return name.Str() == "integer" || slices.Contains(typeNames[:], name.Str())
		})
	case anArray:
		return v.Is(jsonc.Array)
	case aString:
		return v.Is(jsonc.String)
	case aBoolean:
		return v.Is(jsonc.Bool)
	case aNumber, aCount, aboveZero:
		n := number(v)
		return n != nil && (s == aNumber || s == aCount && n.IsInt() && n.Sign() >= 0 || s == aboveZero && n.Sign() > 0)
	}
	return true
}

// subschemas returns those in a value that has the shape.
func (s shape) subschemas(v *jsonc.Value) []*jsonc.Value {
	switch s {
	case oneSchema, schemaList, schemaOrList:
		return oneOrMany(v)
	case namedSchemas, dependencies:
		return slices.DeleteFunc(members(v), names.fits)
	}
	return nil
}

func every(values []*jsonc.Value, fits func(*jsonc.Value) bool) bool {
	return !slices.ContainsFunc(values, func(v *jsonc.Value) bool { return !fits(v) })
}

// number returns the exact value of a number, so that 0.3 is a multiple of 0.1, or nil.
func number(v *jsonc.Value) *big.Rat {
	if !v.Is(jsonc.Number) {
		return nil
	}
	n, _ := new(big.Rat).SetString(v.Text)
	return n
}
