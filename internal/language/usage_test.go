package language

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// dottedName matches a quoted name that may be a key. It may be only the start of one, which
// ends in a dot or is followed by + or ${. The first group is set if the name is plainly being said.
var dottedName = regexp.MustCompile("(\\b(?:[sS]ay|Count|count)[( ])?[\"'`]([a-z_]+\\.[\\w.-]*)(\\$\\{|[\"'`]\\s*\\+|[\"'`])")

// fileTypes end the names that look like keys, and are not: report.html.
var fileTypes = []string{".html", ".js", ".css", ".json", ".csv", ".yaml", ".pb"}

// use is a key in a source file, or the start of the keys that are built there.
type use struct {
	file, key string
	isPrefix  bool
}

func (u use) covers(key string) bool {
	return key == u.key || u.isPrefix && strings.HasPrefix(key, u.key)
}

func usesIn(file, text string, sections map[string]bool) (uses []use) {
	for _, match := range dottedName.FindAllStringSubmatch(text, -1) {
		isSaid, key, end := match[1] != "", match[2], match[3]
		section, _, _ := strings.Cut(key, ".")
		if isSaid || sections[section] && !slices.Contains(fileTypes, path.Ext(key)) {
			uses = append(uses, use{file, key, strings.HasSuffix(key, ".") || len(end) > 1})
		}
	}
	return uses
}

// allUses scans the product's Go files, templates and scripts.
func allUses(t *testing.T) (uses []use) {
	sections := map[string]bool{}
	for key := range English.catalogue().messages {
		section, _, _ := strings.Cut(key, ".")
		sections[section] = true
	}
	module := os.DirFS("../..")
	err := fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "bin", "testdata", "testenv", "config"}, entry.Name()): // settings have dotted keys too
			return fs.SkipDir
		case !slices.Contains([]string{".go", ".html", ".js"}, path.Ext(name)) || strings.HasSuffix(name, "_test.go"):
			return nil
		case path.Ext(name) != ".go" && !strings.HasPrefix(name, "internal/"): // such as a report that somebody has made
			return nil
		}
		text, err := fs.ReadFile(module, name)
		uses = append(uses, usesIn(name, string(text), sections)...)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return uses
}

func TestTheSourcesAndTheCatalogueHaveTheSameKeys(t *testing.T) {
	uses, isFound := allUses(t), map[use]bool{}
	for key := range English.catalogue().messages {
		isUsed := false
		for _, u := range uses {
			if u.covers(key) {
				isUsed, isFound[u] = true, true
			}
		}
		if !isUsed {
			t.Errorf("nothing uses %s", key)
		}
	}
	for _, u := range uses {
		if !isFound[u] {
			t.Errorf("%s uses %s, which en.yaml lacks", u.file, u.key)
		}
	}
}

func TestKeysAreFoundHoweverTheyAreWritten(t *testing.T) {
	const source = `l.Say("typo.b"); key = "a.b"; "a.c."+kind; "a.d_" + kind; {{say (print "a.e." .)}}; "a.html"; "x.y"; ` + "say(`a.f.${kind}`)"
	want := []use{{key: "typo.b"}, {key: "a.b"}, {"", "a.c.", true}, {"", "a.d_", true}, {"", "a.e.", true}, {"", "a.f.", true}}
	if got := usesIn("", source, map[string]bool{"a": true}); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
