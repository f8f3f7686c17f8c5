package liquid

// A mistake is the wording of a Problem.
type mistake struct{ message, hint string }

func (s *scanner) report(offset int, m mistake) {
	s.doc.Problems = append(s.doc.Problems, Problem{offset, m.message, m.hint})
}

var (
	unclosedTag    = mistake{"{% is never closed", "End the tag with %}."}
	unclosedOutput = mistake{
		"{{ is not closed by }}",
		"End the output with }}. A } or {% before that breaks it, even inside quotes.",
	}
	unclosedComment = mistake{
		"comment is never closed",
		"Add {% endcomment %}. Comments nest, and an unfinished {{ or {% inside one hides the next tag.",
	}
	unclosedLiquidComment = mistake{
		"comment is never closed",
		`Add an endcomment line before the %} of this liquid tag. Each line that starts with "comment" needs its own.`,
	}
	rawInLiquidComment = mistake{
		"raw is never closed",
		`Reword this line: Liquid takes "raw" at the start of a line for a tag, even in a comment.`,
	}
	nestedDoc = mistake{
		"doc is inside another doc",
		"Remove this tag, or close the earlier one with {% enddoc %}.",
	}
	unmarkedCommentLine = mistake{
		"a line of this inline comment does not start with #",
		"Start every line with #, or use {% comment %}.",
	}
)

func unclosedBody(name string) mistake {
	return mistake{name + " is never closed", "Add {% end" + name + " %}."}
}

func unclosedLiquidBody(name string) mistake {
	return mistake{name + " is never closed", "Move it out of the liquid tag and end it with {% end" + name + " %}."}
}

func unclosedAfterPrefix(name string) mistake {
	return mistake{name + " is never closed", `Remove the "liquid" before it, which ends with this line.`}
}

func rawInLiquid(name string) mistake {
	return mistake{name + " cannot be closed inside a liquid tag", "Move it out of the liquid tag."}
}

func unwantedArguments(name string) mistake {
	return mistake{name + " takes no arguments", "Write {% " + name + " %}."}
}
