package eval

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// A simple file is named imports and then one export, made of literals, spreads,
// and uses and calls of what it imported. Most schemas are, and such a file means
// the same as TypeScript and as JavaScript.
type simple struct {
	// header is the imports. local is set if they depend on the file's folder.
	header string
	local  bool
	names  []string
	// value is the export, if it is an object literal with at most a helper around it. gaps
	// stand in it for the parts that are computed.
	value  *jsonc.Value
	helper string
	gaps   []gap
	// code is what must run, if anything. It finds the imports on an object named $. It gives
	// the export, or if there is a value, an object with a member for each gap.
	code string
}

// A gap is an item or a member of a literal that only JavaScript can work out. A spread makes
// it any number of items.
type gap struct {
	*jsonc.Value
	parent     *jsonc.Value
	start, end int
}

// filled returns the value with copies of what the code gave in its gaps.
func (s simple) filled(computed *jsonc.Value) *jsonc.Value {
	if s.value == nil {
		return computed.Clone()
	}
	fillings, parents := map[*jsonc.Value]*jsonc.Value{}, map[*jsonc.Value]bool{}
	for i, filling := range computed.Clone().Items[:len(s.gaps)] {
		fillings[s.gaps[i].Value], parents[s.gaps[i].parent] = filling, true
	}
	for parent := range parents {
		items := make([]*jsonc.Value, 0, len(parent.Items))
		for _, item := range parent.Items {
			if filling := fillings[item]; filling != nil {
				items = append(items, filling.Items...)
			} else {
				items = append(items, item)
			}
		}
		parent.Items = items
	}
	return s.value
}

// maxSimple keeps a simple file far from the limits on an export.
const maxSimple = 1 << 20

// A simpleParser gives up, by going to the end, at anything that it does not know.
type simpleParser struct {
	simple
	text    string
	at      int
	failed  bool
	placed  bool
	helpers map[string]bool // the imports that are built in
	used    map[string]bool
	uses    []liquid.Span // of the imported names
	spare   []jsonc.Value
	pending []*jsonc.Value // items of the literals that are still open
}

// parseSimple reads a file, if it is simple. With placed, each member and each object has its
// offset as its KeyStart.
func parseSimple(text, export string, placed bool) (simple, bool) {
	p := &simpleParser{text: text, placed: placed, failed: len(text) > maxSimple, helpers: map[string]bool{}, used: map[string]bool{}}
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
	start := p.at
	value := p.expression(0)
	end := p.at
	p.accept(";")
	p.skip()
	// TypeScript drops an import that is not used, and so does not run its module.
	p.need(p.at == len(text) && len(p.used) == len(p.names) && !p.used[export])
	if p.failed {
		return simple{}, false
	}
	if !value.Is(jsonc.Object) {
		p.code = p.script(start, end)
	} else if p.value = value; len(p.gaps) > 0 {
		p.code = p.gapCode()
	}
	return p.simple, true
}

// script returns a part of the text as code.
func (p *simpleParser) script(start, end int) string {
	var edits []liquid.Edit
	first, _ := slices.BinarySearchFunc(p.uses, start, func(use liquid.Span, at int) int { return use.Start - at })
	for _, use := range p.uses[first:] {
		if use.End > end {
			break
		}
		edits = append(edits, liquid.Edit{Span: liquid.Span{Start: use.Start - start, End: use.End - start}, Text: "(0,$." + use.Of(p.text) + ")"})
	}
	return liquid.Apply(p.text[start:end], edits)
}

// gapCode puts each gap in a literal of its parent's kind, so that it is exported as it would be there.
func (p *simpleParser) gapCode() string {
	var code strings.Builder
	for i, g := range p.gaps {
		opener, closer := "[", "]"
		if g.parent.Is(jsonc.Object) {
			opener, closer = "{"+jsonc.Quote(g.Key)+":", "}"
		}
		code.WriteString("g" + strconv.Itoa(i) + ":" + opener + p.script(g.start, g.end) + "\n" + closer + ",")
	}
	return "{" + code.String() + "end:[]}" // an array always shows a toJSON that all of them have
}

