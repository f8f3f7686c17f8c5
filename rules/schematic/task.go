package schematic

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
)

// A Task is work outside the Tree. Tasks run one at a time, each after those that
// it needs and otherwise in the order added. The first failure stops the rest.
type Task struct {
	// Kind chooses the [Executor].
	Kind    string  `json:"kind"`
	Options Options `json:"options,omitempty"`
	// ID is what other tasks name in Needs. [Context.AddTask] makes one up if it is empty.
	ID    string   `json:"id"`
	Needs []string `json:"needs,omitempty"`
	// Before runs the task before the commit, once all rules have succeeded.
	Before bool `json:"before,omitempty"`
}

// String says what the task does.
func (t Task) String() string {
	if b, ok := builtin(t); ok {
		return b.String()
	}
	if data, err := json.Marshal(t.Options); err == nil && len(t.Options) > 0 {
		return t.Kind + " " + string(data)
	}
	return t.Kind
}

// An Executor does one kind of task. dir is the project's folder on disk, or "" if
// the Tree has none.
type Executor func(ctx context.Context, c *Context, dir string, options Options) error

// A scheduled task remembers who added it.
type scheduled struct {
	Task
	by *Context
}

// AddTask schedules a task, and returns its ID.
func (c *Context) AddTask(task Task) string {
	if task.ID == "" {
		task.ID = fmt.Sprintf("#%d", len(c.tasks)+1)
	}
	c.tasks = append(c.tasks, scheduled{task, c})
	return task.ID
}

func (s scheduled) executor() (Executor, error) {
	if own := s.by.engine.Executors[s.Kind]; own != nil {
		return own, nil
	}
	b, ok := builtin(s.Task)
	if !ok {
		return nil, fmt.Errorf("no task of the kind %q is registered", s.Kind)
	}
	return func(ctx context.Context, c *Context, dir string, _ Options) error { return b.run(ctx, c, dir) }, errors.Join(s.Options.Decode(b), b.check())
}

func (s scheduled) run(ctx context.Context, dir string) error {
	s.by.Logger().Info("Running " + s.String())
	execute, err := s.executor()
	if err == nil {
		err = execute(ctx, s.by, dir, s.Options)
	}
	if mistakes, _ := diag.Split(err); err == nil || mistakes != nil || ctx.Err() != nil {
		return errors.Join(err, ctx.Err())
	}
	p := diag.Errorf(diag.Task, "the task `%s` failed: %v", s.Task, err).Fix("The files are written. Later tasks did not run.")
	if s.Before {
		p = p.Fix("Nothing was written.")
	}
	return errors.Join(diag.Fail(p.In("")), err)
}

// plan puts the tasks in order.
func (j *job) plan() (before, after []scheduled, err error) {
	refuse := func(s scheduled, reason string) error {
		return s.by.collection.refuse(diag.Errorf(diag.Task, "the task `%s` cannot run: %s", s.Task, reason).Fix("Nothing was written. Correct the generator."))
	}
	byID := map[string]scheduled{}
	for _, s := range j.tasks {
		if _, taken := byID[s.ID]; taken {
			return nil, nil, refuse(s, "another has its ID, "+s.ID)
		}
		byID[s.ID] = s
	}
	for _, s := range j.tasks {
		if _, err := s.executor(); err != nil {
			return nil, nil, refuse(s, err.Error())
		}
		for _, id := range s.Needs {
			if needed, known := byID[id]; !known {
				return nil, nil, refuse(s, fmt.Sprintf("it needs %q, which is not scheduled", id))
			} else if s.Before && !needed.Before {
				return nil, nil, refuse(s, fmt.Sprintf("it comes before the commit, and needs `%s`, which comes after", needed.Task))
			}
		}
	}

	done := map[string]bool{}
	ready := func(s scheduled) bool {
		return !slices.ContainsFunc(s.Needs, func(id string) bool { return !done[id] })
	}
	for waiting := slices.Clone(j.tasks); len(waiting) > 0; {
		i := slices.IndexFunc(waiting, ready)
		if i < 0 {
			return nil, nil, refuse(waiting[0], "its dependencies form a cycle, through "+strings.Join(waiting[0].Needs, ", "))
		}
		if done[waiting[i].ID] = true; waiting[i].Before {
			before = append(before, waiting[i])
		} else {
			after = append(after, waiting[i])
		}
		waiting = slices.Delete(waiting, i, i+1)
	}
	for _, s := range slices.Concat(before, after) {
		j.report.Tasks = append(j.report.Tasks, s.Task)
	}
	return before, after, nil
}
