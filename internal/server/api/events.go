package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
)

// Each event is the whole status, so a client that is slow or comes back has missed nothing.
const (
	shortestGap = 100 * time.Millisecond // between two progress events
	heartbeat   = time.Second            // the longest time with no event
)

// events streams a job's status until it is over.
func events(w http.ResponseWriter, r *http.Request, j *jobs.Job) error {
	defer j.Follow()()
	startEvents(w)
	var last jobs.Status
	var sent time.Time
	for {
		s, changed := j.Status()
		if s.State != last.State || time.Since(sent) >= shortestGap {
			name := "progress"
			if s.State.Over() {
				name = string(s.State)
			}
			if err := writeEvent(w, name, s); err != nil || s.State.Over() {
				return nil
			}
			last, sent = s, time.Now()
		}
		wait := heartbeat
		if s.Gain != last.Gain {
			wait = shortestGap - time.Since(sent)
		}
		select {
		case <-r.Context().Done():
			return nil
		case <-changed:
		case <-time.After(wait):
		}
	}
}

// incidentEvents streams an incident, whenever it changes, until it is deleted or the desk closes.
func incidentEvents(c call, in *incidents.Incident) error {
	const heartbeat = 10 * time.Second
	startEvents(c.w)
	for {
		view, changed := in.View(c.language)
		if err := writeEvent(c.w, "incident", view); err != nil || !node.Sleep(c.ctx(), shortestGap) {
			return nil
		}
		select {
		case <-c.ctx().Done():
			return nil
		case <-in.Done():
			return nil
		case <-changed:
		case <-time.After(heartbeat):
		}
	}
}

func startEvents(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // asks a proxy to hold nothing back
}

func writeEvent[T any](w http.ResponseWriter, name string, value T) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	stream := http.NewResponseController(w)
	_ = stream.SetWriteDeadline(time.Now().Add(writeTimeout))
	if _, err := fmt.Fprintf(w, "event: %s\ndata: %s\n\n", name, data); err != nil {
		return err
	}
	return stream.Flush()
}
