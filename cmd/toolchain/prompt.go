package toolchain

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/rules/schematic"
)

// A prompter asks for options, a line each.
type prompter struct {
	in  *bufio.Reader
	out io.Writer
}

func (p prompter) ask(ctx context.Context, o schematic.Option, refused string) (string, error) {
	yesNo := slices.Equal(o.Types, []string{"boolean"})
	question := o.Question
	switch {
	case yesNo:
		question += " (y/n)"
	case len(o.Choices) > 0 && slices.Contains(o.Types, "array"):
		question += " (any of " + strings.Join(o.Choices, ",") + ")"
	case slices.Contains(o.Types, "array"):
		question += " (separated by commas)"
	case len(o.Choices) > 0:
		question += " (" + strings.Join(o.Choices, ", ") + ")"
	}
	if o.Default != "" {
		question += " [" + strings.Trim(o.Default, `"`) + "]"
	}
	if refused != "" {
		question = refused + "\n" + question
	}
	fmt.Fprint(p.out, diag.Printable(question)+" ")

	lines := make(chan string, 1) // reading cannot be cancelled
	go func() {
		if line, err := p.in.ReadString('\n'); err == nil {
			lines <- strings.TrimSpace(line)
		}
		close(lines)
	}()
	select {
	case <-ctx.Done():
	case answer, answered := <-lines:
		if word, short := map[string]string{"y": "true", "yes": "true", "n": "false", "no": "false"}[strings.ToLower(answer)]; yesNo && short {
			answer = word
		}
		if answered {
			return answer, nil
		}
	}
	fmt.Fprintln(p.out)
	return "", context.Canceled
}
