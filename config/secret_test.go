package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func loadText(t *testing.T, text string) (Config, error) {
	path := filepath.Join(t.TempDir(), "settings.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	AddFlags(flags, ForCoordinator)
	if err := flags.Parse([]string{"--config", path}); err != nil {
		t.Fatal(err)
	}
	return Load(flags, ForCoordinator)
}

func TestNoTypingErrorShowsASecret(t *testing.T) {
	for _, text := range []string{
		"api: {token:hunter}", "api: {token hunter}", "api: {token=hunter}", "api: {token: a,hunter}", "api: {hunter}",
		"api.token:hunter\n", "api:\n  token:hunter\n", "api:\n  token=hunter: 1\n", "api:\n  token: *hunter\n", "api: {tokn: hunter}",
		"api:\n  listen: 127.0.0.1:80\n    token:hunter\n", "api: {listen: a token:hunter}", "api: {token_file: hunter}", "api: {token: [{a: hunter}]}",
		"gossip: {key:hunter}", "gossip: {join: [a:1, key:hunter]}", "redis: {url:redis://u:hunter@h}", "redis: redis://u:hunter@h",
		"gossip: {listen: 'redis://:hunter@h:1'}", "log: {level: 'password: hunter'}", "{token:hunter}",
	} {
		if _, err := loadText(t, text); err == nil || strings.Contains(err.Error(), "hunter") || !strings.Contains(err.Error(), "settings.yaml") {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestThePasswordFileIsReadAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "password")
	write := func(password string) {
		if err := os.WriteFile(path, []byte(password), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("first\n")
	inFile, err := loadText(t, "redis: {password_file: '"+path+"'}")
	direct, directErr := loadText(t, "redis: {password: given, password_file: '"+path+"'}")
	if err != nil || directErr != nil {
		t.Fatal(err, directErr)
	}
	for content, want := range map[string]Secret{"second\n": "second", "": "first"} {
		write(content)
		if got := inFile.Redis.CurrentPassword(); got != want || direct.Redis.CurrentPassword() != "given" {
			t.Errorf("with %q in the file, the password is %q", content, string(got))
		}
	}
}

func TestAnAddressThatStandsForAllIsNotAdvertised(t *testing.T) {
	for _, address := range []string{"0.0.0.0", "::", "[::]:7946"} {
		if _, err := loadText(t, "gossip: {advertise: '"+address+"'}"); err == nil || !strings.Contains(err.Error(), "every address") {
			t.Errorf("%s: %v", address, err)
		}
	}
}
