// Package client runs a job on a coordinator, through its HTTP API.
package client

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/read/input"
)

// Client talks to a cluster's coordinators. Any of them will do, since a standby passes requests on.
type Client struct {
	addresses []string // with no slash at their ends
	token     config.Secret
	http      *http.Client

	current     atomic.Int64 // the index of the address to try first
	hasAnswered atomic.Bool  // some coordinator has, if only to refuse
}

// New returns a client of the coordinators at c.URL, which are separated by commas.
func New(c config.API) (*Client, error) {
	var addresses []string
	for address := range strings.SplitSeq(c.URL, ",") {
		address = strings.TrimSpace(address)
		if !strings.Contains(address, "://") {
			address = "http://" + address
		}
		u, err := url.Parse(address)
		if err != nil || u.Host == "" || u.User != nil || u.RawQuery != "" || u.Scheme != "http" && u.Scheme != "https" {
			return nil, input.Errorf("", 0, "--coordinator: expected a URL such as http://127.0.0.1:8080, with any token in ARCHIPEL_API_TOKEN")
		}
		addresses = append(addresses, strings.TrimRight(u.String(), "/"))
	}
	roots, err := input.Authorities(c.CAFile)
	if err != nil {
		return nil, err
	}
	const connectTimeout = 3 * time.Second
	return &Client{addresses: addresses, token: c.Token, http: &http.Client{Transport: &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: connectTimeout}).DialContext,
		TLSHandshakeTimeout: connectTimeout,
		TLSClientConfig:     &tls.Config{RootCAs: roots},
		IdleConnTimeout:     30 * time.Second,
	}}}, nil
}

// refusal is an answer other than success.
type refusal struct {
	status  int
	text    string
	retryAt time.Time // zero unless it has a Retry-After
}

func (r refusal) Error() string { return r.text }

func hasStatus(err error, status int) bool {
	r, ok := errors.AsType[refusal](err)
	return ok && r.status == status
}

// isTemporary reports whether the same request may succeed in a moment.
func isTemporary(err error) bool {
	r, refused := errors.AsType[refusal](err)
	return !input.IsBad(err) && (!refused || r.status > http.StatusInternalServerError)
}

// apiRequest is a request under /v1.
type apiRequest struct {
	method, path string
	key          string // for idempotency
	contentType  string
	body         []byte
}

func get(path string) apiRequest { return apiRequest{method: http.MethodGet, path: path} }

// open returns the body of a successful answer.
func (c *Client) open(ctx context.Context, r apiRequest) (io.ReadCloser, error) {
	response, err := c.askAny(ctx, r)
	if err != nil {
		return nil, err
	}
	c.hasAnswered.Store(true)
	if response.StatusCode/100 == 2 {
		return response.Body, nil
	}
	defer response.Body.Close()
	err = c.refusalOf(response)
	if response.StatusCode == http.StatusServiceUnavailable {
		c.preferNext()
	}
	return nil, err
}

// ask sends a request to one address.
func (c *Client) ask(ctx context.Context, address string, r apiRequest) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, r.method, address+"/v1"+r.path, bytes.NewReader(r.body))
	if err != nil {
		return nil, err
	}
	for header, value := range map[string]string{"Idempotency-Key": r.key, "Content-Type": r.contentType} {
		if value != "" {
			request.Header.Set(header, value)
		}
	}
	if c.token != "" {
		request.Header.Set("Authorization", "Bearer "+strings.TrimSpace(string(c.token)))
	}
	response, err := c.http.Do(request)
	if err != nil {
		return nil, fmt.Errorf("no answer from the coordinator at %s: %w", address, errors.Unwrap(err))
	}
	return response, nil
}

func (c *Client) refusalOf(response *http.Response) error {
	const mostErrorBytes = 1 << 20
	var body struct{ Error string }
	if json.NewDecoder(io.LimitReader(response.Body, mostErrorBytes)).Decode(&body) != nil || body.Error == "" {
		return refusal{status: response.StatusCode, text: fmt.Sprintf("%s answered %s; is it a coordinator?", c.address(), input.Printable(response.Status))}
	}
	err := refusal{status: response.StatusCode, text: body.Error}
	if seconds, parseErr := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 31); parseErr == nil {
		err.retryAt = time.Now().Add(time.Duration(seconds) * time.Second)
	}
	switch err.status {
	case http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusRequestEntityTooLarge:
		return &input.Error{Err: err}
	}
	return err
}

func (c *Client) read(ctx context.Context, r apiRequest) ([]byte, error) {
	const mostBytes = 1 << 30
	body, err := c.open(ctx, r)
	if err != nil {
		return nil, err
	}
	defer body.Close()
	return io.ReadAll(io.LimitReader(body, mostBytes))
}
