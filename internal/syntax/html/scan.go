package html

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

type mode uint8

const (
	inText mode = iota
	inComment
	inRawText
	inName // this and the rest are within a tag
	betweenAttributes
	inAttributeName
	afterAttributeName
	beforeValue
	inValue
)

// state is where the scanner stands between two pieces of text.
type state struct {
	mode      mode
	tag       *Tag
	attribute *Attribute
	quote     byte // of the value, or 0
	// comment is where the comment began, and until is what ends it.
	comment  int
	until    string
	foreign  int // how many svg and math elements are open
	captured bool
}

const space = " \t\n\r\f"

func isSpace(c byte) bool  { return c == ' ' || c >= '\t' && c <= '\r' }
func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
func isNamePart(c byte) bool {
	return isLetter(c) || c >= '0' && c <= '9' || c == '-' || c == '_' || c == ':' || c >= 0x80
}

// upTo returns the offset of the first of some characters from at on, or the text's end.
func upTo(text string, at int, chars string) int {
	if i := strings.IndexAny(text[at:], chars); i >= 0 {
		return at + i
	}
	return len(text)
}

func nameEnd(text string, at int) int {
	for at < len(text) && isNamePart(text[at]) {
		at++
	}
	return at
}

// scan reads a piece of text. Each step takes a byte or changes the mode.
func (p *parser) scan(piece liquid.Span, liquidFollows bool) {
	text := p.text[:piece.End]
	for at := piece.Start; at < len(text); {
		switch p.mode {
		case inText:
			if at = upTo(text, at, "<"); at < len(text) {
				at = p.angle(text, at, liquidFollows)
			}
		case inComment:
			i := strings.Index(text[at:], p.until)
			if i < 0 {
				return
			}
			if at, p.mode = at+i+len(p.until), inText; p.until == "-->" {
				p.doc.Comments = append(p.doc.Comments, liquid.Span{Start: p.comment, End: at})
			}
		case inRawText:
			at = upTo(text, at, "<")
			if strings.HasPrefix(text[at:], "</") && strings.EqualFold(text[at+2:nameEnd(text, at+2)], p.tag.Name) {
				p.mode = inText
			} else {
				at++
			}
		default:
			at = p.inTag(text, at)
		}
	}
}

// angle reads what a "<" begins.
func (p *parser) angle(text string, at int, liquidFollows bool) int {
	if rest := text[at+1:]; strings.HasPrefix(rest, "!") || strings.HasPrefix(rest, "?") {
		p.mode, p.comment, p.until = inComment, at, ">"
		if strings.HasPrefix(rest, "!--") {
			p.until = "-->"
		} else if strings.HasPrefix(rest, "![CDATA[") {
			p.until = "]]>"
		}
		return at + 2 // since "<!-->" is a whole comment
	}
	closing, start := strings.HasPrefix(text[at:], "</"), at+1
	if closing {
		start++
	}
	end := nameEnd(text, start)
	named := end > start && isLetter(text[start])
	// Nothing like "i<n;" counts, since a snippet may be a part of a script.
	if end == len(text) && !named && (end > start || !liquidFollows) || end < len(text) && (!named || !strings.ContainsRune(space+"/><", rune(text[end]))) {
		return at + 1
	}
	p.tag = &Tag{Span: liquid.Span{Start: at, End: end}, NameSpan: liquid.Span{Start: start, End: end}, Closing: closing, foreign: p.foreign > 0}
	if p.mode, p.tag.Name = inName, strings.ToLower(text[start:end]); !named {
		p.tag.Name = Dynamic
	}
	p.doc.Tags = append(p.doc.Tags, p.tag)
	return end
}

// inTag takes one step within a tag.
func (p *parser) inTag(text string, at int) int {
	c, a := text[at], p.attribute
	switch {
	case p.mode == inValue:
		return p.value(text, at)
	case p.mode == inName && isNamePart(c):
		end := nameEnd(text, at)
		p.tag.Name, p.tag.NameSpan.End, p.tag.End = Dynamic, end, end
		return end
	case c == '>':
		p.tag.End, p.tag.SelfClosing = at+1, text[at-1] == '/' && p.mode == betweenAttributes
		p.finish(true)
	case isSpace(c) && p.mode == inAttributeName:
		p.mode = afterAttributeName
	case isSpace(c) && p.mode != inName:
	case p.mode == beforeValue:
		if p.mode, p.quote = inValue, 0; c != '"' && c != '\'' {
			return at
		}
		p.quote = c
	case isSpace(c) || c == '/':
		p.mode = betweenAttributes
	case c == '<':
		p.malformed(p.tag.Span, "this tag has no `>`", "Add it after the last attribute.", false)
		p.finish(false)
		return at
	case c == '=':
		if p.mode != inAttributeName && p.mode != afterAttributeName {
			p.addAttribute(liquid.Span{Start: at, End: at + 1}, "=")
		}
		p.mode = beforeValue
	default:
		end := upTo(text, at+1, space+"/=><")
		if quote := upTo(text[:end], at, `"'`); quote < end && !p.tag.Finished && p.tag.Name != Dynamic {
			p.malformed(liquid.Span{Start: quote, End: quote + 1}, "this quote neither starts nor ends an attribute's value", "Look for a missing or extra quote, or a missing `=`, in this tag.", true)
		}
		if p.mode != inAttributeName || a.Name == Dynamic {
			p.addAttribute(liquid.Span{Start: at, End: end}, strings.ToLower(text[at:end]))
		} else {
			p.extendName(end)
		}
		return end
	}
	return at + 1
}

