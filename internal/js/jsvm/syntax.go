package jsvm

import (
	"reflect"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"
)

// Compile compiles a program for a runtime from [New], so that no operator or template
// in it makes a huge string. It changes the syntax tree.
//
// goja has no limit of its own. Its + only links the two strings, so doubling one costs
// nothing, and the first use of the result then asks for all the memory at once.
func Compile(program *ast.Program) (*goja.Program, error) {
	Rewrite(program, func(e ast.Expression) ast.Expression {
		switch e := e.(type) {
		case *ast.BinaryExpression:
			if grows(e.Operator, e.Right) {
				return checked(e)
			}
		case *ast.AssignExpression:
			if grows(e.Operator, e.Right) {
				return checked(e)
			}
		case *ast.TemplateLiteral:
			if len(e.Expressions) > 0 {
				return checked(asSum(e))
			}
		}
		return e
	})
	return goja.CompileAST(program, false)
}

// grows leaves out the usual n + 1, which cannot make a huge string in the time allowed.
func grows(operator token.Token, right ast.Expression) bool {
	_, isNumber := right.(*ast.NumberLiteral)
	return operator == token.PLUS && !isNumber
}

func checked(e ast.Expression) ast.Expression {
	at := e.Idx0()
	return &ast.CallExpression{Callee: &ast.Identifier{Name: stringCheck, Idx: at}, LeftParenthesis: at, ArgumentList: []ast.Expression{e}, RightParenthesis: at}
}

// asSum turns `a${b}c${d}e` into `a${b}c` + `${d}e`, since a template allocates its
// whole result before that can be checked.
func asSum(t *ast.TemplateLiteral) ast.Expression {
	if t.Tag != nil || len(t.Expressions) == 1 {
		return t
	}
	left, right, half := *t, *t, len(t.Expressions)/2
	left.Expressions, left.Elements = t.Expressions[:half], t.Elements[:half+1]
	right.Expressions, right.Elements = t.Expressions[half:], append([]*ast.TemplateElement{{Valid: true}}, t.Elements[half+1:]...)
	return &ast.BinaryExpression{Operator: token.PLUS, Left: asSum(&left), Right: asSum(&right)}
}

// Rewrite replaces each expression of a program, the inner ones first, by what change
// returns for it. goja's syntax tree has no walker.
func Rewrite(program *ast.Program, change func(ast.Expression) ast.Expression) {
	var walk func(reflect.Value)
	walk = func(node reflect.Value) {
		switch node.Kind() {
		case reflect.Pointer:
			walk(node.Elem())
		case reflect.Interface:
			if walk(node.Elem()); node.Type() == reflect.TypeFor[ast.Expression]() && !node.IsNil() {
				place, _ := reflect.TypeAssert[*ast.Expression](node.Addr())
				*place = change(*place)
			}
		case reflect.Slice:
			if node.Type() == reflect.TypeFor[[]*ast.VariableDeclaration]() {
				return // a function lists its variables a second time
			}
			for i := range node.Len() {
				walk(node.Index(i))
			}
		case reflect.Struct:
			for i := range node.NumField() {
				if field := node.Field(i); field.CanSet() {
					walk(field)
				}
			}
		}
	}
	walk(reflect.ValueOf(program.Body))
}
