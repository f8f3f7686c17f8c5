package config

import _ "embed"

//go:embed config.d.ts
var types string

// Types returns the TypeScript declaration of the module "smelt/config".
func Types() string { return types }
