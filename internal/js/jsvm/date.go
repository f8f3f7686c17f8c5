package jsvm

import (
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/dop251/goja"
)

// inUTC makes UTC the local time of Date. goja takes that from [time.Local],
// which differs between machines and belongs to the host program.
func inUTC(vm *goja.Runtime, class *goja.Object) *goja.ProxyTrapConfig {
	prototype := class.Get("prototype").ToObject(vm)
	for _, part := range []string{"FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"} {
		_ = prototype.Set("get"+part, prototype.Get("getUTC"+part)) // the built-ins are writable
		_ = prototype.Set("set"+part, prototype.Get("setUTC"+part))
	}
	_ = prototype.Set("getDay", prototype.Get("getUTCDay"))

	getTime, _ := goja.AssertFunction(prototype.Get("getTime"))
	define := func(name string, invalid goja.Value, valid func(time.Time) goja.Value) {
		_ = prototype.Set(name, func(call goja.FunctionCall) goja.Value {
			if strings.HasPrefix(name, "toLocale") && !isPlainEnglish(call) {
				Throw(vm, "RangeError", "only plain en-US date formatting is available here")
			}
			if ms := must(getTime(call.This)); !goja.IsNaN(ms) {
				return valid(time.UnixMilli(ms.ToInteger()).UTC())
			}
			return invalid
		})
	}
	define("getTimezoneOffset", goja.NaN(), func(time.Time) goja.Value { return vm.ToValue(0) })
	define("getYear", goja.NaN(), func(t time.Time) goja.Value { return vm.ToValue(t.Year() - 1900) })
	const day, clock = "Mon Jan 02 2006", "15:04:05 GMT-0700 (MST)"
	for name, layout := range map[string]string{
		"toString": day + " " + clock, "toDateString": day, "toTimeString": clock,
		"toLocaleString": "01/02/2006, 15:04:05", "toLocaleDateString": "01/02/2006", "toLocaleTimeString": "15:04:05",
	} {
		define(name, vm.ToValue("Invalid Date"), func(t time.Time) goja.Value { return vm.ToValue(t.Format(layout)) })
	}
	setFullYear, _ := goja.AssertFunction(prototype.Get("setUTCFullYear"))
	_ = prototype.Set("setYear", func(call goja.FunctionCall) goja.Value {
		year := call.Argument(0).ToFloat()
		if year >= 0 && year < 100 {
			year += 1900
		}
		return must(setFullYear(call.This, vm.ToValue(year)))
	})

	fromParts, _ := goja.AssertFunction(class.Get("UTC"))
	parse, _ := goja.AssertFunction(class.Get("parse"))
	fromText := func(text goja.Value) goja.Value { return must(parse(class, vm.ToValue(withZone(text.String())))) }
	_ = class.Set("parse", func(call goja.FunctionCall) goja.Value { return fromText(call.Argument(0)) })
	return &goja.ProxyTrapConfig{
		Apply: func(*goja.Object, goja.Value, []goja.Value) goja.Value {
			return vm.ToValue(construct(class, nil, class).String())
		},
		Construct: func(_ *goja.Object, args []goja.Value, newTarget *goja.Object) *goja.Object {
			if len(args) > 1 {
				args = []goja.Value{must(fromParts(class, args...))}
			} else if len(args) == 1 && isText(args[0]) {
				args = []goja.Value{fromText(args[0])}
			}
			return construct(class, args, newTarget)
		},
	}
}

// isPlainEnglish reports whether a call to format asks for no locale data.
func isPlainEnglish(call goja.FunctionCall) bool {
	locale := call.Argument(0)
	return goja.IsUndefined(call.Argument(1)) && (goja.IsUndefined(locale) || locale.String() == "en" || locale.String() == "en-US")
}

// isText reports whether Date reads a value as text, as it does a regular
// expression's match.
func isText(v goja.Value) bool {
	if object, ok := v.(*goja.Object); ok {
		return object.ClassName() == "String" || object.ClassName() == "Array"
	}
	return goja.IsString(v)
}

var isoDate = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[+-]\d\d)?\d{4}(?:-\d\d){0,2}(T\d\d:\d\d[\d:.,]*(Z|[+-][\d:]+)?)?$`)
})

// withZone respells a date so that it is in UTC unless it names another zone.
func withZone(date string) string {
	switch parts := isoDate().FindStringSubmatch(date); {
	case parts == nil:
		return "UTC " + date // of two zones, the later counts
	case parts[1] != "" && parts[2] == "":
		return date + "Z"
	}
	return date
}
