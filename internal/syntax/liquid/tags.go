package liquid

// forms shows how each tag is written. Its keys are all the tags that there are,
// apart from end tags, and "" for an output.
var forms = map[string]string{
	"": "value | filter: argument", "echo": "value | filter: argument",
	"assign": "name = value", "capture": "name", "increment": "name", "decrement": "name",
	"if": "a == b", "unless": "a == b", "elsif": "a == b", "else": "", "case": "value", "when": "a, b",
	"for": "item in list limit: 3", "tablerow": "item in list cols: 2", "break": "", "continue": "",
	"cycle": "'a', 'b'", "ifchanged": "", "render": "'snippet', name: value", "include": "'snippet', name: value",
	"liquid": "", "raw": "", "comment": "", "doc": "",

	"section": "'name'", "sections": "'name'", "layout": "'name'", "content_for": "'block', type: 'name', id: 'id'",
	"form": "'type', object, name: value", "paginate": "list by 12", "block": "'name', name: value", "partial": "'name'",
	"style": "", "schema": "", "stylesheet": "", "javascript": "",
}

// node returns the empty node of an output, or of a tag whose markup has a
// grammar or whose body is Liquid. It returns nil for any other name.
func (a *arena) node(t *Tag) Tagged {
	var n Tagged
	switch t.Name {
	case "", "echo":
		n = a.outputs.new()
	case "assign":
		n = a.assigns.new()
	case "if", "unless":
		n = a.ifs.new()
	case "elsif", "else", "when":
		n = a.branches.new()
	case "render", "include":
		n = new(Render)
	case "capture":
		n = new(Capture)
	case "increment", "decrement":
		n = new(Counter)
	case "case":
		n = new(Case)
	case "for":
		n = new(For)
	case "tablerow":
		n = new(TableRow)
	case "break", "continue":
		n = new(Jump)
	case "cycle":
		n = new(Cycle)
	case "ifchanged":
		n = new(IfChanged)
	case "section", "sections":
		n = new(Section)
	case "layout":
		n = new(Layout)
	case "content_for":
		n = new(ContentFor)
	case "form":
		n = new(Form)
	case "paginate":
		n = new(Paginate)
	case "block":
		n = new(Block)
	case "partial":
		n = new(Partial)
	case "style":
		n = new(Style)
	default:
		return nil
	}
	*n.Head() = *t
	return n
}

// isBlock reports whether a tag has an end tag and runs the Liquid between.
func isBlock(name string) bool {
	switch name {
	case "if", "unless", "case", "for", "tablerow", "capture", "ifchanged",
		"form", "paginate", "style", "block", "partial":
		return true
	}
	return false
}

// isVerbatim reports whether a tag has an end tag and content that is not Liquid.
func isVerbatim(name string) bool {
	return name == "comment" || name == "raw" || name == "doc" || isBody(name)
}

func isBody(name string) bool {
	return name == "schema" || name == "stylesheet" || name == "javascript"
}

func isBranch(name string) bool { return name == "else" || name == "elsif" || name == "when" }

// takesBranch reports whether a block may have a branch.
func takesBranch(block, branch string) bool {
	switch block {
	case "if", "unless":
		return branch != "when"
	case "case":
		return branch != "elsif"
	}
	return block == "for" && branch == "else"
}

// written returns a tag of that name and markup, with delimiters unless it is a line.
func written(name, markup string, line bool) string {
	if name != "" && markup != "" {
		name += " "
	}
	switch {
	case name == "" && markup == "":
		return "{{ }}"
	case name == "":
		return "{{ " + markup + " }}"
	case line:
		return name + markup
	}
	return "{% " + name + markup + " %}"
}

// usage is the hint that shows how a tag is written.
func usage(t *Tag) string {
	return "The form is " + code(written(t.Name, forms[t.Name], t.Line)) + "."
}
