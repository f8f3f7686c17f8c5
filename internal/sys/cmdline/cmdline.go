// Package cmdline quotes the arguments of Windows batch files.
//
// Windows runs such a file through cmd.exe, for which Go's quoting is not made:
// a folder named "R&D" would end the command and start another.
package cmdline

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Is reports whether program is a batch file.
func Is(program string) bool {
	extension := strings.ToLower(filepath.Ext(program))
	return extension == ".cmd" || extension == ".bat"
}

// CommandLine returns the line with which cmd.exe runs program with exactly
// these arguments. It refuses the characters that quotes do not protect.
func CommandLine(program string, args []string) (string, error) {
	var words []string
	for _, word := range append([]string{program}, args...) {
		if i := strings.IndexAny(word, "\"%\r\n"); i >= 0 {
			return "", fmt.Errorf("a batch file cannot be given the %q in %s; in `command`, name the program that the file starts, such as node and its script", word[i], word)
		}
		// The program behind the file would take a final backslash to escape the quote.
		backslashes := word[len(strings.TrimRight(word, `\`)):]
		words = append(words, `"`+word+backslashes+`"`)
	}
	// No start-up commands, no expansion of !name!, and the outer quotes dropped.
	return `cmd.exe /d /v:off /s /c "` + strings.Join(words, " ") + `"`, nil
}
