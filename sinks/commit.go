package sinks

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/tree"
)

// commit carries out a plan. It is final once the journal is gone.
func (d disk) commit(ctx context.Context, p plan) error {
	if len(p.steps) == 0 && len(p.removed) == 0 {
		return nil
	}
	j, err := d.stage(ctx, p)
	if err != nil {
		// A journal must not outlive its backups. What stays is swept by the next run.
		if d.removeIfPresent(journalFile) == nil {
			_ = d.RemoveAll(workDir)
		}
		return fmt.Errorf("nothing was changed: %w", err)
	}
	// From here on, stopping would take as long as finishing.
	if err = d.apply(ctx, p, j); err == nil {
		err = d.Remove(journalFile)
	}
	if err != nil {
		if undoErr := d.undo(j, false); undoErr != nil {
			return fmt.Errorf("%w; the changed files could not be restored, so the next run will restore them: %w", err, undoErr)
		}
		err = fmt.Errorf("every change was undone: %w", err)
	}
	// If the journal's removal does not last, the commit is undone as a whole,
	// which takes the backups.
	if d.syncDirs(workDir) == nil {
		_ = d.RemoveAll(workDir)
	}
	return err
}

// stage writes new contents, backups and the journal to the scratch folder.
func (d disk) stage(ctx context.Context, p plan) (journal, error) {
	j := journal{Version: journalVersion, ID: rand.Text()[:8], Files: make([]record, len(p.steps)), Made: p.made, Removed: p.removed}
	if err := d.Mkdir(workDir, 0o777); err != nil {
		return j, err
	}
	if info, err := d.Lstat(workDir); err == nil {
		d.staging = ownerOf(info)
	}
	if err := d.stageFolders(p); err != nil {
		return j, err
	}
	err := parallel.Each(ctx, p.steps, func(i int, s *step) (err error) {
		j.Files[i] = record{Path: s.path, Existed: s.before != nil}
		if s.before != nil {
			// A hard link would be faster, but it raises an event for the file, after
			// which a watcher such as chokidar drops the one for the rename.
			err = d.createLike(oldFile(i), s.before, s.info)
		}
		if s.after != nil && err == nil {
			j.Files[i].Sum = sumOfEntry(s.after)
			err = d.create(p.scratch(i), s.after.Content, s.after.Mode, !s.fresh)
			d.giveTo(p.scratch(i), s.owner)
		}
		return naming(s.path, err)
	})
	if d.release != nil {
		d.release() // a folder may have been moved away meanwhile, and its handle with it
	}
	if err == nil {
		err = parallel.Each(ctx, p.steps, func(_ int, s *step) error { return d.recheck(s) })
	}
	if err != nil {
		return j, err
	}
	return j, d.writeJournal(j)
}

// recheck catches a file that was saved while the commit was being staged,
// which can take seconds.
func (d disk) recheck(s *step) error {
	if s.freed || s.inNewFolder { // a folder cannot be renamed over one that has files
		return nil
	}
	return d.unchanged(s)
}

func (d disk) unchanged(s *step) error {
	info, err := d.stat(s.path)
	if err == nil && stampOf(info) != stampOf(s.info) {
		return refuse(s.path, errChanged)
	}
	return err
}

// apply writes before it deletes, so that a moved file is always somewhere in
// sight, unless what is deleted stands in the way.
func (d disk) apply(ctx context.Context, p plan, j journal) error {
	write := func() error {
		placed := d.placeFolders(p)
		for _, dir := range p.made {
			if placed[p.whole[dir]] {
				continue
			}
			if err := d.Mkdir(dir, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
				return err
			}
		}
		for _, round := range p.writes {
			err := parallel.Each(context.WithoutCancel(ctx), round, func(_, i int) error {
				s := p.steps[i]
				if placed[p.whole[path.Dir(s.path)]] {
					return nil
				}
				if s.inNewFolder {
					if err := d.unchanged(s); err != nil {
						return err
					}
				}
				return naming(s.path, d.place(p.scratch(i), s.path, j.temp(s.path)))
			})
			if err != nil {
				return err
			}
		}
		return nil
	}
	remove := func() error {
		for _, i := range p.deletes {
			if err := d.Remove(p.steps[i].path); err != nil {
				return err
			}
		}
		for _, dir := range p.removed {
			if err := d.removeIfEmpty(dir.Path); err != nil {
				return err
			}
		}
		return nil
	}
	first, second := write, remove
	if p.inTheWay {
		first, second = remove, write
	}
	if err := first(); err != nil {
		return err
	}
	if err := d.syncTouched(j); err != nil {
		return err
	}
	if err := second(); err != nil {
		return err
	}
	return d.syncTouched(j)
}

// syncTouched syncs every folder in which the commit changes a name.
func (d disk) syncTouched(j journal) error {
	if !d.durable {
		return nil
	}
	dirs := map[string]bool{".": true, tree.ScratchDir: true}
	for _, r := range j.Files {
		forAncestors(r.Path, func(dir string) { dirs[dir] = true })
	}
	for _, dir := range j.Removed {
		dirs[path.Dir(dir.Path)] = true
	}
	return d.syncDirs(slices.Sorted(maps.Keys(dirs))...)
}

// naming puts the user's path on an error that names a scratch file.
func naming(name string, err error) error {
	if err == nil {
		return nil
	}
	return refuse(name, err)
}
