package diag

// Moving components.
const (
	BadMove    Code = "bad-move"
	Unfollowed Code = "unfollowed-name"
)
