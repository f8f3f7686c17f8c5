package toolchain

import (
	"fmt"
	"reflect"

	"github.com/smelt/smelt/internal/dev/proxy"
	"github.com/smelt/smelt/internal/theme/config"
)

// serve starts, restarts or stops the server as the flags and the config ask. A
// nil config is a broken one, which leaves a running server as it is.
func (c *devCommand) serve(s *session, loaded *config.Config) (err error) {
	var wanted *config.Server
	switch {
	case loaded == nil && c.serving != nil:
		return nil
	case loaded != nil && loaded.Server != nil:
		wanted = new(*loaded.Server)
	case c.upstream != nil:
		wanted = &config.Server{Port: config.DefaultPort}
	}
	if wanted != nil && c.Port != nil {
		wanted.Port = *c.Port
	}
	// A server that could not start gets another try when the config is saved.
	retry := c.server == nil && loaded != c.servingFor
	if c.servingFor = loaded; reflect.DeepEqual(wanted, c.serving) && !retry {
		return nil
	}
	if c.server != nil {
		err = c.server.Close()
	}
	if c.server, c.serving = nil, wanted; wanted == nil || err != nil {
		return err
	}
	if c.server, err = proxy.Start(*wanted, c.upstream, &c.overlay); err == nil {
		fmt.Fprintf(s.Stderr, "Serving the preview at %s\n", c.server.URL)
	}
	return err
}
