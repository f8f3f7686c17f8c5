package check

func liquidChecks() []*Check { return nil }
