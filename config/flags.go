package config

import (
	"cmp"
	"strings"

	"github.com/spf13/pflag"
)

const (
	fileFlag     = "config"
	fileVariable = "ARCHIPEL_CONFIG"
)

// AddFlags gives a command --config and the flags of its settings.
func AddFlags(flags *pflag.FlagSet, command Command) {
	flags.String(fileFlag, "", "read settings from this YAML `FILE`")
	for _, s := range new(Config).settings() {
		if s.commands&command == 0 {
			continue
		}
		f := flags.VarPF(&flagText{form: s.form}, s.flagName, "", s.help)
		if s.form == formBoolean {
			f.NoOptDefVal = "true"
		} else if byDefault := cmp.Or(commandDefaults[command][s.key], s.byDefault); byDefault != "" {
			f.Usage += " (default " + byDefault + ")"
		}
	}
}

// flagText keeps a flag as it was typed, so that Load checks every source in
// the same way.
type flagText struct{ form, text string }

func (f *flagText) String() string { return f.text }
func (f *flagText) Type() string   { return f.form }

func (f *flagText) Set(s string) error {
	switch {
	case f.form == formBoolean:
		// Viper would take any other word for false.
		if err := boolean(new(bool), "", "").set(s); err != nil {
			return err
		}
	case strings.HasSuffix(f.form, listSuffix) && f.text != "":
		s = f.text + "," + s
	}
	f.text = s
	return nil
}
