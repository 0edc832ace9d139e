package api

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/jobs"
)

// mostRequestBytes has room for a scenario and an earlier plan.
const mostRequestBytes = 16 << 20

func (a *api) submit(w http.ResponseWriter, r *http.Request) error {
	body, err := readBody(w, r, mostRequestBytes)
	if err != nil {
		return err
	}
	request, err := parseRequest(body)
	if err != nil {
		return err
	}
	request.Attended = r.URL.Query().Get("attended") == "true"
	key := r.Header.Get("Idempotency-Key")
	if max(len(key), len(request.Name)) > longestName {
		return input.Errorf("", 0, "a job's key and its name may each have up to %d bytes", longestName)
	}
	j, fresh, err := a.jobs.Submit(r.Context(), key, request)
	if err != nil {
		return err
	}
	s, _ := j.Status()
	w.Header().Set("Location", "/v1/jobs/"+s.ID)
	if fresh {
		return sendJSON(w, http.StatusAccepted, s)
	}
	return sendJSON(w, http.StatusOK, s)
}

func parseRequest(body []byte) (jobs.Request, error) {
	r, err := parseJSON[jobs.Request](body, "a job")
	if errors.Is(err, errNoObject) || err == nil && r.Scenario == "" {
		return r, input.Errorf("the request", 0, `must be a JSON object with the scenario's text under "scenario"`)
	}
	return r, err
}

func (a *api) list(w http.ResponseWriter, _ *http.Request) error {
	statuses := []jobs.Status{}
	for _, j := range a.jobs.List() {
		s, _ := j.Status()
		statuses = append(statuses, s)
	}
	return sendJSON(w, http.StatusOK, map[string][]jobs.Status{"jobs": statuses})
}

// withJob gives a handler the job that the path names.
func (a *api) withJob(h func(http.ResponseWriter, *http.Request, *jobs.Job) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		j, err := a.jobs.Find(r.PathValue("id"))
		if err != nil {
			return err
		}
		return h(w, r, j)
	}
}

func status(w http.ResponseWriter, _ *http.Request, j *jobs.Job) error {
	s, _ := j.Status()
	return sendJSON(w, http.StatusOK, s)
}

func stop(w http.ResponseWriter, r *http.Request, j *jobs.Job) error {
	j.Stop()
	return sendJSON(w, http.StatusOK, j.Wait(r.Context()))
}

func (a *api) deleteJob(w http.ResponseWriter, _ *http.Request, j *jobs.Job) error {
	if err := a.jobs.Delete(j); err != nil {
		return err
	}
	return sendNothing(w)
}

func (a *api) file(w http.ResponseWriter, r *http.Request, j *jobs.Job) error {
	without, err := parseOmitted(r.URL.Query())
	if err != nil {
		return err
	}
	l, err := languageOf(r)
	if err != nil {
		return err
	}
	name := cmp.Or(r.PathValue("name"), output.PlanName)
	content, err := a.jobs.File(r.Context(), j, name, without, l)
	if err != nil {
		return err
	}
	return sendFile(w, name, content)
}

func parseOmitted(query url.Values) (o jobs.Omitted, err error) {
	o.Instructions, err = parseIndices(query, "without", "an instruction")
	if err != nil {
		return o, err
	}
	o.Orders, err = parseIndices(query, "without_orders", "an order")
	if err == nil && len(o.Instructions) > 0 && len(o.Orders) > 0 {
		err = input.Errorf("", 0, "give without or without_orders, not both")
	}
	return o, err
}

// parseIndices returns the numbers in a parameter, sorted and each once.
func parseIndices(query url.Values, parameter, indexOf string) (indices []int, err error) {
	for word := range strings.FieldsFuncSeq(strings.Join(query[parameter], ","), func(r rune) bool { return r == ',' }) {
		i, err := strconv.Atoi(word)
		if err != nil {
			return nil, input.Errorf("", 0, "%s: %.40q is not the index of %s", parameter, word, indexOf)
		}
		indices = append(indices, i)
	}
	slices.Sort(indices)
	return slices.Compact(indices), nil
}
