package sinks

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"syscall"
	"time"
	"unicode/utf16"
)

// The error numbers of Windows. They mean something else on other systems.
const (
	accessDenied     = syscall.Errno(5)
	notSameDevice    = syscall.Errno(17)
	sharingViolation = syscall.Errno(32)
)

// patientFiles waits for a file that another program has open, which Windows
// will neither replace nor delete. Virus scanners and watchers hold each new
// file for a moment.
type patientFiles struct {
	files
	sleep func(time.Duration)
}

func (p patientFiles) Rename(from, to string) error {
	return p.retry(func() error { return p.files.Rename(from, to) })
}

func (p patientFiles) Remove(name string) error {
	return p.retry(func() error { return p.files.Remove(name) })
}

func (p patientFiles) RemoveAll(name string) error {
	return p.retry(func() error { return p.files.RemoveAll(name) })
}

// retry gives up after about two seconds.
func (p patientFiles) retry(change func() error) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := change()
		if !errors.Is(err, accessDenied) && !errors.Is(err, sharingViolation) {
			return err
		}
		if pause > 2*time.Second {
			return fmt.Errorf("%w (close any program that has the file open, and see that it is not read-only)", err)
		}
		p.sleep(pause)
	}
}

// checkWindowsName refuses a path that Windows rejects, or takes for another:
// it drops a final dot or space, and reads "a:b" as a hidden stream of "a".
func checkWindowsName(name string) error {
	const longest = 255
	for element := range strings.SplitSeq(name, "/") {
		var fault string
		switch bad := strings.IndexFunc(element, func(r rune) bool { return r < ' ' || strings.ContainsRune(`<>:"\|?*`, r) }); {
		case bad >= 0:
			fault = fmt.Sprintf("has %q in it", element[bad])
		case strings.TrimRight(element, ". ") != element:
			fault = "ends in a dot or a space"
		case isDevice(element):
			fault = "is that of a device, such as CON, NUL or COM1"
		case len(utf16.Encode([]rune(element))) > longest:
			return refuse(name, syscall.ENAMETOOLONG)
		default:
			continue
		}
		return refuse(name, fmt.Errorf("%w: Windows does not allow a name that %s; rename %q", fs.ErrInvalid, fault, element))
	}
	return nil
}

// isDevice ignores the extension, as git and versions before Windows 11 do.
func isDevice(element string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(element), ".")
	stem = strings.TrimRight(stem, " ")
	if strings.HasPrefix(stem, "COM") || strings.HasPrefix(stem, "LPT") {
		number := []rune(stem[3:])
		return len(number) == 1 && strings.ContainsRune("123456789¹²³", number[0])
	}
	return slices.Contains([]string{"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"}, stem)
}
