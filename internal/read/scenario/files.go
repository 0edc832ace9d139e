package scenario

import (
	"context"
	"io"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/transit"
)

// Files is the only way by which a scenario reaches the files and URLs that it
// names. A fault in the user's input should be an *input.Error.
type Files interface {
	// Feed returns a timetable, which may be one that was parsed before.
	Feed(ctx context.Context, name string) (*gtfs.Feed, error)
	// Open returns the content of any other file, or of a URL.
	Open(ctx context.Context, file File) (io.ReadCloser, error)
	// RoadCache returns where to keep what is worked out from an extract.
	RoadCache() *roads.Cache
}

// File is a file, a folder or a URL, as a scenario names it.
type File struct {
	Name string
	Role Role
	// For a realtime URL: the request's headers, in which ${NAME} stands for an
	// environment variable, and the time that it may take.
	Headers map[string]string
	Timeout time.Duration
	Feed    string // the one to which a realtime source says that it belongs, or empty
}

// Role is the key under which a scenario names a file.
type Role string

// The roles of a file.
const (
	FeedFile     Role = "feeds"
	DemandFile   Role = "demand"
	LinksFile    Role = "links"
	RoadsFile    Role = "roads"
	RealtimeFile Role = "realtime"
)

// IsURL reports whether the file is fetched over HTTP.
func (f File) IsURL() bool {
	scheme, _, found := strings.Cut(strings.ToLower(f.Name), "://")
	return found && (scheme == "http" || scheme == "https")
}

// String names the file in a message. It leaves out the parts of a URL that may hold a key.
func (f File) String() string {
	if !strings.Contains(f.Name, "://") { // one whose scheme is mistyped has a key all the same
		return f.Name
	}
	address, _, _ := strings.Cut(f.Name, "?")
	scheme, rest, _ := strings.Cut(address, "://")
	authority, _, _ := strings.Cut(rest, "/")
	return scheme + "://" + rest[strings.LastIndex(authority, "@")+1:]
}

// NamedFiles lists the files that a scenario's text names, without opening any.
func NamedFiles(name string, text []byte) ([]File, error) {
	root, err := parseYAML(name, text)
	if err != nil {
		return nil, err
	}
	return namedFiles(root)
}

func namedFiles(root value) ([]File, error) {
	top := root.object(scenarioKeys...)
	var files []File
	for _, role := range []Role{FeedFile, DemandFile, LinksFile, RoadsFile, RealtimeFile} {
		for _, v := range top.get(string(role)).list() {
			files = append(files, v.file())
		}
	}
	return files, root.doc.err
}

func (v value) file() File {
	const defaultTimeout = 10 // seconds
	f := File{Role: Role(v.key)}
	if f.Role == RealtimeFile {
		f.Timeout = defaultTimeout * time.Second
	}
	if f.Role != RealtimeFile || !v.is(yaml.MappingNode) {
		f.Name = v.text()
	} else {
		source := v.labelled("a realtime source").object(sourceKeys...)
		timeout := source.get("timeout")
		f.Name, f.Feed, f.Headers = source.need("url").text(), source.get("feed").text(), map[string]string{}
		f.Timeout = time.Duration(positive(timeout, timeout.duration(defaultTimeout, transit.Hour))) * time.Second
		for key, header := range source.get("headers").object().members {
			if strings.ContainsAny(key, ": ") { // it has run into its value, so it is not quoted
				header.fail("a header's name must be followed by a colon and a space")
			}
			f.Headers[key] = header.text()
		}
	}
	if f.Name == "" {
		v.fail("%s needs the name of a file", v.key)
	}
	return f
}
