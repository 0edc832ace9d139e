package config

import (
	"slices"
	"time"
)

// Node identifies one coordinator or worker.
type Node struct {
	Name     string // empty for the host's name
	Cluster  string
	Insecure bool
	Memory   int64         // in bytes; 0 for the container's limit or the machine's memory
	Lease    time.Duration // for which a coordinator leads without being heard from
}

func (n *Node) settings() []setting {
	return []setting{
		name(&n.Name, "node.name", "", "name of this node, to which each start adds a random suffix").defaultShownAs("the host's name").flag("name", nodeCommands),
		name(&n.Cluster, "node.cluster", "archipel", "name of the cluster; clusters that share a Redis or a network need different ones"),
		duration(&n.Lease, "node.lease", 3*time.Second, "time after which a standby takes over from a coordinator that has gone silent; at least 500ms"),
		size(&n.Memory, "node.memory", "memory that this node may use, such as 2GiB; it runs only the jobs and islands that fit").
			zeroIs("auto").defaultShownAs("the container's limit, or else the machine's memory").flag("memory", nodeCommands),
		boolean(&n.Insecure, "node.insecure", "allow addresses beyond loopback without a token and a gossip key").flag("insecure", nodeCommands),
	}
}

// API is how HTTP is served, and how a client reaches it.
type API struct {
	URL               string // of the coordinator that a client uses; empty to search here
	CAFile            string
	Listen            string
	Token, SpareToken Secret
	TLSCert, TLSKey   string // files; both or neither
	MaxUploadMiB      int
	ReadTimeout       time.Duration
}

func (a *API) settings() []setting {
	return slices.Concat(
		[]setting{
			text(&a.URL, "api.url", "", "run on the cluster of the coordinator at this URL; with several, separated by commas, of whichever answers").placeholder("URL").flag("coordinator", planCommands),
			text(&a.CAFile, "api.ca_file", "", "certificates by which a client trusts the coordinator, beside the system's").placeholder("FILE"),
			address(&a.Listen, keyListen, "127.0.0.1:8080", "address of the HTTP server").defaultShownAs("127.0.0.1:8080; a free port on a worker").flag("listen", nodeCommands|ForDemo),
			text(&a.TLSCert, "api.tls_cert", "", "certificate with which the coordinator serves HTTPS").placeholder("FILE").flag("tls-cert", ForCoordinator),
			text(&a.TLSKey, "api.tls_key", "", "private key of that certificate").placeholder("FILE").flag("tls-key", ForCoordinator),
			integer(&a.MaxUploadMiB, "api.max_upload_mib", 256, 1, 4096, "largest file that may be uploaded, in MiB"),
			duration(&a.ReadTimeout, "api.read_timeout", 2*time.Minute, "longest time in which a request must arrive"),
		},
		secret(&a.Token, "api.token", "bearer token that all of /v1 needs, and that a client sends"),
		secret(&a.SpareToken, "api.spare_token", "second token that the coordinator accepts, during a rotation"),
	)
}

// Redis is where the cluster keeps its work.
type Redis struct {
	URL      Secret // it may hold a password; empty on a coordinator that runs alone
	Password Secret
	CAFile   string

	passwordFile string // empty unless Password came from it
}

func (r *Redis) settings() []setting {
	url := secret(&r.URL, "redis.url", "redis:// or rediss:// URL of the server, or of a Sentinel with ?master_name=")
	url[0] = url[0].placeholder("URL").flag("redis", nodeCommands)
	password := secret(&r.Password, "redis.password", "password of the server, in place of one in the URL")
	password[1] = secretFile(&r.Password, &r.passwordFile, "redis.password")
	password[1].help += "; it is read again for each new connection"
	return slices.Concat(
		url, password,
		[]setting{text(&r.CAFile, "redis.ca_file", "", "certificates by which Redis is trusted, beside the system's").placeholder("FILE")},
	)
}

// Gossip is how nodes learn who is alive.
type Gossip struct {
	Listen        string
	Advertise     string // IP or IP:PORT; empty to derive it from Listen
	Join          []string
	Key, SpareKey Secret
}

func (g *Gossip) settings() []setting {
	return slices.Concat(
		[]setting{
			address(&g.Listen, "gossip.listen", "127.0.0.1:0", "address for gossip, on TCP and UDP; port 0 takes a free one").flag("gossip", nodeCommands),
			advertised(&g.Advertise, "gossip.advertise", "address at which the others reach this node").defaultShownAs("the address listened on, or a private one of the host").flag("advertise", nodeCommands),
			addresses(&g.Join, "gossip.join", "gossip addresses of other nodes; a name stands for all of its addresses").defaultShownAs("the coordinator, found through Redis").flag("join", nodeCommands),
		},
		secret(&g.Key, "gossip.key", "text from which the key that encrypts gossip is derived"),
		secret(&g.SpareKey, "gossip.spare_key", "second key that is accepted, during a rotation"),
	)
}

// Jobs limits how many jobs a coordinator runs at once, and how much of them it keeps.
type Jobs struct {
	MaxLive       int
	MaxTimeLimit  time.Duration
	Keep          time.Duration
	MaxKept       int
	MaxKeptMiB    int
	MaxUploadsMiB int
}

func (j *Jobs) settings() []setting {
	return []setting{
		integer(&j.MaxLive, "jobs.max_live", 8, 1, 1024, "most jobs at once; one more is answered with 429").flag("max-jobs", ForCoordinator),
		duration(&j.MaxTimeLimit, "jobs.max_time_limit", time.Hour, "longest time limit that a job may ask for"),
		duration(&j.Keep, "jobs.keep", 24*time.Hour, "how long a finished job, or an unused upload, is kept"),
		integer(&j.MaxKept, "jobs.max_kept", 200, 1, 100_000, "most finished jobs kept; the oldest go first"),
		integer(&j.MaxKeptMiB, "jobs.max_kept_mib", 512, 1, 1<<20, "room for finished jobs, in MiB, in the coordinator and again in Redis"),
		integer(&j.MaxUploadsMiB, "jobs.max_uploads_mib", 1024, 1, 1<<20, "room for uploaded files, in MiB; the longest unused go first"),
	}
}

// Log is what a coordinator or a worker writes to standard error.
type Log struct{ Level, Format string }

func (l *Log) settings() []setting {
	return []setting{
		choice(&l.Level, "log.level", "least level that is logged", "info", "debug", "warn", "error").flag("log-level", nodeCommands),
		choice(&l.Format, "log.format", "form of the log", "text", "json").flag("log-format", nodeCommands),
	}
}
