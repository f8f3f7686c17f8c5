package check

func htmlChecks() []*Check { return nil }
