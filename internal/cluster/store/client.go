package store

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net/url"
	"sync"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/maintnotifications"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/read/input"
)

// Values for go-redis's options.
const (
	noRetries = -1 // callers retry by themselves, with their newest data
	noTimeout = -1 // each exchange has a deadline of its own

	// Connections are made as needed, and each live job holds one in a blocking read.
	mostConnections = 2048
)

// errBadURL quotes nothing, since any part of a malformed URL may be its password.
var errBadURL = errors.New("--redis: expected redis://[USER:PASSWORD@]HOST:PORT[/DB], or rediss:// for TLS; " +
	"for Sentinel, add ?master_name=NAME and &addr=HOST:PORT for each further Sentinel")

// disableRedisLog keeps go-redis from logging every failed dial, in a format of its own.
var disableRedisLog = sync.OnceFunc(func() { redis.SetLogger(discardLogger{}) })

type discardLogger struct{}

func (discardLogger) Printf(context.Context, string, ...any) {}

func newClient(c config.Redis) (*redis.Client, error) {
	disableRedisLog()
	if u, err := url.Parse(string(c.URL)); err == nil && u.Query().Has("master_name") {
		return newSentinelClient(c)
	}
	o, err := redis.ParseURL(string(c.URL))
	if err != nil {
		return nil, &input.Error{Err: errBadURL}
	}
	if err := trustCAFile(o.TLSConfig, c.CAFile); err != nil {
		return nil, err
	}
	o.CredentialsProvider = credentials(c, o.Username, o.Password)
	o.ContextTimeoutEnabled, o.ReadTimeout, o.WriteTimeout = true, noTimeout, noTimeout
	o.MaxRetries, o.DialerRetries, o.PoolSize = noRetries, 1, mostConnections
	o.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	return redis.NewClient(o), nil
}

func newSentinelClient(c config.Redis) (*redis.Client, error) {
	o, err := redis.ParseFailoverURL(string(c.URL))
	if err != nil || o.MasterName == "" || o.RouteByLatency || o.RouteRandomly {
		return nil, &input.Error{Err: errBadURL}
	}
	if err := trustCAFile(o.TLSConfig, c.CAFile); err != nil {
		return nil, err
	}
	if o.TLSConfig != nil {
		o.TLSConfig.ServerName = "" // each server is checked against its own address
	}
	o.CredentialsProvider = credentials(c, o.Username, o.Password)
	o.ContextTimeoutEnabled, o.ReadTimeout, o.WriteTimeout = true, largeTimeout, largeTimeout // these also limit its requests to the Sentinels
	o.MaxRetries, o.DialerRetries, o.PoolSize = noRetries, 1, mostConnections
	return redis.NewFailoverClient(o), nil
}

// credentials gives each new connection the password of the moment, or else that of the URL.
func credentials(c config.Redis, user, inURL string) func() (user, password string) {
	return func() (string, string) { return user, cmp.Or(string(c.CurrentPassword()), inURL) }
}

// trustCAFile makes t, which is nil without TLS, trust the certificates in caFile.
func trustCAFile(t *tls.Config, caFile string) (err error) {
	if t != nil {
		t.RootCAs, err = input.Authorities(caFile)
	} else if caFile != "" {
		err = input.Errorf("", 0, "redis.ca_file needs a rediss:// URL")
	}
	return err
}
