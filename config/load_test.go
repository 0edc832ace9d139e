package config

import (
	"bytes"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/archipel/archipel/internal/read/input"
)

// load runs Load in an empty folder, with content as s.yaml. Words such as
// A=b are variables, and the others arguments.
func load(t *testing.T, command Command, content, words string) (Config, error) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"s.yaml": content, "token": "from-file\n"} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	args := []string{"--config", "s.yaml"}
	for word := range strings.FieldsSeq(words) {
		if name, value, ok := strings.Cut(word, "="); ok {
			t.Setenv(name, value)
		} else {
			args = append(args, word)
		}
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	AddFlags(flags, command)
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	return Load(flags, command)
}

func TestFlagThenEnvironmentThenFileThenDefault(t *testing.T) {
	c, err := load(t, ForSolve, "search: {time_limit: 3s, generations: 3, seed: 0123}",
		"ARCHIPEL_SEARCH_TIME_LIMIT=2s ARCHIPEL_SEARCH_GENERATIONS=2 --time-limit 1s --quiet")
	want := Default().Search
	want.TimeLimit, want.Generations, want.Seed = time.Second, 2, 123
	if err != nil || c.Search != want || !c.Quiet {
		t.Errorf("got %+v, %v; want %+v", c.Search, err, want)
	}
}

func TestDefaultsByCommand(t *testing.T) {
	cpus := runtime.GOMAXPROCS(0)
	for _, test := range []struct {
		command Command
		words   string
		islands int
	}{
		{ForSolve, "", cpus},
		{ForWorker, "--redis redis://r", cpus},
		{ForCoordinator, "", cpus},
		{ForCoordinator, "--redis redis://r", 1},
		{ForCoordinator, "--redis redis://r --islands 0", 0},
	} {
		if c, err := load(t, test.command, "", test.words); err != nil || c.Search.Islands != test.islands {
			t.Errorf("%+v: got %d islands, %v", test, c.Search.Islands, err)
		}
	}
}

