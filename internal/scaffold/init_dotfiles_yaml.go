package scaffold

import (
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// withIgnored returns a Theme Check config whose `ignore` has the patterns, each of
// the form DIR/**. It only inserts text, so that comments and layout stay. It reports
// false if the config is no valid YAML, or would then say anything else.
func withIgnored(config string, patterns []string) (string, bool) {
	for _, pattern := range patterns {
		had, rest, ok := readIgnored(config)
		if !ok {
			return "", false
		} else if slices.ContainsFunc(had, func(old string) bool { return ignoredFolder(old) == ignoredFolder(pattern) }) {
			continue
		}
		config = insertIgnored(config, jsonc.Quote(pattern))
		has, restNow, ok := readIgnored(config)
		if !ok || !reflect.DeepEqual(rest, restNow) || !slices.Equal(has, append([]string{pattern}, had...)) {
			return "", false
		}
	}
	return config, true
}

// ignoredFolder returns the folder whose files a pattern covers, or "".
func ignoredFolder(pattern string) string {
	for _, all := range []string{"/**/*", "/**", "/*"} {
		if folder, found := strings.CutSuffix(pattern, all); found {
			return strings.TrimLeft(folder, "*/")
		}
	}
	return ""
}

// readIgnored returns a config's `ignore`, which may be one pattern, and its other settings.
func readIgnored(config string) (patterns []string, rest map[string]any, ok bool) {
	if yaml.Unmarshal([]byte(config), &rest) != nil {
		return nil, nil, false
	}
	list, isList := rest["ignore"].([]any)
	if !isList && rest["ignore"] != nil {
		list = []any{rest["ignore"]}
	}
	for _, item := range list {
		pattern, isText := item.(string)
		if !isText {
			return nil, nil, false
		}
		patterns = append(patterns, pattern)
	}
	if delete(rest, "ignore"); len(rest) == 0 {
		rest = nil
	}
	return patterns, rest, true
}

// insertIgnored makes item the first of `ignore`, in a config that is valid.
func insertIgnored(config, item string) string {
	var document yaml.Node
	_ = yaml.Unmarshal([]byte(config), &document)
	root := &yaml.Node{Column: 1}
	if len(document.Content) > 0 && document.Content[0].Kind == yaml.MappingNode {
		root = document.Content[0]
	}
	lines, eol := strings.SplitAfter(config, "\n"), charset.LineEnd(config)
	// offset takes a place as YAML counts it: from 1, and in characters.
	offset := func(line, column int) int {
		before := len(strings.Join(lines[:min(line-1, len(lines))], ""))
		rest := []rune(config[before:])
		return before + len(string(rest[:min(column-1, len(rest))]))
	}
	insert := func(at int, s string) string { return config[:at] + s + config[at:] }
	insertLine := func(at int, s string) string {
		if at > 0 && config[at-1] != '\n' {
			s = eol + s
		}
		return insert(at, s+eol)
	}
	intoBrackets := func(n *yaml.Node, s string) string {
		if len(n.Content) > 0 {
			s += ", "
		}
		at := offset(n.Line, n.Column)
		return insert(at+strings.IndexAny(config[at:], "[{")+1, s)
	}

	var key, value *yaml.Node
	for pair := range slices.Chunk(root.Content, 2) {
		if pair[0].Value == "ignore" {
			key, value = pair[0], pair[1]
		}
	}
	indent := strings.Repeat(" ", root.Column-1)
	entry := indent + "  - " + item
	switch {
	case key == nil && root.Style&yaml.FlowStyle != 0:
		return intoBrackets(root, `"ignore": [`+item+"]")
	case key == nil:
		end := len(config)
		if marker := strings.Index(config, "\n..."); marker >= 0 {
			end = marker + 1
		}
		return insertLine(end, indent+themeCheckNote+eol+indent+"ignore:"+eol+entry)
	case value.Style&yaml.FlowStyle != 0:
		return intoBrackets(value, item)
	case value.Kind == yaml.SequenceNode:
		first := offset(value.Content[0].Line, 1)
		dash := len(config[first:]) - len(strings.TrimLeft(config[first:], " "))
		return insertLine(offset(key.Line+1, 1), strings.Repeat(" ", dash)+"- "+item)
	case value.Tag == "!!null" && value.Value == "":
		return insertLine(offset(key.Line+1, 1), entry)
	}
	at := offset(value.Line, value.Column)
	if value.Tag == "!!null" {
		return config[:at] + "[" + item + "]" + strings.TrimPrefix(config[at:], value.Value)
	}
	return strings.TrimRight(config[:at], " \t\r\n") + eol + entry + eol + indent + "  - " + config[at:]
}
