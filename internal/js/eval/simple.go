package eval

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// A simple file is named imports and then one export, made of literals, spreads,
// and uses and calls of what it imported. Most schemas are, and such a file means
// the same as TypeScript and as JavaScript.
type simple struct {
	// header is the imports. local is set if they depend on the file's folder.
	header string
	local  bool
	names  []string
	// code is the exported expression, which finds the imports on an object named $.
	code string
	// value is the export, if it is a literal with at most a helper around it.
	value  *jsonc.Value
	helper string
}

// maxSimple keeps a simple file far from the limits on an export.
const maxSimple = 1 << 20

// A simpleParser gives up, by going to the end, at anything that it does not know.
type simpleParser struct {
	simple
	text    string
	at      int
	failed  bool
	helpers map[string]bool // the imports that are built in
	used    map[string]bool
	// computed counts the parts that are no literals.
	computed int
	copied   int // how much of the text is in out
	out      strings.Builder
	spare    []jsonc.Value
}

func parseSimple(text, export string) (simple, bool) {
	p := &simpleParser{text: text, failed: len(text) > maxSimple, helpers: map[string]bool{}, used: map[string]bool{}}
	for !p.failed && p.keyword("import") {
		p.importClause()
	}
	p.need(p.keyword("export"))
	if export == "default" {
		p.need(p.keyword(export))
	} else {
		p.need(p.keyword("const") && p.keyword(export) && p.accept("="))
	}
	p.skip()
	p.copied = p.at
	value := p.expression(0)
	p.out.WriteString(text[min(p.copied, p.at):p.at])
	p.accept(";")
	p.skip()
	// TypeScript drops an import that is not used, and so does not run its module.
	p.need(p.at == len(text) && len(p.used) == len(p.names) && !p.used[export])
	if p.failed {
		return simple{}, false
	}
	if p.computed == 0 && value.Is(jsonc.Object) {
		p.value = value
	} else {
		p.code = p.out.String()
	}
	return p.simple, true
}

func (p *simpleParser) need(ok bool) {
	if !ok {
		p.failed, p.at = true, len(p.text)
	}
}

// skip passes blanks and comments, and returns the next byte or 0.
func (p *simpleParser) skip() byte {
	for p.at < len(p.text) {
		switch rest := p.text[p.at:]; {
		case rest[0] == ' ' || rest[0] == '\n' || rest[0] == '\t':
			p.at++
		case strings.HasPrefix(rest, "//"):
			line, _, _ := strings.Cut(rest, "\n")
			p.at += len(line)
			p.need(!strings.ContainsAny(line, "\u2028\u2029")) // they end a line too
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			p.at += end + 4
			p.need(end >= 0)
		default:
			return rest[0]
		}
	}
	return 0
}

func (p *simpleParser) accept(token string) bool {
	if p.skip(); !strings.HasPrefix(p.text[p.at:], token) {
		return false
	}
	p.at += len(token)
	return true
}

