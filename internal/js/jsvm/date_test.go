package jsvm_test

import (
	"testing"
	"time"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/js/jsvm"
)

func TestLocalTimeIsUTCOnAnyMachine(t *testing.T) {
	defer func(local *time.Location) { time.Local = local }(time.Local)
	programs := []string{
		`+new Date(2024, 0, 31, 23, 59)`, `+new Date(99, 1)`, `+new Date(new Date(5))`, `new Date(NaN, 1) + ""`, `new Date(NaN).getYear()`,
		`new Date(0) + ""`, `Date().slice(-14)`, `new (new Date().constructor)(2024, 1).toJSON()`, `new Date(0) instanceof Date`,
		`class D extends Date {}; var d = new D(2024, 1); [d instanceof D, +d]`, `+new Date("on 1/2/2024".match(/\d.*/))`,
		`var d = new Date(0); Object.getOwnPropertyNames(Date.prototype).sort().filter(k => /^(get|to)/.test(k)).map(k => d[k]())`,
		`Object.getOwnPropertyNames(Date.prototype).sort().filter(k => /^set/.test(k)).map(k => new Date(0)[k](3))`,
	}
	for _, text := range []string{
		"2024", "2024-03", "2024-03-10", "2024-3-1", "2024-03-10T02:30", "2024-03-10T02:30:01.5", "2024-03-10T02:30Z", "2024-03-10T02:30:00-08:00",
		"+012024-03-10T00:00", "2024-03-10 02:30", "2024-03-10 02:30 +0100", "2024/03/10", "March 10, 2024", "3/10/2024 2:30 pm",
		"Sun, 10 Mar 2024 02:30:00 GMT", "10 Mar 2024 02:30 EST", "Sun Mar 10 2024 02:30:00 GMT+0900 (JST)", "", "soon",
	} {
		programs = append(programs, `[Date.parse("`+text+`"), +new Date("`+text+`")]`)
	}
	for _, code := range programs {
		time.Local = time.UTC
		want, err := goja.New().RunString(code)
		if err != nil {
			t.Fatal(code, err)
		}
		time.Local = time.FixedZone("FAR", -(9*60+30)*60)
		if got, err := jsvm.New(nil).RunString(code); err != nil || got.String() != want.String() {
			t.Errorf("%s: got %v, %v; want %v", code, got, err, want)
		}
	}
}
