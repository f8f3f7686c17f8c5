package template

import "github.com/smelt/smelt/internal/js/tmpl"

// Camelize joins the words between dashes, underscores, dots and white space,
// and starts with a small letter: "order-line" gives "orderLine".
func Camelize(s string) string { return tmpl.Camelize(s) }

// Capitalize makes the first character a capital: "order line" gives "Order line".
func Capitalize(s string) string { return tmpl.Capitalize(s) }

// Classify is [Camelize] with a capital first: "order-line" gives "OrderLine".
func Classify(s string) string { return tmpl.Classify(s) }

// Dasherize is [Decamelize] with a dash for each underscore and space:
// "orderLine item" gives "order-line-item".
func Dasherize(s string) string { return tmpl.Dasherize(s) }

// Decamelize puts an underscore between an ASCII small letter or digit and an
// ASCII capital, and lowers the case: "innerHTML" gives "inner_html".
func Decamelize(s string) string { return tmpl.Decamelize(s) }

// Underscore is [Decamelize] with an underscore for each dash and each run of
// white space: "orderLine item" gives "order_line_item".
func Underscore(s string) string { return tmpl.Underscore(s) }
