package realtime

import (
	"slices"
	"strings"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// Notice is an alert that is being shown to passengers, whatever it does to the service.
type Notice struct {
	Header language.Text // in the publisher's words; its first translation stands in for any that it lacks
	Effect string        // as GTFS Realtime names it
	Routes []transit.RouteIndex
	Stops  []transit.StopIndex
}

// The limits of the notices that are kept.
const mostNotices, mostNamed, longestHeader = 500, 100, 300

// note keeps an alert, with what its selectors name, if it is active now.
func (s *source) note(a *rt.Alert, selections []selection) {
	isNow := func(r *rt.TimeRange) bool {
		return s.clock(r.GetStart()) <= s.now && (r.GetEnd() == 0 || s.now < s.clock(r.GetEnd()))
	}
	if periods := a.GetActivePeriod(); len(s.notices) == mostNotices || len(periods) > 0 && !slices.ContainsFunc(periods, isNow) {
		return
	}
	n := Notice{Header: headerOf(a), Effect: a.GetEffect().String()}
	for _, chosen := range selections {
		n.Routes, n.Stops = appendNamed(n.Routes, chosen.routes), appendNamed(n.Stops, chosen.stops)
		if chosen.routes == nil && len(chosen.trips) > 0 {
			n.Routes = appendNamed(n.Routes, []transit.RouteIndex{s.network.Trips[chosen.trips[0]].Route})
		}
	}
	s.notices = append(s.notices, n)
}

// appendNamed adds to a list those of some things that it lacks, while it is short.
func appendNamed[T comparable](list, more []T) []T {
	for _, item := range more[:min(len(more), mostNamed)] {
		if len(list) < mostNamed && !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func headerOf(a *rt.Alert) language.Text {
	translations := a.GetHeaderText().GetTranslation()
	if len(translations) == 0 {
		translations = a.GetDescriptionText().GetTranslation()
	}
	return language.Each(func(l language.Language) string {
		if len(translations) == 0 {
			return ""
		}
		i := slices.IndexFunc(translations, func(t *rt.TranslatedString_Translation) bool {
			tag, _, _ := strings.Cut(t.GetLanguage(), "-")
			return strings.EqualFold(tag, l.String())
		})
		letters := []rune(translations[max(i, 0)].GetText())
		return input.Printable(string(letters[:min(len(letters), longestHeader)]))
	})
}