func (p *simpleParser) need(ok bool) {
	if !ok {
		p.failed, p.at = true, len(p.text)
	}
}

// skip passes blanks and comments, and returns the next byte or 0.
func (p *simpleParser) skip() byte {
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case c == ' ' || c == '\n' || c == '\t':
			p.at++
		case c != '/' || !p.skipComment():
			return c
		}
	}
	return 0
}

func (p *simpleParser) skipComment() bool {
	switch rest := p.text[p.at:]; {
	case strings.HasPrefix(rest, "//"):
		line, _, _ := strings.Cut(rest, "\n")
		p.at += len(line)
		p.need(!strings.ContainsAny(line, "\u2028\u2029")) // they end a line too
	case strings.HasPrefix(rest, "/*"):
		end := strings.Index(rest[2:], "*/")
		p.at += end + 4
		p.need(end >= 0)
	default:
		return false
	}
	return true
}

func (p *simpleParser) accept(token string) bool {
	if p.skip() != token[0] || len(token) > 1 && !strings.HasPrefix(p.text[p.at:], token) {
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
	helpers, builtin := helpersByModule[from]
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

// expression returns the value of what it reads, or nil if that is computed.
func (p *simpleParser) expression(depth int) *jsonc.Value {
	p.need(depth < jsonc.MaxDepth/2)
	switch c := p.skip(); {
	case c == '"' || c == '\'':
		return p.newValue(jsonc.String, p.string())
	case c == '-' || isDigit(c):
		return p.number()
	case p.accept("["):
		return p.literal(jsonc.Array, "]", depth)
	case p.accept("{"):
		return p.literal(jsonc.Object, "}", depth)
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

// literal reads the rest of an array or an object. An object with a spread counts as computed,
// since any of its members may be replaced.
func (p *simpleParser) literal(kind jsonc.Kind, closer string, depth int) *jsonc.Value {
	v, first, computed := p.newValue(kind, ""), len(p.pending), false
	if p.placed && kind == jsonc.Object {
		v.KeyStart = p.at - len("{")
	}
	p.list(closer, func() {
		keyStart, start, gaps, key := p.at, p.at, len(p.gaps), ""
		spread := p.accept("...")
		if kind == jsonc.Object && !spread {
			key = p.key(p.pending[first:])
			p.skip()
			start = p.at
		}
		item := p.expression(depth + 1)
		if item == nil || spread {
			item, computed = p.newValue(jsonc.Null, ""), computed || spread && kind == jsonc.Object
			p.gaps = append(p.gaps[:gaps], gap{item, v, start, p.at})
		}
		if p.placed && kind == jsonc.Object {
			item.KeyStart = keyStart
		}
		item.Key, p.pending = key, append(p.pending, item)
	})
	v.Items, p.pending = slices.Clone(p.pending[first:]), p.pending[:first]
	if computed {
		return nil
	}
	return v
}

// key reads the name of a member, and its colon.
func (p *simpleParser) key(earlier []*jsonc.Value) string {
	key := p.word()
	if key == "" {
		key = p.string()
		p.need(!strings.Contains(key, "\uFFFD")) // it may stand for half a surrogate pair
	}
	// Such keys change places, set the prototype, or earn a warning.
	p.need(key != "" && !isDigit(key[0]) && key != "__proto__" && len(earlier) < 200 &&
		!slices.ContainsFunc(earlier, func(member *jsonc.Value) bool { return member.Key == key }) && p.accept(":"))
	return key
}

// use reads what follows an imported name: properties, and one call.
func (p *simpleParser) use(name string, start, depth int) *jsonc.Value {
	if p.need(slices.Contains(p.names, name)); p.failed {
		return nil
	}
	p.used[name], p.uses = true, append(p.uses, liquid.Span{Start: start, End: p.at})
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
	return nil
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
