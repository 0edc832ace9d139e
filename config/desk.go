package config

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// Desk is what a coordinator keeps for a control room, and what it may read for it.
type Desk struct {
	Data        string   // the folder in which a coordinator with no Redis saves; empty to save nothing
	Networks    []string // the paths of networks' files
	AllowURLs   []string // each allows itself and the paths below it
	MaxFilesMiB int
}

func (d *Desk) settings() []setting {
	return []setting{
		text(&d.Data, "desk.data", "", "folder in which a coordinator with no Redis keeps its networks, incidents and jobs").placeholder("DIR").flag("data", ForCoordinator),
		list(&d.Networks, "desk.networks", "FILE", "networks to start with, each named after its file", func(string) error { return nil }).flag("network", ForCoordinator),
		list(&d.AllowURLs, "desk.allow_urls", "URL", "URLs, with all paths below them, that a network from the API may name and that a redirect may lead to", checkAllowedURL).flag("allow-url", ForCoordinator),
		integer(&d.MaxFilesMiB, "desk.max_files_mib", 512, 1, 1<<20, "room for the files of networks and of past incidents, in MiB; a network past it is refused"),
	}
}

// listSuffix ends the form of a setting that is a list. Its flag may be repeated.
const listSuffix = ",..."

// list is a setting whose items are separated by commas.
func list(field *[]string, key, form, help string, check func(item string) error) setting {
	return newSetting(field, key, nil, form+listSuffix, help, func(s string) (items []string, err error) {
		for item := range strings.SplitSeq(s, ",") {
			if item = strings.TrimSpace(item); item == "" {
				continue
			}
			if err := check(item); err != nil {
				return nil, err
			}
			items = append(items, item)
		}
		return items, nil
	}).defaultShownAs("")
}

func checkAllowedURL(s string) error {
	if strings.ContainsAny(s, "?@") { // which may come with a key, so it is not quoted
		return errors.New("give each URL without a query or a password: only its host and its path are compared")
	}
	if u, err := url.Parse(s); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" || strings.Contains(s, "*") {
		return fmt.Errorf("%q is not a URL such as https://data.example.org/realtime/", s)
	}
	return nil
}
