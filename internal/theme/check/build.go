package check

func buildChecks() []*Check { return nil }
