package networks

import (
	"bytes"
	"context"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/refusal"
)

// Setup is a network as it is given: the text of its file, and the hash of each file that this names.
type Setup struct {
	Scenario string            `json:"scenario"`
	Files    map[string]string `json:"files"`
}

func (s Setup) equal(other Setup) bool {
	return s.Scenario == other.Scenario && maps.Equal(s.Files, other.Files)
}

// Version is a network as it was once set up, with its timetables parsed. It has no realtime
// sources and never changes, so an incident can keep the one that it began on.
type Version struct {
	Setup    Setup
	Language language.Language

	draft    scenario.Draft
	contents map[string][]byte     // by the name in the text
	feeds    map[string]*gtfs.Feed // likewise
	merged   *gtfs.Feed
	roads    roads.Cache
}

// Zone returns the agency's time zone.
func (v *Version) Zone() *time.Location { return v.merged.Zone }

// Day returns the service day that has last begun at an instant, and the instant from which its times count.
func (v *Version) Day(at time.Time) (date string, midnight time.Time) {
	day := at.In(v.Zone())
	if at.Before(v.merged.Midnight(day)) { // in the hour before clocks go back
		day = day.AddDate(0, 0, -1)
	}
	return day.Format(time.DateOnly), v.merged.Midnight(day)
}

// fileName is what messages call a network's text.
func fileName(network string) string { return network + ".yaml" }

// newVersion parses the feeds of a network's draft. The hashes are those of files in the store.
func (r *Registry) newVersion(ctx context.Context, draft scenario.Draft, hashes map[string]string) (*Version, error) {
	draft = draft.Without("date", "now", "incidents", "realtime", "$schema")
	named, err := draft.Files()
	if err != nil {
		return nil, err
	}
	v := &Version{
		Setup: Setup{string(draft.Text()), map[string]string{}}, Language: draft.Language(),
		draft: draft, contents: map[string][]byte{}, feeds: map[string]*gtfs.Feed{},
	}
	var feeds []*gtfs.Feed
	for _, file := range named {
		hash := hashes[file.Name]
		content, found := r.content(hash)
		if !found {
			return nil, notUploaded(file)
		}
		v.Setup.Files[file.Name], v.contents[file.Name] = hash, content
		if file.Role != scenario.FeedFile {
			continue
		}
		feed, err := r.parseFeed(ctx, file, hash, content)
		if err != nil {
			return nil, err
		}
		if slices.Contains(feeds, feed) || v.feeds[file.Name] != nil {
			return nil, input.Errorf(file.String(), 0, "is listed twice")
		}
		v.feeds[file.Name], feeds = feed, append(feeds, feed)
	}
	if feeds == nil {
		return nil, input.Errorf("", 0, `a network needs "feeds"`)
	}
	v.merged = gtfs.Merge(feeds[0], feeds[1:]...)
	return v, nil
}

func notUploaded(file scenario.File) error {
	return input.Errorf(file.String(), 0, `is not an uploaded file; send it to /v1/files, and give its hash under "files"`)
}

// parseFeed reads a feed, unless a network has it already.
func (r *Registry) parseFeed(ctx context.Context, file scenario.File, hash string, content []byte) (*gtfs.Feed, error) {
	for _, n := range r.List() {
		if v := n.Version; v != nil && v.Setup.Files[file.Name] == hash && v.feeds[file.Name] != nil {
			return v.feeds[file.Name], nil
		}
	}
	return r.uploads.ParseFeed(ctx, file.String(), content)
}

// versionFiles is the scenario.Files of a version. It opens nothing but what it holds, and what open gives.
type versionFiles struct {
	*Version
	openRealtime func(context.Context, scenario.File) (io.ReadCloser, error)
}

// noDemand names a demand with no passengers, for work that concerns only the vehicles.
const noDemand = "(no passengers)"

func (f versionFiles) Feed(_ context.Context, name string) (*gtfs.Feed, error) {
	return f.feeds[name], nil
}

func (f versionFiles) RoadCache() *roads.Cache { return &f.roads }

func (f versionFiles) Open(ctx context.Context, file scenario.File) (io.ReadCloser, error) {
	switch {
	case file.Role == scenario.RealtimeFile:
		return f.openRealtime(ctx, file)
	case file.Name == noDemand:
		return reader([]byte("origin,destination,per_hour\n")), nil
	}
	return reader(f.contents[file.Name]), nil
}

func reader(content []byte) io.ReadCloser { return io.NopCloser(bytes.NewReader(content)) }

func withoutPassengers(d scenario.Draft) scenario.Draft {
	return scenario.With(d.Without("demand_total"), "demand", noDemand)
}

// Contents returns the version's files, by hash.
func (v *Version) Contents() map[string][]byte {
	contents := map[string][]byte{}
	for name, hash := range v.Setup.Files {
		contents[hash] = v.contents[name]
	}
	return contents
}

// localTime is the layout of a date and a time in a network's own zone.
const localTime = "2006-01-02T15:04:05"

// ParseTime reads a date and a time in the agency's zone, with or without the seconds, or else in the zone that it gives.
func (v *Version) ParseTime(text string) (time.Time, error) {
	const furthestYears = 200 // that a time.Duration can span, with a margin
	for _, layout := range []string{localTime, "2006-01-02T15:04", time.RFC3339} {
		at, err := time.ParseInLocation(layout, strings.Replace(text, " ", "T", 1), v.Zone())
		if years := at.Year() - time.Now().Year(); err == nil && max(years, -years) < furthestYears {
			return at, nil
		}
	}
	return time.Time{}, refusal.Errorf(refusal.ErrInvalid, "%.40q is not a date and a time; write it as 2026-03-10T07:45", text)
}
