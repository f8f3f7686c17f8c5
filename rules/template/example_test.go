package template_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/sources"
)

func ExampleApply() {
	files := fstest.MapFS{
		"__name@dasherize__.ts": {Data: []byte("export class <%= classify(name) %> {}")},
	}
	source := sources.Apply(sources.FS(files), template.Apply(template.Options{"name": "orderLine"}))
	t, err := source(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range t.Actions() {
		fmt.Printf("%s: %s\n", a, a.After.Content)
	}
	// Output: create order-line.ts: export class OrderLine {}
}

func ExampleApplySuffixed() {
	files := fstest.MapFS{"__name__.go.template": {}, "__name__.txt": {}}
	t, err := sources.Apply(sources.FS(files), template.ApplySuffixed(template.Options{"name": "cart"}))(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Actions())
	// Output: [create __name__.txt create cart.go]
}

// An operator renders only the files that it is given. Options may be structs
// and functions.
func ExampleContentOperator() {
	type product struct {
		Title string `json:"title"`
	}
	files := fstest.MapFS{"list.html": {Data: []byte("<% for (const p of products) { %><li><%- upper(p.title) %><% } %>")}}
	options := template.Options{"products": []product{{"Salt & pepper"}, {"Tea"}}, "upper": strings.ToUpper}
	t, err := sources.Apply(sources.FS(files), rules.ForEachMatch("*.html", template.ContentOperator(options)))(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Read("list.html"))
	// Output: <li>SALT &amp; PEPPER<li>TEA <nil>
}

func ExampleError() {
	files := fstest.MapFS{"hello.txt": {Data: []byte("Hello,\n<%= namr %>")}}
	_, err := sources.Apply(sources.FS(files), template.Apply(template.Options{"name": "x"}))(context.Background())
	if mistake, ok := errors.AsType[*template.Error](err); ok {
		fmt.Println(mistake.Path, mistake.Line, mistake.Message)
	}
	// Output: hello.txt 2 ReferenceError: namr is not defined; did you mean name?
}

func ExampleDasherize() {
	fmt.Println(template.Dasherize("orderLine item"))
	// Output: order-line-item
}
