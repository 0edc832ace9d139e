package config

import (
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The keys that the code refers to in more than one place.
const (
	keyTimeLimit = "search.time_limit"
	keyIslands   = "search.islands"
	keyListen    = "api.listen"
)

// setting binds a key to a field of a Config, with its default, its check and its help.
type setting struct {
	key       string
	help      string
	form      string // what stands for its value in the help: "N", "ring|none"
	byDefault string // its default, as the help shows it
	zero      string // the word that stands for 0, if any

	flagName string
	commands Command // those that have the flag

	reset func()             // sets the field to its default
	parse func(string) error // checks a text, and sets the field to it
	value func() string      // returns the field, in a form that parse accepts
}

func newSetting[T any](field *T, key string, byDefault T, form, help string, parse func(string) (T, error)) setting {
	return setting{
		key: key, help: help, form: form, byDefault: fmt.Sprint(byDefault),
		reset: func() { *field = byDefault },
		value: func() string { return fmt.Sprint(*field) },
		parse: func(s string) (err error) {
			*field, err = parse(s)
			return err
		},
	}
}

// flag gives the setting a flag on some commands.
func (s setting) flag(name string, commands Command) setting {
	s.flagName, s.commands = name, commands
	return s
}

// placeholder sets what stands for the setting's value in the help, such as FILE.
func (s setting) placeholder(form string) setting {
	s.form = form
	return s
}

// defaultShownAs sets the words in which the help describes the default.
func (s setting) defaultShownAs(byDefault string) setting {
	s.byDefault = byDefault
	return s
}

// zeroIs names a default of 0, such as "auto". Both the word and 0 are then
// accepted, even if 0 is outside the range.
func (s setting) zeroIs(word string) setting {
	s.zero = word
	return s.defaultShownAs(word)
}

func (s setting) set(text string) error {
	if s.zero != "" && (strings.EqualFold(text, s.zero) || text == "0") {
		s.reset()
		return nil
	}
	return s.parse(text)
}

// variable returns the setting's name in the environment.
func (s setting) variable() string {
	return "ARCHIPEL_" + strings.ToUpper(strings.ReplaceAll(s.key, ".", "_"))
}

func text(field *string, key, byDefault, help string) setting {
	return newSetting(field, key, byDefault, "TEXT", help, func(s string) (string, error) {
		if s == "" && byDefault != "" {
			return "", fmt.Errorf("it is empty; the default is %s", byDefault)
		}
		return s, nil
	})
}

var plainName = regexp.MustCompile(`^[\w.-]{1,64}$`)

func name(field *string, key, byDefault, help string) setting {
	return newSetting(field, key, byDefault, "NAME", help, func(s string) (string, error) {
		if s != byDefault && !plainName.MatchString(s) {
			return "", fmt.Errorf("%q is not 1 to 64 letters, digits, dots, hyphens and underscores", s)
		}
		return s, nil
	})
}

// choice is a setting with a few values, in any case. The first is its default.
func choice(field *string, key, help string, values ...string) setting {
	return newSetting(field, key, values[0], strings.Join(values, "|"), help, func(s string) (string, error) {
		i := slices.IndexFunc(values, func(value string) bool { return strings.EqualFold(value, strings.TrimSpace(s)) })
		if i < 0 {
			return "", fmt.Errorf("%q is not one of %s", s, strings.Join(values, ", "))
		}
		return values[i], nil
	})
}

const formBoolean = "bool" // for which pflag shows no placeholder

func boolean(field *bool, key, help string) setting {
	return newSetting(field, key, false, formBoolean, help, func(s string) (bool, error) {
		b, err := strconv.ParseBool(s)
		if err != nil {
			return false, fmt.Errorf("%q is neither true nor false", s)
		}
		return b, nil
	})
}

func integer(field *int, key string, byDefault, least, most int, help string) setting {
	return newSetting(field, key, byDefault, "N", help, func(s string) (int, error) {
		n, err := strconv.Atoi(s)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", s, least, most)
		}
		return n, nil
	})
}

func unsigned(field *uint64, key, help string) setting {
	return newSetting(field, key, 0, "N", help, func(s string) (uint64, error) {
		n, err := strconv.ParseUint(s, 10, 64)
		if err != nil {
			return 0, fmt.Errorf("%q is not a whole number from 0 to 2^64-1", s)
		}
		return n, nil
	})
}

// probability is a setting from 0 to 1, or Auto.
func probability(field *float64, key string, byDefault float64, help string) setting {
	format := func(p float64) string {
		if p == Auto {
			return "auto"
		}
		return fmt.Sprint(p)
	}
	s := newSetting(field, key, byDefault, "0..1", help, func(s string) (float64, error) {
		if strings.EqualFold(s, format(Auto)) {
			return Auto, nil
		}
		p, err := strconv.ParseFloat(s, 64)
		if err != nil || !(p >= 0 && p <= 1) {
			return 0, fmt.Errorf("%q is not a number from 0 to 1", s)
		}
		return p, nil
	})
	s.value = func() string { return format(*field) }
	return s.defaultShownAs(format(byDefault))
}

func duration(field *time.Duration, key string, byDefault time.Duration, help string) setting {
	return newSetting(field, key, byDefault, "DURATION", help, func(s string) (time.Duration, error) {
		d, err := time.ParseDuration(s)
		if err != nil {
			if _, err := time.ParseDuration(s + "s"); err == nil {
				return 0, fmt.Errorf("%s has no unit; write %[1]ss for seconds", s)
			}
			return 0, fmt.Errorf("%q is not a duration such as 500ms, 30s or 2m", s)
		}
		if d < time.Millisecond {
			return 0, fmt.Errorf("%s is less than 1ms", s)
		}
		return d, nil
	})
}

func address(field *string, key, byDefault, help string) setting {
	return newSetting(field, key, byDefault, "HOST:PORT", help, func(s string) (string, error) { return s, checkAddress(s) })
}

func addresses(field *[]string, key, help string) setting {
	return newSetting(field, key, nil, "HOST:PORT"+listSuffix, help, func(s string) ([]string, error) {
		list := strings.Fields(strings.ReplaceAll(s, ",", " "))
		for _, a := range list {
			if err := checkAddress(a); err != nil {
				return nil, err
			}
		}
		return list, nil
	})
}

func checkAddress(s string) error {
	_, port, err := net.SplitHostPort(s)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("%q is not HOST:PORT", s)
	}
	return nil
}

func advertised(field *string, key, help string) setting {
	return newSetting(field, key, "", "IP[:PORT]", help, func(s string) (string, error) {
		ip, notIP := netip.ParseAddr(s)
		withPort, notIPPort := netip.ParseAddrPort(s)
		if ip.IsUnspecified() || withPort.Addr().IsUnspecified() {
			return "", fmt.Errorf("%q stands for every address, and no node can be reached at it; give one of this host's own", s)
		}
		if s != "" && notIP != nil && notIPPort != nil {
			return "", fmt.Errorf("%q is not an IP address, with or without a port", s)
		}
		return s, nil
	})
}
