package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
)

func TestLinksResolve(t *testing.T) {
	pages, _ := filepath.Glob(testenv.Root("*", "*.md"))
	link := regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`)
	for _, page := range append(pages, testenv.Root("README.md")) {
		for _, to := range link.FindAllStringSubmatch(string(read(t, page)), -1) {
			target := page
			if to[1] != "" {
				target = filepath.Join(filepath.Dir(page), to[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if to[2] != "" && !slices.Contains(anchors(t, target), to[2]) {
				t.Errorf("%s: %s has no heading #%s", page, target, to[2])
			}
		}
	}
}

func anchors(t *testing.T, page string) (found []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN_ -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(string(read(t, page)), -1) {
		found = append(found, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return found
}
