package scenario

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads"
)

// Disk is the Files of a scenario on this machine. It reads each feed once, and
// any other file or URL afresh each time.
type Disk struct {
	Dir   string   // to which names are relative
	feeds sync.Map // of *gtfs.Feed, by name

	findCache sync.Once
	roads     roads.Cache
}

// Path returns where a file that the scenario names lies.
func (d *Disk) Path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(d.Dir, strings.ReplaceAll(name, `\`, "/"))
}

// Feed implements Files.
func (d *Disk) Feed(ctx context.Context, name string) (*gtfs.Feed, error) {
	if feed, ok := d.feeds.Load(name); ok {
		return feed.(*gtfs.Feed), nil
	}
	if file := (File{Name: name}); file.isURL() {
		return nil, input.Errorf("", 0, "download %s and name the file: only realtime data is read from a URL", file)
	}
	feed, err := gtfs.Open(ctx, d.Path(name))
	if err == nil {
		d.feeds.Store(name, feed)
	}
	return feed, err
}

// RoadCache implements Files. It is in the user's folder for caches, if there is one.
func (d *Disk) RoadCache() *roads.Cache {
	d.findCache.Do(func() {
		if dir, err := os.UserCacheDir(); err == nil {
			d.roads.Dir = filepath.Join(dir, "archipel")
		}
	})
	return &d.roads
}

// Open implements Files.
func (d *Disk) Open(ctx context.Context, file File) (io.ReadCloser, error) {
	if file.Role == RealtimeFile && file.isURL() {
		return fetch(ctx, file)
	}
	f, err := os.Open(d.Path(file.Name))
	if err != nil {
		return nil, input.Unreadable(d.Path(file.String()), err)
	}
	return f, nil
}

func fetch(ctx context.Context, file File) (io.ReadCloser, error) {
	request, err := newRequest(ctx, file)
	if err != nil {
		return nil, &input.Error{File: file.String(), Err: err}
	}
	client := http.Client{Timeout: file.Timeout, CheckRedirect: func(next *http.Request, via []*http.Request) error {
		const maxRedirects = 5
		if len(via) > maxRedirects {
			return errors.New("too many redirects")
		}
		if next.URL.Host != request.URL.Host || next.URL.Scheme != request.URL.Scheme {
			next.Header = http.Header{} // an API key goes only to the server that the scenario names
		}
		return nil
	}}
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok { // its text has the whole URL, with any API key
		err = failure.Err
		if failure.Timeout() {
			err = fmt.Errorf("no answer within %v", file.Timeout)
		}
	}
	if err != nil {
		return nil, errors.Join(ctx.Err(), input.Unreadable(file.String(), err))
	}
	if code := response.StatusCode; code != http.StatusOK {
		response.Body.Close()
		advice := ""
		if code == http.StatusUnauthorized || code == http.StatusForbidden {
			advice = "; give its API key under headers"
		}
		return nil, input.Errorf(file.String(), 0, "the server answered %d %s%s", code, http.StatusText(code), advice)
	}
	return response.Body, nil
}

var variable = regexp.MustCompile(`\$\{\w+\}`)

func newRequest(ctx context.Context, file File) (*http.Request, error) {
	var unset error
	expand := func(s string) string {
		return variable.ReplaceAllStringFunc(s, func(use string) string {
			name := use[2 : len(use)-1]
			value, ok := os.LookupEnv(name)
			if !ok {
				unset = fmt.Errorf("needs the environment variable %s, which is not set", name)
			}
			return value
		})
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, expand(file.Name), nil)
	if err != nil {
		return nil, errors.New("is not a valid URL")
	}
	for key, value := range file.Headers {
		request.Header.Set(key, expand(value))
	}
	return request, unset
}
