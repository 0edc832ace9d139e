package config

import (
	"cmp"
	"errors"
	"os"
	"slices"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/archipel/archipel/internal/read/input"
)

// Load returns the settings of a command, whose flags were made by AddFlags
// and have been parsed. Its errors name the flag, the variable or the line at fault.
func Load(flags *pflag.FlagSet, command Command) (Config, error) {
	c := Default()
	settings := c.settings()
	path, err := flags.GetString(fileFlag)
	if err != nil {
		return Config{}, err
	}
	f, err := readFile(cmp.Or(path, os.Getenv(fileVariable)), settings)
	if err != nil {
		return Config{}, err
	}
	v := viper.New()
	for _, s := range settings {
		var flag *pflag.Flag
		if s.commands&command != 0 {
			flag = flags.Lookup(s.flagName)
		}
		if own, ok := commandDefaults[command][s.key]; ok {
			v.SetDefault(s.key, own)
		}
		if err := bind(v, s, flag, f); err != nil {
			return Config{}, err
		}
		if !v.IsSet(s.key) {
			continue
		}
		if err := s.set(v.GetString(s.key)); err != nil {
			return Config{}, withSource(s, flag, f, err)
		}
		c.given = append(c.given, s.key)
	}
	if command == ForCoordinator && c.Redis.URL != "" && !slices.Contains(c.given, keyIslands) {
		c.Search.Islands = 1
	}
	return c, c.check(command)
}

// bind tells viper of a setting's three sources: the file, the environment and the flag.
func bind(v *viper.Viper, s setting, flag *pflag.Flag, f file) error {
	if e, ok := f.entries[s.key]; ok {
		v.SetDefault(s.key, e.text)
	}
	v.MustBindEnv(s.key, s.variable())
	if flag == nil {
		return nil
	}
	return v.BindPFlag(s.key, flag)
}

// withSource adds to an error the flag, variable or line from which the bad value came.
func withSource(s setting, flag *pflag.Flag, f file, err error) error {
	err = errors.New(input.WithoutSecrets(err.Error()))
	switch {
	case flag != nil && flag.Changed:
		return input.Errorf("", 0, "--%s: %w", flag.Name, err)
	case os.Getenv(s.variable()) != "":
		return input.Errorf("", 0, "%s: %w", s.variable(), err)
	}
	return input.Errorf(f.path, f.entries[s.key].line, "%s: %w", s.key, err)
}
