package report

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	pageFile   = "report.html"
	tablesDir  = "tables"
	figuresDir = "figures"
	// listFile names the files that Write made, one a line below its version. So a user's own files
	// in the same folders are never removed.
	listFile    = ".report-files"
	listVersion = "ftmedian report files 1"
	// partial ends the name of a file that is being written.
	partial = ".partial"
)

// ourName matches what Write can make, so that an edited list removes nothing else.
var ourName = regexp.MustCompile(`^(report\.html|(tables|figures)/[a-z0-9-]+\.[a-z]+)$`)

// replaceFiles writes the files, named with slashes, and removes those of an earlier report.
func replaceFiles(dir string, files map[string][]byte) error {
	earlier, err := readList(dir)
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(files))
	stale := slices.DeleteFunc(earlier, func(name string) bool { return files[name] != nil })
	// Listing first means that an interruption leaves no file unaccounted for.
	if err := writeList(dir, slices.Concat(names, stale)); err != nil {
		return err
	}
	for _, name := range names {
		if err := writeFile(filepath.Join(dir, name), files[name]); err != nil {
			return err
		}
	}
	if err := removeFiles(dir, stale); err != nil {
		return err
	}
	return writeList(dir, names)
}

// Clean removes what Write put into dir, and nothing else.
func Clean(dir string) error {
	names, err := readList(dir)
	if err != nil {
		return err
	}
	if err := removeFiles(dir, append(names, listFile)); err != nil {
		return err
	}
	for _, folder := range []string{tablesDir, figuresDir} {
		if info, err := os.Lstat(filepath.Join(dir, folder)); err == nil && info.IsDir() {
			_ = os.Remove(filepath.Join(dir, folder)) // fails, rightly, if the user keeps files there
		}
	}
	return nil
}

func readList(dir string) ([]string, error) {
	text, err := os.ReadFile(filepath.Join(dir, listFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	lines := strings.Split(string(text), "\n")
	if lines[0] != listVersion {
		return nil, err
	}
	return slices.DeleteFunc(lines, func(name string) bool { return !ourName.MatchString(name) }), nil
}

func writeList(dir string, names []string) error {
	return writeFile(filepath.Join(dir, listFile), []byte(listVersion+"\n"+strings.Join(names, "\n")+"\n"))
}

func removeFiles(dir string, names []string) error {
	for _, name := range names {
		for _, ending := range []string{"", partial} {
			if err := os.Remove(filepath.Join(dir, name+ending)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}

// writeFile never leaves half a file under the final name, where a paper would pick it up.
func writeFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	err := os.WriteFile(path+partial, content, 0o666)
	if err == nil {
		err = os.Rename(path+partial, path)
	}
	if err != nil {
		_ = os.Remove(path + partial) // the first error is the one to tell
	}
	return err
}