// word reads a name, keyword or unsigned whole number, or returns "".
func (p *simpleParser) word() string {
	p.skip()
	start := p.at
	for p.at < len(p.text) && (p.text[p.at]|0x20 >= 'a' && p.text[p.at]|0x20 <= 'z' || isDigit(p.text[p.at]) || p.text[p.at] == '_') {
		p.at++
	}
	return p.text[start:p.at]
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func (p *simpleParser) keyword(word string) bool {
	start := p.at
	if p.word() != word && !p.failed {
		p.at = start
		return false
	}
	return !p.failed
}

// list reads items up to the closer, with commas between them and perhaps after.
func (p *simpleParser) list(closer string, item func()) {
	for !p.failed && !p.accept(closer) {
		item()
		p.need(p.accept(",") || p.skip() == closer[0])
	}
}

func (p *simpleParser) importClause() {
	first := len(p.names)
	p.need(p.accept("{"))
	p.list("}", func() {
		name := p.word()
		p.need(name != "" && !slices.Contains(p.names, name))
		p.names = append(p.names, name)
	})
	p.need(p.keyword("from") && len(p.names) > first)
	from := p.string()
	p.need(strings.HasPrefix(p.text[p.at:], "\n") || p.accept(";"))
	p.header += "import { " + strings.Join(p.names[first:], ", ") + " } from " + jsonc.Quote(from) + ";\n"
	helpers, builtin := helpersByModule()[from]
	p.local = p.local || !builtin && !strings.HasPrefix(from, "@/")
	for _, name := range p.names[first:] {
		p.helpers[name] = slices.Contains(helpers, name)
	}
}

func (p *simpleParser) newValue(kind jsonc.Kind, text string) *jsonc.Value {
	if len(p.spare) == 0 {
		p.spare = make([]jsonc.Value, min(4+(len(p.text)-p.at)/24, 256))
	}
	v := &p.spare[0]
	p.spare, v.Kind, v.Text = p.spare[1:], kind, text
	return v
}

// expression returns the value of what it reads, which counts only if nothing is computed.
func (p *simpleParser) expression(depth int) *jsonc.Value {
	p.need(depth < jsonc.MaxDepth/2)
	switch c := p.skip(); {
	case c == '"' || c == '\'':
		return p.newValue(jsonc.String, p.string())
	case c == '-' || isDigit(c):
		return p.number()
	case p.accept("["):
		v := p.newValue(jsonc.Array, "")
		p.list("]", func() {
			p.spread()
			v.Items = append(v.Items, p.expression(depth+1))
		})
		return v
	case p.accept("{"):
		v := p.newValue(jsonc.Object, "")
		v.Items = make([]*jsonc.Value, 0, 4)
		p.list("}", func() { p.member(v, depth) })
		return v
	}
	start := p.at
	switch name := p.word(); name {
	case "true", "false":
		return p.newValue(jsonc.Bool, name)
	case "null":
		return p.newValue(jsonc.Null, "")
	default:
		return p.use(name, start, depth)
	}
}

func (p *simpleParser) spread() bool {
	found := p.accept("...")
	if found {
		p.computed++
	}
	return found
}

func (p *simpleParser) member(object *jsonc.Value, depth int) {
	if p.spread() {
		p.expression(depth + 1)
		return
	}
	key := p.word()
	if key == "" {
		key = p.string()
	}
	// Such keys change places, set the prototype, or earn a warning.
	p.need(key != "" && !isDigit(key[0]) && key != "__proto__" && len(object.Items) < 200 && object.Get(key) == nil && p.accept(":"))
	p.need(!strings.ContainsRune(key, utf8.RuneError)) // it may stand for half a surrogate pair
	member := p.expression(depth + 1)
	member.Key, object.Items = key, append(object.Items, member)
}

// use reads what follows an imported name: properties, and one call.
func (p *simpleParser) use(name string, start, depth int) *jsonc.Value {
	if p.need(slices.Contains(p.names, name)); p.failed {
		return new(jsonc.Value)
	}
	p.used[name] = true
	p.out.WriteString(p.text[p.copied:start] + "(0,$." + name + ")")
	p.copied = p.at
	isHelper := depth == 0 && p.helpers[name]
	for p.accept(".") {
		p.need(!isDigit(p.skip()) && p.word() != "")
		isHelper = false
	}
	var args []*jsonc.Value
	if p.accept("(") {
		p.list(")", func() { args = append(args, p.expression(depth+1)) })
	}
	if isHelper && len(args) == 1 {
		p.helper = name
		return args[0]
	}
	p.computed++
	return new(jsonc.Value)
}

// number takes only those that JavaScript prints as they are written.
func (p *simpleParser) number() *jsonc.Value {
	start := p.at
	for p.at++; p.at < len(p.text) && (isDigit(p.text[p.at]) || p.text[p.at] == '.'); {
		p.at++
	}
	written := p.text[start:p.at]
	n, err := strconv.ParseFloat(written, 64)
	p.need(err == nil && len(written) <= 7 && written != "-0" && strconv.FormatFloat(n, 'f', -1, 64) == written)
	return p.newValue(jsonc.Number, written)
}

// string takes only the escapes that JSON has too.
func (p *simpleParser) string() string {
	quote := p.skip()
	p.need(quote == '"' || quote == '\'')
	for end, escaped := p.at+1, false; end < len(p.text) && p.text[end] != '\n'; end++ {
		switch p.text[end] {
		case '\\':
			escaped, end = true, end+1
		case quote:
			content := p.text[p.at+1 : end]
			if p.at = end + 1; escaped {
				var decoded string
				p.need(json.Unmarshal([]byte(`"`+content+`"`), &decoded) == nil)
				return decoded
			}
			return content
		}
	}
	p.need(false)
	return ""
}
