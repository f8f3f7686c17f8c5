package jsvm

import (
	"github.com/dop251/goja"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"
)

// localeCompare returns a String.prototype.localeCompare that heeds its locale
// and the options numeric and sensitivity, all of which goja's own ignores.
func localeCompare(vm *goja.Runtime) func(goja.FunctionCall) goja.Value {
	type choice struct {
		locale, sensitivity string
		numeric             bool
	}
	collators := map[choice]*collate.Collator{}
	return func(call goja.FunctionCall) goja.Value {
		var c choice
		locale := call.Argument(1)
		if list, ok := locale.(*goja.Object); ok {
			locale = list.GetIdx(0)
		}
		if goja.IsString(locale) {
			c.locale = locale.String()
		}
		if options, ok := call.Argument(2).(*goja.Object); ok {
			if v := options.Get("numeric"); v != nil {
				c.numeric = v.ToBoolean()
			}
			if v := options.Get("sensitivity"); v != nil {
				c.sensitivity = v.String()
			}
		}
		if collators[c] == nil {
			var options []collate.Option
			if c.numeric {
				options = append(options, collate.Numeric)
			}
			switch c.sensitivity {
			case "base":
				options = append(options, collate.IgnoreCase, collate.IgnoreDiacritics)
			case "accent":
				options = append(options, collate.IgnoreCase)
			case "case":
				Throw(vm, "RangeError", `the sensitivity "case" is not available here; use "base", "accent" or "variant"`)
			}
			collators[c] = collate.New(language.Make(c.locale), options...)
		}
		return vm.ToValue(collators[c].CompareString(call.This.String(), call.Argument(0).String()))
	}
}
