package api

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/archipel/archipel/config"
)

func TestTheTokenGuardsEveryRouteButTheFeeds(t *testing.T) {
	s := newServer(t, func(c *config.Config) { c.API.Token, c.API.SpareToken = "new", "old" })
	for line := range new(api).routes() {
		if strings.HasPrefix(line, "GET /feeds/") {
			s.refuses(404, "no network", line, "")
			continue
		}
		for _, header := range []string{"Accept: */*", "Authorization: Bearer ", "Authorization: Bearer wrong", "Authorization: Basic new"} {
			s.refuses(401, "token", line, "", header)
		}
	}
	for _, token := range []string{"new", "old"} {
		if c := want[cluster](s, 200, "GET /v1/cluster", "", "Authorization: Bearer "+token); c.Redis != "none" || c.Workers == nil {
			t.Errorf("the cluster is %+v", c)
		}
	}
	token := "Authorization: Bearer new"
	s.do("PUT "+town, toJSON(t, want[deskStatus](s, 200, "GET /v1/desk", "", token).Example), token)
	check(t, "the feed with no token", s.feed("alerts.pb").GetHeader().GetIncrementality(), "FULL_DATASET")
	s.refuses(405, "takes GET", "POST /feeds/town/alerts.pb", "")
}

func TestWithNoTokenOtherSitesAreKeptOutOfEveryRoute(t *testing.T) {
	s := newServer(t, defaults)
	for line := range new(api).routes() {
		s.refuses(403, "localhost", line, "", "Host: example.com")
		if !strings.HasPrefix(line, "GET ") {
			s.refuses(403, "another origin", line, "", "Sec-Fetch-Site: cross-site")
		}
	}
	if code, text := s.do("GET /v1/openapi.yaml", "", "Host: localhost:8080"); code != 200 || !bytes.Equal(text, description) {
		t.Errorf("got %d", code)
	}
}

func TestEveryRouteOfTheDeskLimitsAndChecksItsBody(t *testing.T) {
	s := newDesk(t, millbrook(t))
	fill := strings.NewReplacer("{name}", "town", "{id}", s.open(atEight, lateBus).ID, "{number}", "1")
	for line := range new(api).deskRoutes() {
		if strings.HasPrefix(line, "GET ") || strings.HasPrefix(line, "DELETE ") {
			continue
		}
		line = fill.Replace(line)
		s.refuses(413, "2 MiB", line, strings.Repeat(" ", mostDeskBytes+1))
		s.refuses(400, "JSON object", line, "[]")
		s.refuses(400, `unknown field "colour"`, line, `{"colour": 1}`)
		s.refuses(400, "language", line+"?language=xx", "{}")
	}
}

func TestStalledUploadsBlockNobody(t *testing.T) {
	s := newServer(t, func(c *config.Config) { c.API.MaxUploadMiB = 1 })
	nearlyAll, answers := make([]byte, 1<<20-1), make(chan string, 2*uploadsOfRoom)
	for range cap(answers) {
		stalled, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
		must(t, err)
		defer stalled.Close()
		go func() {
			fmt.Fprintf(stalled, "POST /v1/files HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s", len(nearlyAll)+1, nearlyAll)
			line, _ := bufio.NewReader(stalled).ReadString('\n')
			answers <- line
		}()
	}
	for range cap(answers) - uploadsOfRoom {
		// One that is cut off with bytes unread may have its connection reset.
		if line := <-answers; line != "" && !strings.Contains(line, "408") {
			t.Errorf("an upload that lost its room got %q", line)
		}
	}
	if status, text := s.do("POST /v1/files", string(nearlyAll)); status != http.StatusCreated {
		t.Errorf("a whole upload got %d %s", status, text)
	}
}
