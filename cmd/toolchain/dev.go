package toolchain

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/smelt/smelt/internal/dev"
	"github.com/smelt/smelt/internal/dev/proxy"
	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/tree"
)

const pollInterval = 250 * time.Millisecond

type devCommand struct {
	Proxy string `placeholder:"URL" help:"Serve the Shopify CLI's preview at URL, with build errors shown in the page."`
	Port  *int   `placeholder:"PORT" help:"The port to serve on; the default is 4020."`
	Poll  bool   `help:"Poll for changes, for disks that do not report them."`
	buildFlags

	upstream *url.URL
	overlay  proxy.Overlay
	server   *proxy.Server
	serving  *config.Server
	// servingFor is the reading of the config that serving was last decided by.
	servingFor *config.Config
	last       *console.Result
}

func (*devCommand) Help() string {
	return `Builds the theme, then rewrites only the files that each save affects. Run it alongside "shopify theme dev".

Examples:
  smelt dev
  smelt dev --proxy http://127.0.0.1:9292`
}

func (c *devCommand) Validate() (err error) {
	if c.Port != nil && (*c.Port < 0 || *c.Port > math.MaxUint16) {
		return errors.New("--port must be a number up to 65535")
	}
	if c.Proxy == "" {
		return nil
	}
	if !strings.Contains(c.Proxy, "://") {
		c.Proxy = "http://" + c.Proxy
	}
	if c.upstream, err = url.Parse(c.Proxy); err != nil || c.upstream.Hostname() == "" || c.upstream.Scheme != "http" && c.upstream.Scheme != "https" {
		return errors.New("--proxy must be an address such as http://127.0.0.1:9292")
	}
	return nil
}

func (c *devCommand) Run(s *session) error {
	var poll time.Duration
	if c.Poll {
		poll = pollInterval
	}
	s.useConfig(c.Config)
	err := dev.Run(s.ctx, c.flags(s), poll, func(build dev.Build) error {
		first := c.last == nil
		c.report(s, build)
		err := c.serve(s, build.Config)
		if err != nil && !first {
			s.PrintDiagnostics(console.DiagnosticsOf(err)) // the next save of the config may fix it
			return nil
		}
		if err == nil && first {
			if c.Port != nil && c.serving == nil {
				fmt.Fprintln(s.Stderr, "--port has no effect without --proxy, or `server` in the config.")
			}
			fmt.Fprintln(s.Stderr, "Watching for changes. Ctrl-C stops.")
		}
		return err
	}, s.options...)
	if c.server != nil {
		err = errors.Join(err, c.server.Close())
	}
	return err
}

// report prints a build, unless it has nothing new to say.
func (c *devCommand) report(s *session, build dev.Build) {
	r, last := console.NewResult(build.Report, build.Err), c.last
	c.last = r
	if last != nil && len(r.Actions) == 0 && slices.Equal(r.Diagnostics, last.Diagnostics) && (build.Components == 0 || !r.OK) {
		return
	}
	var news, failures []tree.Diagnostic
	for _, d := range r.Diagnostics {
		if !r.OK || last == nil || !slices.Contains(last.Diagnostics, d) {
			news = append(news, d)
		}
		if !r.OK && (d.Severity == tree.Error || c.Strict) {
			d.File = s.Display(d.File)
			failures = append(failures, d)
		}
	}
	c.overlay.Show(failures)
	s.PrintDiagnostics(news)

	line := time.Now().Format("15:04:05 ")
	if n := len(build.Changed); n > 1 {
		line += fmt.Sprintf("%s and %d more: ", s.Display(build.Changed[0]), n-1)
	} else if n == 1 {
		line += s.Display(build.Changed[0]) + ": "
	}
	if r.OK {
		fmt.Fprintf(s.Stderr, "%sbuilt %s in %v, %s\n", line, console.Count(build.Components, "component"), build.Took.Round(100*time.Microsecond), r.Changes(false))
	} else {
		fmt.Fprintf(s.Stderr, "%sfailed with %s; the built files were not changed\n", line, console.Tally(r.Diagnostics))
	}
}
