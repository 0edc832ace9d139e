//go:build unix

package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/testenv/clustertest"
	"github.com/archipel/archipel/migration"
)

// writes has each of the ways in which a coordinator changes jobs and records.
func writes(ctx context.Context, s *Store) map[string]func() error {
	return map[string]func() error{
		"Save":     func() error { return s.Save(ctx, finished, 0, time.Hour) },
		"SaveBest": func() error { return s.SaveBest(ctx, "j", []byte("other"), time.Hour) },
		"Offer":    func() error { return s.Offer(ctx, "k", Offer{}, time.Hour) },
		"Write":    func() error { return s.Records().Write(ctx, "a", "", []byte("other")) },
		"Withdraw": func() error { return s.Withdraw(ctx, "j", 0) },
		"Delete":   func() error { return s.Delete(ctx, "j") },
		"Remove":   func() error { return s.Records().Remove(ctx, "a") },
		"Renew":    func() error { return s.RenewLease(ctx, time.Minute, time.Hour) },
	}
}

func TestOnlyTheHolderOfTheLeaseWrites(t *testing.T) {
	s, _ := start(t)
	ctx, first, second := t.Context(), Lease{"a/1", 1, "here"}, Lease{"b/1", 2, "there"}
	must(t, s.TakeLease(ctx, time.Minute, Lease{}, first, time.Hour))
	must(t, s.FencedBy(first.Holder).Records().Write(ctx, "a", "", []byte("first")))
	if err := s.TakeLease(ctx, time.Minute, Lease{}, second, time.Hour); !errors.Is(err, ErrFenced) {
		t.Errorf("taking a lease that has been taken since it was read: %v", err)
	}
	must(t, s.TakeLease(ctx, time.Minute, first, second, time.Hour))

	deposed := s.FencedBy(first.Holder)
	tries := writes(ctx, deposed)
	tries["Release"] = func() error { return deposed.ReleaseLease(ctx) }
	tries["Saved"] = func() error { _, err := deposed.Saved(ctx, time.Hour); return err }
	tries["Digests"] = func() error { _, err := deposed.Records().Digests(ctx); return err }
	for name, try := range tries {
		if err := try(); !errors.Is(err, ErrFenced) || s.Err() != nil {
			t.Errorf("%s: %v, and the store says %v", name, err, s.Err())
		}
	}
	job, err := s.Load(ctx, "j")
	must(t, err)
	record, err := s.Records().Read(ctx, "a")
	must(t, err)
	if state, _ := s.SearchState(ctx, "j"); job.Finished || job.Best != nil || string(record) != "first" || state.Left == 0 {
		t.Errorf("the job is %+v and %+v, and the record is %q", job, state, record)
	}
	must(t, s.FencedBy(second.Holder).ReleaseLease(ctx))
	if got, _ := s.Lease(ctx, time.Minute); got != (Lease{"", 2, "there"}) {
		t.Errorf("the released lease is %+v", got)
	}
}

func TestAFullRedisSaysSoAndStillMakesRoom(t *testing.T) {
	s, r := start(t)
	var log bytes.Buffer
	s.log = slog.New(slog.NewTextHandler(&log, nil))
	r.LimitMemory(1)
	must(t, s.TakeLease(t.Context(), time.Minute, Lease{}, Lease{Holder: "a/1", Term: 1}, time.Hour))
	tries := writes(t.Context(), s.FencedBy("a/1"))
	tries["Post"] = func() error {
		return s.Mailbox("j", "a", nil).Post(t.Context(), []string{"b"}, []migration.Migrant{{}})
	}
	tries["Join"] = func() error { _, err := s.Join(t.Context(), "j", 1); return err }
	for _, name := range []string{"Save", "Renew", "SaveBest", "Offer", "Write", "Post", "Join", "Withdraw", "Remove", "Delete"} {
		addsData := !slices.Contains([]string{"Renew", "Withdraw", "Remove", "Delete"}, name)
		if err := tries[name](); errors.Is(err, ErrFull) != addsData || !addsData && err != nil || s.Err() != nil {
			t.Errorf("%s: %v, and the store says %v", name, err, s.Err())
		}
	}
	if _, err := s.Load(t.Context(), "j"); !errors.Is(err, ErrGone) || !s.IsFull() {
		t.Errorf("loading the deleted job: %v; full: %v", err, s.IsFull())
	}
	if text := log.String(); strings.Count(text, "\n") != 1 || !strings.Contains(text, "maxmemory") {
		t.Errorf("the log is %s", text)
	}
}

func TestTheNewPrimaryIsFoundBehindOneAddress(t *testing.T) {
	for name, use := range map[string]func(*Store) error{
		"a coordinator":  func(s *Store) error { return s.Save(t.Context(), running, 0, time.Hour) },
		"a standby":      func(s *Store) error { _, err := s.Lease(t.Context(), time.Minute); return err },
		"an idle worker": func(s *Store) error { _, err := s.WatchOffers().Next(t.Context(), 0); return err },
	} {
		old, successor := clustertest.StartRedis(t), clustertest.StartRedis(t)
		must(t, open(t, config.Redis{URL: config.Secret(successor.URL())}).Announce(t.Context(), "successor", "a"))
		address := clustertest.StartProxy(t, old.Address())
		s := open(t, config.Redis{URL: config.Secret("redis://" + address.Address)})
		must(t, use(s))
		old.Demote()
		address.PointAt(successor.Address())
		if err := use(s); !errors.Is(err, errReplica) || !errors.Is(s.Err(), errReplica) {
			t.Errorf("%s on the demoted server: %v", name, err)
		}
		must(t, use(s))
		if found, _, _ := s.Announced(t.Context()); found != "successor" {
			t.Errorf("%s stays on the demoted server", name)
		}
	}
}

func TestAChangedPasswordFileIsPickedUp(t *testing.T) {
	r, path := clustertest.StartRedis(t), filepath.Join(t.TempDir(), "password")
	setPassword := func(password string) {
		must(t, r.Client.ConfigSet(t.Context(), "requirepass", password).Err()) // its own connection stays logged in
		must(t, r.Client.ClientKillByFilter(t.Context(), "TYPE", "normal").Err())
	}
	setPassword("first")
	must(t, os.WriteFile(path, []byte("first\n"), 0o600))
	t.Setenv("ARCHIPEL_REDIS_URL", r.URL())
	t.Setenv("ARCHIPEL_REDIS_PASSWORD_FILE", path)
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	config.AddFlags(flags, config.ForWorker)
	c, err := config.Load(flags, config.ForWorker)
	must(t, err)
	s := open(t, c.Redis)
	must(t, s.CheckRoom(t.Context()))

	setPassword("second")
	clustertest.Eventually(t, "the old password is refused", func() bool { return strings.Contains(fmt.Sprint(s.CheckRoom(t.Context())), "WRONGPASS") })
	must(t, os.WriteFile(path, []byte("second\n"), 0o600))
	must(t, s.CheckRoom(t.Context()))
}
