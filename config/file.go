package config

import (
	"errors"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/archipel/archipel/internal/read/input"
)

// file is a settings file. It is not read by viper, which forgets the lines
// and takes 0123 for 83.
type file struct {
	path    string
	entries map[string]entry // by key
}

type entry struct {
	text string // a list's items are joined by commas
	line int
}

var (
	yamlFault = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)
	// quotedByYAML is the name of an anchor in a message. It may be a secret that starts with an asterisk.
	quotedByYAML = regexp.MustCompile(`(anchor) '.*'`)
	plainKey     = regexp.MustCompile(`^[A-Za-z_.-]{1,40}$`)
)

// readFile reads the file at path, or nothing if path is empty.
func readFile(path string, settings []setting) (file, error) {
	f := file{path: path, entries: map[string]entry{}}
	if path == "" {
		return f, nil
	}
	content, err := os.ReadFile(path)
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return f, &input.Error{File: path, Err: fault.Err}
	}
	var document yaml.Node
	text := input.Decode(content)
	if err = yaml.Unmarshal([]byte(text), &document); err != nil {
		err = yaml.Unmarshal([]byte(input.TidyYAML(text)), &document)
	}
	if err != nil {
		if m := yamlFault.FindStringSubmatch(err.Error()); m != nil {
			line, _ := strconv.Atoi(m[1])
			return f, input.Errorf(path, line, "%s", quotedByYAML.ReplaceAllString(m[2], "$1"))
		}
		return f, &input.Error{File: path, Err: err}
	}
	if len(document.Content) == 0 {
		return f, nil
	}
	return f, f.section("", document.Content[0], settings)
}

// section reads a mapping whose keys follow prefix.
func (f file) section(prefix string, n *yaml.Node, settings []setting) error {
	if n.Tag == "!!null" {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		return input.Errorf(f.path, n.Line, "expected keys such as %s", strings.Join(keysUnder(prefix, settings), ", "))
	}
	for pair := range slices.Chunk(n.Content, 2) {
		key, value := prefix+pair[0].Value, pair[1]
		if value.Alias != nil {
			value = value.Alias
		}
		var err error
		switch {
		case find(settings, key) != nil:
			err = f.add(key, pair[0].Line, value)
		case len(keysUnder(key+".", settings)) > 0:
			err = f.section(key+".", value, settings)
		case value.Tag == "!!null" && pair[0].Line == pair[1].Line && n.Style == yaml.FlowStyle, !plainKey.MatchString(pair[0].Value):
			// It may be a secret, or a piece of one, so it is not quoted.
			err = input.Errorf(f.path, pair[0].Line, "expected keys such as %s, each followed by a colon and a space; put quotes round a value with a comma",
				strings.Join(keysUnder(prefix, settings), ", "))
		default:
			err = &input.Error{File: f.path, Line: pair[0].Line, Err: unknownSetting(key, settings)}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f file) add(key string, line int, value *yaml.Node) error {
	if earlier, ok := f.entries[key]; ok {
		return input.Errorf(f.path, line, "%s is already set on line %d", key, earlier.line)
	}
	if value.Tag == "!!null" {
		return nil
	}
	items := []*yaml.Node{value}
	if value.Kind == yaml.SequenceNode {
		items = value.Content
	}
	var texts []string
	for _, item := range items {
		if item.Kind != yaml.ScalarNode {
			return input.Errorf(f.path, line, "%s takes a plain value", key)
		}
		texts = append(texts, item.Value)
	}
	f.entries[key] = entry{strings.Join(texts, ","), line}
	return nil
}
