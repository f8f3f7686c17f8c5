package check

func dataChecks() []*Check { return nil }
