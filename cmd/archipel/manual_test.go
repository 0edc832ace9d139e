package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
)

// blocks returns a page's code blocks in one language.
func blocks(t *testing.T, page, language string) (found []string) {
	fenced := regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
	for _, block := range fenced.FindAllStringSubmatch(string(read(t, testenv.Root(page))), -1) {
		found = append(found, block[1])
	}
	return found
}

// commands returns a script that runs a page's archipel commands in order.
// The demo does not serve, since that never ends: the cluster's tests run it as a process.
func commands(t *testing.T, page string) (script string) {
	for line := range strings.Lines(strings.Join(blocks(t, page, "sh"), "")) {
		if line = strings.TrimPrefix(line, "go run ./cmd/"); strings.HasPrefix(line, "archipel ") {
			script += "exec " + strings.Replace(line, " --serve", "", 1) + "stdout .\n"
		}
	}
	if script == "" {
		t.Errorf("%s has no command", page)
	}
	return script
}

// follow runs a script in a folder that has the examples and a city.zip.
func follow(t *testing.T, city []byte, script string) {
	w := workspace{t, t.TempDir()}
	w.write("city.zip", city)
	w.write("page.txtar", []byte("cp '"+filepath.Join(w.dir, "city.zip")+"' city.zip\n"+script))
	runScripts(t, w.dir)
}

func TestDocumentedCommands(t *testing.T) {
	for _, page := range []string{"README.md", "examples/README.md", "docs/commands.md", "docs/outputs.md", "docs/roads.md"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			follow(t, gtfstest.Town().Zip(t), commands(t, page))
		})
	}
}

// The page's city is Strasbourg, and its first two pieces of YAML make one scenario.
func TestThePageOnScenarios(t *testing.T) {
	const page = "docs/scenarios.md"
	follow(t, read(t, testenv.Shared(t, "data", "gtfs", "strasbourg-2026.zip")), commands(t, page)+
		"exec archipel evaluate page.yaml\nstdout 'costs [1-9]'\n-- page.yaml --\n"+strings.Join(blocks(t, page, "yaml")[:2], ""))
}

// The tutorial's searches are repeatable, so its commands must print the text that follows them.
// With -update it writes that text into the page, whose prose must then be read again.
func TestTheTutorialShowsRealOutput(t *testing.T) {
	t.Setenv("ARCHIPEL_SEARCH_TIME_LIMIT", longLimit)
	w := workspace{t, t.TempDir()}
	if err := os.CopyFS(filepath.Join(w.dir, "examples"), os.DirFS(testenv.Root("examples"))); err != nil {
		t.Fatal(err)
	}
	// The page asks in prose for these edits, before the command that starts from the first plan.
	later := strings.NewReplacer(`now: "08:00"`, `now: "08:15"`, `end: "08:45"`, `end: "08:20"`)
	var scenario, printed string
	fenced := regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	path := testenv.Root("docs", "tutorial.md")
	page := string(read(t, path))
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		switch language, text := block[1], block[2]; language {
		case "yaml":
			scenario = text
			w.write("scenario.yaml", []byte(scenario))
		case "sh":
			if strings.Contains(text, "--from") {
				w.write("scenario.yaml", []byte(later.Replace(scenario)))
			}
			for line := range strings.Lines(text) {
				if args, ok := strings.CutPrefix(line, "archipel "); ok {
					printed = w.run(strings.Fields(args)...)
				}
			}
		case "text":
			if excerpt, found := excerptLike(text, printed); *update && found {
				page = strings.Replace(page, block[0], "```text\n"+excerpt+"```", 1)
			} else if !strings.Contains(printed, text) {
				t.Errorf("the page shows:\n%s\nbut the command prints:\n%s", text, printed)
			}
		}
	}
	if printed == "" {
		t.Error("the page has no command")
	}
	if *update {
		if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// excerptLike returns the part of a command's output that takes the place of an older excerpt. It
// starts at the line with the same first word. It has as many paragraphs, or else all the orders.
func excerptLike(old, printed string) (excerpt string, found bool) {
	word := strings.Fields(old)[0]
	start := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(word) + `\s`).FindStringIndex(printed)
	if start == nil {
		return "", false
	}
	excerpt, _, _ = strings.Cut(printed[start[0]:], "\n\nWon in the forecast")
	if paragraphs, most := strings.Split(excerpt, "\n\n"), 1+strings.Count(old, "\n\n"); word != "Orders" {
		excerpt = strings.Join(paragraphs[:min(most, len(paragraphs))], "\n\n")
	}
	return strings.TrimRight(excerpt, "\n") + "\n", true
}

func TestThePaperLivesWhereTheManualSays(t *testing.T) {
	row := regexp.MustCompile("`(\\S+\\.go)` \\| `(\\w+)` \\|")
	rows := row.FindAllStringSubmatch(string(read(t, testenv.Root("docs", "architecture.md"))), -1)
	if len(rows) == 0 {
		t.Error("the page names no file")
	}
	for _, r := range rows {
		if !regexp.MustCompile(`(?m)^(func|type) (\(.*?\) )?` + r[2] + `\b`).Match(read(t, testenv.Root(r[1]))) {
			t.Errorf("%s does not declare %s", r[1], r[2])
		}
	}
}
