package client

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/archipel/archipel/config"
)

func TestABusyCoordinatorIsWaitedForIfThatLeavesTime(t *testing.T) {
	for retryAfter, waits := range map[string]bool{"1": true, "3000": false, "soon": false} {
		var asked atomic.Bool
		coordinator := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			if !asked.Swap(true) {
				w.Header().Set("Retry-After", retryAfter)
				http.Error(w, `{"error": "busy"}`, http.StatusTooManyRequests)
				return
			}
			fmt.Fprint(w, `{"id": "job"}`)
		}))
		defer coordinator.Close()
		c, err := New(config.API{URL: coordinator.URL})
		if err != nil {
			t.Fatal(err)
		}
		job := Job{Config: config.Default(), Deadline: time.Now().Add(time.Hour)}
		job.Config.Search.TimeLimit = time.Hour
		s := &submission{Client: c, Job: job, interrupt: t.Context()}
		if err := s.submit(t.Context()); waits && err != nil || !waits && !hasStatus(err, http.StatusTooManyRequests) {
			t.Errorf("after Retry-After: %s, the error is %v", retryAfter, err)
		}
	}
}
