package toolchain

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/tree"
)

// fromRepository returns the diagnostics with paths from the top of the git repository,
// which is how GitHub finds a file. Outside of one they lead from the working folder.
func (s *session) fromRepository(diagnostics []tree.Diagnostic) []tree.Diagnostic {
	root := s.Root
	if !filepath.IsAbs(root) {
		root = filepath.Join(s.workDir(), root)
	}
	top := s.workDir()
	for dir := root; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			top = dir
			break
		}
	}
	diagnostics = slices.Clone(diagnostics)
	for i, d := range diagnostics {
		name := d.File
		if !filepath.IsAbs(name) {
			name = filepath.Join(root, name)
		}
		if short, err := filepath.Rel(top, name); err == nil && d.File != "" {
			diagnostics[i].File = filepath.ToSlash(short)
		}
	}
	return diagnostics
}

func withHint(d tree.Diagnostic) string { return strings.TrimSpace(d.Message + "\n" + d.Hint) }

// printAnnotations prints the workflow commands with which GitHub Actions marks lines.
func printAnnotations(w io.Writer, diagnostics []tree.Diagnostic) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	for _, d := range diagnostics {
		place := ""
		if d.File != "" {
			place = "file=" + property.Replace(d.File) + ","
		}
		switch {
		case d.Line == 0:
		case d.EndLine > d.Line: // which takes no columns
			place += fmt.Sprintf("line=%d,endLine=%d,", d.Line, d.EndLine)
		default:
			place += fmt.Sprintf("line=%d,col=%d,endColumn=%d,", d.Line, max(d.Column, 1), max(d.EndColumn, d.Column, 1))
		}
		level := strings.Replace(string(d.Severity), string(tree.Info), "notice", 1)
		fmt.Fprintln(w, diag.Printable(fmt.Sprintf("::%s %stitle=%s::%s", level, place, property.Replace(d.Code), data.Replace(withHint(d)))))
	}
}

// The parts of SARIF 2.1.0 that Smelt writes.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver struct {
				Name    string      `json:"name"`
				Version string      `json:"version"`
				Rules   []sarifRule `json:"rules"`
			} `json:"driver"`
		} `json:"tool"`
		Invocations [1]struct {
			Successful bool `json:"executionSuccessful"`
		} `json:"invocations"`
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
	}
	sarifRule struct {
		ID          string    `json:"id"`
		Description sarifText `json:"fullDescription,omitzero"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifResult struct {
		RuleID    string          `json:"ruleId"`
		Level     string          `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations"`
	}
	sarifLocation struct {
		Physical struct {
			Artifact struct {
				URI string `json:"uri"`
			} `json:"artifactLocation"`
			Region sarifRegion `json:"region,omitzero"`
		} `json:"physicalLocation"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn,omitempty"`
		EndLine     int `json:"endLine,omitempty"`
		EndColumn   int `json:"endColumn,omitempty"`
	}
)

// newSARIF returns the log of one run. completed is false if the theme could not be checked.
func newSARIF(diagnostics []tree.Diagnostic, completed bool) sarifLog {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	driver := &run.Tool.Driver
	driver.Name, driver.Version, driver.Rules = "Smelt", version(), []sarifRule{}
	run.Invocations[0].Successful = completed
	// In a message, braces mark a placeholder and brackets a link.
	plain := strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`)
	for _, d := range diagnostics {
		if !slices.ContainsFunc(driver.Rules, func(r sarifRule) bool { return r.ID == d.Code }) {
			rule := sarifRule{ID: d.Code}
			if c := check.ByCode(d.Code); c != nil {
				rule.Description.Text = plain.Replace(c.About)
			}
			driver.Rules = append(driver.Rules, rule)
		}
		var at sarifLocation
		// GitHub refuses a result with no place, so one about the whole theme has its folder.
		at.Physical.Artifact.URI = (&url.URL{Path: cmp.Or(d.File, ".")}).String()
		if d.Line > 0 {
			at.Physical.Region = sarifRegion{d.Line, d.Column, d.EndLine, d.EndColumn}
		}
		level := strings.Replace(string(d.Severity), string(tree.Info), "note", 1)
		run.Results = append(run.Results, sarifResult{d.Code, level, sarifText{plain.Replace(withHint(d))}, []sarifLocation{at}})
	}
	return sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}}
}