func TestTheLimitOnOrdersReachesAJob(t *testing.T) {
	for _, test := range []struct {
		content, words string
		want           int
	}{
		{"", "", 0},
		{"search: {max_orders: 1}", "", 1},
		{"search: {max_orders: unlimited}", "", UnlimitedOrders},
		{"search: {max_orders: Unlimited}", "", UnlimitedOrders},
		{"search: {max_orders: unlimited}", "ARCHIPEL_SEARCH_MAX_ORDERS=1000", 1000},
		{"search: {max_orders: 5}", "--max-orders unlimited", UnlimitedOrders},
		{"search: {max_orders: 5}", "--max-orders scenario", 0},
	} {
		t.Run(test.content+test.words, func(t *testing.T) {
			client, err := load(t, ForSolve, test.content, test.words)
			if err != nil {
				t.Fatal(err)
			}
			job, err := Default().WithJobValues(client.JobValues())
			if err != nil || client.Search.MaxOrders != test.want || job.Search.MaxOrders != test.want {
				t.Errorf("got %d, and in the job %d, %v; want %d", client.Search.MaxOrders, job.Search.MaxOrders, err, test.want)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, test := range []struct {
		command              Command
		content, words, want string
	}{
		{ForSolve, "search:\n  time_limit: 30", "", "s.yaml:2: search.time_limit: 30 has no unit; write 30s"},
		{ForSolve, "search:\n  islnds: 2", "", `s.yaml:2: unknown setting "search.islnds"; search has time_limit,`},
		{ForSolve, "serch: {}", "", `s.yaml:1: unknown setting "serch"`},
		{ForSolve, "search: 3", "", "s.yaml:1: expected keys such as time_limit"},
		{ForSolve, "out: a\nout: b", "", "s.yaml:2: out is already set on line 1"},
		{ForSolve, "out: a\n\tb: [", "", "s.yaml:2: "},
		{ForSolve, "search: {p_mut: NaN}", "", "not a number from 0 to 1"},
		{ForSolve, "", "--config gone.yaml", "gone.yaml: "},
		{ForSolve, "", "--time-limit -1s", "--time-limit: -1s is less than 1ms"},
		{ForSolve, "", "--max-orders 0", `--max-orders: "0" is neither a whole number from 1 to 1000 nor unlimited`},
		{ForSolve, "", "--max-orders -1", `"-1" is neither`},
		{ForSolve, "", "ARCHIPEL_SEARCH_MAX_ORDERS=1001", `ARCHIPEL_SEARCH_MAX_ORDERS: "1001" is neither`},
		{ForSolve, "search: {max_orders: many}", "", `s.yaml:1: search.max_orders: "many" is neither`},
		{ForSolve, "", "--islands 0", "only a coordinator"},
		{ForSolve, "", "ARCHIPEL_SEARCH_MODE=fast", `ARCHIPEL_SEARCH_MODE: "fast" is not one of memetic, paper`},
		{ForWorker, "", "", "needs Redis"},
		{ForWorker, "", "--redis redis://r --join nowhere", "not HOST:PORT"},
		{ForWorker, "", "--redis redis://r --gossip 0.0.0.0:7946", "ARCHIPEL_GOSSIP_KEY"},
		{ForCoordinator, "", "--listen :8080", "ARCHIPEL_API_TOKEN"},
		{ForCoordinator, "", "--listen :8080 --redis redis://r ARCHIPEL_API_TOKEN=t", "ARCHIPEL_GOSSIP_KEY"},
		{ForCoordinator, "", "--tls-cert c.pem", "go together"},
	} {
		t.Run(test.want, func(t *testing.T) {
			_, err := load(t, test.command, test.content, test.words)
			if !input.IsBad(err) || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestOpenAddressNeedsSecretsOrConsent(t *testing.T) {
	for _, words := range []string{"--insecure", "ARCHIPEL_API_TOKEN=t ARCHIPEL_GOSSIP_KEY=k"} {
		c, err := load(t, ForCoordinator, "", "--listen :8080 --redis redis://r --join a:1,b:2 --join c:3 "+words)
		if err != nil || !slices.Equal(c.Gossip.Join, []string{"a:1", "b:2", "c:3"}) {
			t.Errorf("%s: got %v, %v", words, c.Gossip.Join, err)
		}
	}
}

func TestSecretsComeFromFilesAndAreNeverShown(t *testing.T) {
	c, err := load(t, ForCoordinator, "api: {token_file: token}", "--redis redis://:from-flag@r")
	if err != nil || c.API.Token != "from-file" {
		t.Fatalf("got %q, %v", string(c.API.Token), err)
	}
	var shown bytes.Buffer
	fmt.Fprintf(&shown, "%v %+v %#v", c, c, c)
	slog.New(slog.NewJSONHandler(&shown, nil)).Info("", "all", c, "token", c.API.Token)
	if strings.Contains(shown.String(), "from-") {
		t.Errorf("a secret is in %s", &shown)
	}
}

func TestJobValuesCarryOnlyWhatWasGiven(t *testing.T) {
	client, err := load(t, ForSolve, "search: {p_mut: 0.25, p_cross: auto}", "--seed 7 --islands 5 --topology full")
	if err != nil {
		t.Fatal(err)
	}
	server := Default()
	server.Search.Mode, server.Search.PCross = Paper, 0.5
	want := server.Search
	want.Seed, want.PMut, want.PCross = 7, 0.25, Auto
	got, err := server.WithJobValues(client.JobValues())
	if err != nil || got.Search != want || got.Migration.Topology != "full" {
		t.Errorf("got %+v, %v; want %+v", got.Search, err, want)
	}
	if _, err := server.WithJobValues(map[string]string{"api.token_file": "token"}); !input.IsBad(err) {
		t.Errorf("a job set a setting of the server: %v", err)
	}
}

func TestSettingsAreReadAsPeopleTypeThem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "settings.yaml")
	if err := os.WriteFile(path, []byte("\ufeff```yaml\r\nsearch:\r\n\tmode: PAPER\r\n\tp_cross: Auto\r\n```\r\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	flags := pflag.NewFlagSet("solve", pflag.ContinueOnError)
	AddFlags(flags, ForSolve)
	if err := flags.Parse([]string{"--config", path, "--topology", "Full"}); err != nil {
		t.Fatal(err)
	}
	if c, err := Load(flags, ForSolve); err != nil || c.Search.Mode != "paper" || c.Migration.Topology != "full" {
		t.Errorf("got %+v and %+v, %v", c.Search, c.Migration, err)
	}
}
