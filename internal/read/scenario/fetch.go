package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"regexp"

	"github.com/archipel/archipel/internal/read/input"
)

// Fetcher reads files that are URLs.
type Fetcher struct {
	// IsTrusted says that the files are named by whoever runs this process. Only then is ${NAME}
	// taken from the environment, and a file's own URL opened without asking Permit.
	IsTrusted bool
	// Permit returns why a URL may not be opened, or nil. If Permit is nil, any may be.
	Permit func(*url.URL) error
}

// Check returns why a file would be refused before any request is made.
func (f Fetcher) Check(ctx context.Context, file File) error {
	_, err := f.newRequest(ctx, file)
	return err
}

// Fetch returns the body of a file's URL.
func (f Fetcher) Fetch(ctx context.Context, file File) (io.ReadCloser, error) {
	request, err := f.newRequest(ctx, file)
	if err != nil {
		return nil, err
	}
	client := http.Client{Timeout: file.Timeout, CheckRedirect: func(next *http.Request, via []*http.Request) error {
		const maxRedirects = 5
		if len(via) > maxRedirects {
			return errors.New("too many redirects")
		}
		if next.URL.Host != request.URL.Host || next.URL.Scheme != request.URL.Scheme {
			next.Header = http.Header{} // an API key goes only to the server that the scenario names
		}
		return f.permit(next.URL)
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

func (f Fetcher) newRequest(ctx context.Context, file File) (*http.Request, error) {
	var fault error
	expand := func(s string) string {
		return variable.ReplaceAllStringFunc(s, func(use string) string {
			name := use[2 : len(use)-1]
			if !f.IsTrusted {
				fault = fmt.Errorf("may not read the environment variable %.60s; only a network in the coordinator's settings may", name)
				return ""
			}
			value, isSet := os.LookupEnv(name)
			if !isSet {
				fault = fmt.Errorf("needs the environment variable %s, which is not set", name)
			}
			return value
		})
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, expand(file.Name), nil)
	if err != nil {
		return nil, &input.Error{File: file.String(), Err: cmp.Or(fault, errors.New("is not a valid URL"))}
	}
	for key, value := range file.Headers {
		request.Header.Set(key, expand(value))
	}
	if fault == nil && !f.IsTrusted {
		fault = f.permit(request.URL)
	}
	if fault != nil {
		return nil, &input.Error{File: file.String(), Err: fault}
	}
	return request, nil
}

func (f Fetcher) permit(u *url.URL) error {
	if f.Permit == nil {
		return nil
	}
	return f.Permit(u)
}