func (p *parser) value(text string, at int) int {
	end := len(text)
	if p.quote == 0 {
		end = upTo(text, at, space+">")
	} else if i := strings.IndexByte(text[at:], p.quote); i >= 0 {
		end = at + i
	}
	if end > at {
		p.attribute.Value = append(p.attribute.Value, &liquid.Text{Span: liquid.Span{Start: at, End: end}})
	}
	if end < len(text) {
		if p.mode = betweenAttributes; p.quote != 0 {
			end++
		}
	}
	p.attribute.End = end
	return end
}

func (p *parser) addAttribute(at liquid.Span, name string) {
	p.mode, p.attribute = inAttributeName, &Attribute{Span: at, Name: name}
	p.tag.Attributes = append(p.tag.Attributes, p.attribute)
}

func (p *parser) extendName(end int) {
	if p.attribute.End = end; !strings.HasSuffix(p.attribute.Name, Dynamic) {
		p.attribute.Name += Dynamic
	}
}

// output takes Liquid that writes something at the scanner's place.
func (p *parser) output(n liquid.Node) {
	at := n.Bounds()
	switch p.mode {
	case inText, inComment, inRawText:
	case beforeValue:
		if _, isBlock := n.(liquid.Container); !isBlock { // whose branches may bring quotes
			p.mode, p.quote = inValue, 0
		}
		fallthrough
	case inValue:
		p.attribute.Value, p.attribute.End = append(p.attribute.Value, n), at.End
	case inName:
		// After a whole name, as in <div{{ attributes }}>, it brings its own space.
		if name := p.tag.Name; name == Dynamic || name == "h" || strings.HasSuffix(name, "-") {
			p.tag.Name, p.tag.NameSpan.End, p.tag.End = Dynamic, at.End, at.End
		} else {
			p.addAttribute(at, Dynamic)
		}
	default:
		if p.mode == inAttributeName && strings.ContainsAny(p.attribute.Name, "-:{") {
			p.extendName(at.End)
		} else {
			p.addAttribute(at, Dynamic)
		}
	}
}

// finish ends the tag. Several branches may each end the same one.
func (p *parser) finish(hasEnd bool) {
	t := p.tag
	if p.mode = inText; !t.Closing && !t.SelfClosing && t.holdsRawText() {
		p.mode = inRawText
	}
	if (t.Name == "svg" || t.Name == "math") && !t.SelfClosing {
		if p.foreign++; t.Closing {
			p.foreign = max(p.foreign-2, 0)
		}
	}
	t.Finished = t.Finished || hasEnd
	p.nest(t)
}

func (p *parser) malformed(at liquid.Span, message, hint string, mayBeMeant bool) {
	if n := len(p.doc.Problems); !p.captured && (n == 0 || p.doc.Problems[n-1].Start < p.tag.Start) {
		p.doc.Problems = append(p.doc.Problems, Problem{Span: at, Message: message, Hint: hint, Conditional: mayBeMeant})
	}
}

// endOfText reports what has taken the rest of the text, and with it any end tags.
func (p *parser) endOfText() {
	switch {
	case p.mode == inText:
		return
	case p.mode == inComment:
		p.doc.Problems = append(p.doc.Problems, Problem{Span: liquid.Span{Start: p.comment, End: p.comment + 2},
			Message: "this comment or declaration never ends", Hint: "End it with `" + p.until + "`."})
	case p.mode == inRawText:
		p.doc.Problems = append(p.doc.Problems, p.neverClosed(p.tag))
	case p.mode == inValue && p.quote != 0:
		p.malformed(liquid.Span{Start: p.attribute.Start, End: p.attribute.Start + 1}, "this attribute's value never ends", "Add the closing quote.", false)
	default:
		p.malformed(p.tag.Span, "this tag has no `>`", "Add it after the last attribute.", false)
	}
	for _, e := range p.scope.entries {
		e.excused = e.excused || !e.Closing
	}
}
