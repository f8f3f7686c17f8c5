package config

import "context"

type loadedKey struct{}

// Reuse returns a context under which [Load] returns c, a result of its own for
// the same flags, and reads nothing. It lets a caller that needs the Config also
// open the project through the public API, which has no word for one.
func Reuse(ctx context.Context, c *Config) context.Context {
	return context.WithValue(ctx, loadedKey{}, c)
}
