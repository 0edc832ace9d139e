package config

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/read/input"
)

// shortestLease leaves a round trip to Redis a third of its time.
const shortestLease = 500 * time.Millisecond

// check looks for settings that do not go together.
func (c *Config) check(command Command) error {
	var err error
	switch {
	case command == ForWorker && c.Redis.URL == "":
		err = errors.New("a worker needs Redis: give --redis URL")
	case c.Search.Islands == 0 && !c.hasWorkers(command):
		err = errors.New("--islands: only a coordinator with Redis may have 0")
	case command&nodeCommands == 0:
		// The remaining checks are for nodes only.
	case command == ForCoordinator && c.Redis.URL != "" && c.Desk.Data != "":
		err = errors.New("--data is for a coordinator with no Redis; with --redis, all is kept there")
	case c.Node.Lease < shortestLease:
		err = fmt.Errorf("node.lease must be at least %v", shortestLease)
	case (c.API.TLSCert == "") != (c.API.TLSKey == ""):
		err = errors.New("api.tls_cert and api.tls_key go together")
	case c.API.Token == "" && c.API.SpareToken != "":
		err = errors.New("api.spare_token needs api.token")
	case c.Gossip.Key == "" && c.Gossip.SpareKey != "":
		err = errors.New("gossip.spare_key needs gossip.key")
	case !c.Node.Insecure:
		err = c.checkExposure(command)
	}
	if err != nil {
		return &input.Error{Err: err}
	}
	return nil
}

// hasWorkers reports whether other processes may do the command's searching.
func (c *Config) hasWorkers(command Command) bool {
	return command == ForCoordinator && c.Redis.URL != "" || command&planCommands != 0 && c.API.URL != ""
}

// checkExposure refuses to listen beyond loopback without the secrets that guard the
// node: a token for a coordinator's API, and a key for gossip.
func (c *Config) checkExposure(command Command) error {
	listened := []string{c.API.Listen}
	var missing []string
	if command == ForCoordinator && c.API.Token == "" {
		missing = append(missing, "a token in ARCHIPEL_API_TOKEN")
	}
	if c.Redis.URL != "" {
		listened = append(listened, c.Gossip.Listen)
		if c.Gossip.Key == "" {
			missing = append(missing, "a gossip key in ARCHIPEL_GOSSIP_KEY")
		}
	}
	for _, address := range listened {
		if len(missing) > 0 && !isLoopback(address) {
			return fmt.Errorf("%s is open to other machines: set %s, or give --insecure", address, strings.Join(missing, " and "))
		}
	}
	return nil
}

func isLoopback(address string) bool {
	host, _, _ := net.SplitHostPort(address)
	ip, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && ip.IsLoopback()
}
