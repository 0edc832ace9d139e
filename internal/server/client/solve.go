package client

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path/filepath"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/jobs"
)

const (
	retryEvery      = 100 * time.Millisecond
	silenceTimeout  = 3 * time.Second // with no event, after which the connection counts as lost
	uploadTimeout   = 5 * time.Minute
	submitGrace     = time.Minute      // past the time limit, for the coordinator to read a scenario
	answerGrace     = 15 * time.Second // past the time limit or the last word of the job, for a coordinator that is restarting
	longestLateness = 5 * time.Minute  // past the time limit, for one that is overloaded and says that it is still at work
)

// Job is a scenario on this machine, to be solved elsewhere.
type Job struct {
	Name     string // the scenario's path
	Scenario []byte
	Files    scenario.Files
	Followed *scenario.Scenario // the scenario as `archipel watch` has read it, or nil
	From     *jobs.Text         // an earlier plan, or nil
	Config   config.Config
	Deadline time.Time // by which the files must be written
	Progress func(gain float64, left time.Duration)
}

// Solve returns a job's output files. It waits through a restart or a change of
// coordinator. Ending ctx stops the search early, and still gives the files.
func (c *Client) Solve(ctx context.Context, j Job) ([]output.File, error) {
	defer c.http.CloseIdleConnections()
	bounded, cancel := context.WithTimeout(context.WithoutCancel(ctx), uploadTimeout)
	defer cancel()
	attachments, err := readAttachments(bounded, j)
	if err != nil {
		return nil, err
	}
	s := &submission{Client: c, Job: j, attachments: attachments, key: rand.Text(), interrupt: ctx}
	if err := s.uploadFirst(bounded); err != nil {
		return nil, err
	}
	bounded, cancel = s.pastDeadline(submitGrace)
	defer cancel()
	// The coordinator has just taken the uploads, so a temporary failure is retried below.
	if err := s.submit(bounded); err != nil && !isTemporary(err) {
		return nil, err
	}
	bounded, giveUp := s.pastDeadline(longestLateness)
	defer giveUp()
	s.patience = time.AfterFunc(s.timeLeft()+answerGrace, giveUp)
	defer s.patience.Stop()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(answerGrace, giveUp) })()
	return s.await(bounded)
}

// submission is one job on its way through the coordinator.
type submission struct {
	*Client
	Job
	attachments []attachment
	key         string          // for idempotency
	interrupt   context.Context // ends when the user asks for the plan at once
	path        string          // of the job; empty while the coordinator does not have it
	patience    *time.Timer     // gives the job up
}

// pastDeadline returns a context that an interrupt does not end, and that lasts
// extra beyond the deadline, or beyond now if that is later.
func (s *submission) pastDeadline(extra time.Duration) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(s.interrupt), s.timeLeft()+extra)
}

func (s *submission) timeLeft() time.Duration { return max(time.Until(s.Deadline), 0) }

// uploadFirst waits through a change of coordinator, but not for an address at which nothing has ever answered.
func (s *submission) uploadFirst(ctx context.Context) error {
	for giveUp := time.Now().Add(answerGrace); ; time.Sleep(retryEvery) {
		_, err := s.upload(ctx, s.attachments)
		if err == nil || !isTemporary(err) || !s.hasAnswered.Load() || time.Now().After(giveUp) {
			return err
		}
	}
}

// submit waits for a busy coordinator for as long as it asks, if that leaves the job enough of its time.
func (s *submission) submit(ctx context.Context) error {
	for {
		err := s.submitOnce(ctx)
		r, _ := errors.AsType[refusal](err)
		if r.status != http.StatusTooManyRequests || r.retryAt.IsZero() || !jobs.IsWorthWaiting(r.retryAt, s.Deadline, s.Config.Search.TimeLimit) {
			return err
		}
		select {
		case <-s.interrupt.Done():
			return err
		case <-time.After(max(time.Until(r.retryAt), retryEvery)):
		}
	}
}

