package dev

import (
	"cmp"
	"context"
	"time"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/rules/theme"
)

// Run builds the project, and again after each change, until ctx ends or
// watching or report fails. A failed build is reported like any other. With a
// poll interval, it looks for changes in place of waiting for events.
func Run(ctx context.Context, flags theme.Flags, poll time.Duration, report func(Build) error, options ...theme.Option) error {
	watcher, err := watch.New(poll)
	if err != nil {
		return err
	}
	defer watcher.Close() //nolint:errcheck // nothing is lost
	b := &builder{flags: flags, watch: func(dir string, deep bool) bool {
		added, addErr := watcher.Add(dir, deep)
		err = cmp.Or(err, addErr)
		return added
	}}
	for _, option := range options {
		b.extra = append(b.extra, option)
	}
	var changes watch.Changes
	for {
		build, built := b.update(ctx, changes)
		if err == nil && ctx.Err() == nil && built {
			err = report(build)
		}
		if changes = (watch.Changes{Paths: b.unwatched}); err == nil && len(b.unwatched) == 0 {
			changes, err = watcher.Next(ctx)
		}
		b.unwatched = nil
		if ctx.Err() != nil {
			return nil
		} else if err != nil {
			return err
		}
	}
}
