package diag

// The config, targets and asset processing.
const (
	Config         Code = "config"
	LayerCycle     Code = "layer-cycle"
	UnknownTarget  Code = "unknown-target"
	Plugin         Code = "plugin"
	HandWritten    Code = "hand-written"
	Stylesheet     Code = "stylesheet"
	LocalCSSImport Code = "local-css-import"
)