func (s *submission) submitOnce(ctx context.Context) error {
	limit := s.Config.Search.TimeLimit
	// The search leaves time to fetch the files: a fixed part, and a hundredth of the limit.
	downloadTime := 40*time.Millisecond + min(limit/100, 500*time.Millisecond)
	request := jobs.Request{
		Name: s.Name, Scenario: input.Decode(s.Scenario), Files: map[string]string{}, From: s.From,
		Settings: s.Config.JobValues(), SecondsUsed: (limit - time.Until(s.Deadline) + downloadTime).Seconds(),
	}
	if s.Followed != nil {
		request.Follow, request.HorizonSeconds = true, s.Followed.Horizon
	}
	for _, a := range s.attachments {
		request.Files[a.Name] = a.hash
	}
	body, err := json.Marshal(request)
	if err != nil {
		return err
	}
	body, err = s.read(ctx, apiRequest{method: http.MethodPost, path: "/jobs?attended=true", key: s.key, contentType: "application/json", body: body})
	if hasStatus(err, http.StatusBadRequest) {
		if sent, uploadErr := s.upload(ctx, s.attachments); sent > 0 || uploadErr != nil && isTemporary(uploadErr) {
			return errors.New("the coordinator that had the files has been replaced")
		}
	}
	if err != nil {
		return err
	}
	var status jobs.Status
	if json.Unmarshal(body, &status) != nil || status.ID == "" {
		return refusal{text: s.address() + " did not answer with a job; is it a coordinator?"}
	}
	s.path = "/jobs/" + url.PathEscape(status.ID)
	return nil
}

// await tries until it has the files, or an error that is not temporary.
func (s *submission) await(ctx context.Context) ([]output.File, error) {
	for {
		files, err := s.attempt(ctx)
		if hasStatus(err, http.StatusNotFound) && s.path != "" {
			s.path = "" // it restarted and had not saved the job
		} else if err == nil || !isTemporary(err) {
			return files, err
		}
		select {
		case <-ctx.Done():
			return nil, fmt.Errorf("gave up waiting for the plan: %v", err)
		case <-time.After(retryEvery):
		}
	}
}

func (s *submission) attempt(ctx context.Context) ([]output.File, error) {
	if s.path == "" {
		if _, err := s.upload(ctx, s.attachments); err != nil {
			return nil, err
		}
		if err := s.submit(ctx); err != nil {
			return nil, err
		}
	}
	// If the request to stop is lost, so is the stream, and the next attempt asks again.
	stop := apiRequest{method: http.MethodPost, path: s.path + "/stop"}
	defer context.AfterFunc(s.interrupt, func() { _ = guard.Run(func() { _, _ = s.read(ctx, stop) }) })()
	status, err := s.follow(ctx)
	if err != nil {
		return nil, err
	}
	if status.State == jobs.Failed {
		return nil, refusal{text: "the job failed: " + status.Error}
	}
	return s.download(ctx, status.Files)
}

// follow returns the job's last status.
func (s *submission) follow(ctx context.Context) (status jobs.Status, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(silenceTimeout, func() {
		s.preferNext()
		cancel(errors.New("the coordinator has gone silent"))
	})
	defer watchdog.Stop()
	stream, err := s.open(ctx, get(s.path+"/events"))
	if err != nil {
		return status, err
	}
	defer stream.Close()
	lines := bufio.NewScanner(stream)
	const mostEventBytes = 16 << 20
	lines.Buffer(nil, mostEventBytes)
	for lines.Scan() {
		watchdog.Reset(silenceTimeout)
		s.patience.Reset(s.timeLeft() + answerGrace)
		data, ok := bytes.CutPrefix(lines.Bytes(), []byte("data:"))
		if !ok {
			continue
		}
		if err := json.Unmarshal(data, &status); err != nil || status.State.Over() {
			return status, err
		}
		s.Progress(status.Gain, time.Until(s.Deadline))
	}
	return status, fmt.Errorf("lost the coordinator at %s: %w", s.address(), cmp.Or(lines.Err(), io.ErrUnexpectedEOF))
}

func (s *submission) download(ctx context.Context, names []string) ([]output.File, error) {
	files := make([]output.File, len(names))
	var downloads errgroup.Group
	for i, name := range names {
		downloads.Go(func() (err error) {
			defer guard.Recover(&err)
			if !filepath.IsLocal(name) {
				return refusal{text: fmt.Sprintf("the coordinator names a file outside the folder: %q", name)}
			}
			files[i].Name = name
			files[i].Data, err = s.read(ctx, get(s.path+"/files/"+url.PathEscape(name)))
			return err
		})
	}
	return files, downloads.Wait()
}
