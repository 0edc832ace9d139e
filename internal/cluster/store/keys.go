package store

// keys is the prefix of a cluster's keys. Its braces give them one hash tag.
type keys string

func keysOf(cluster string) keys { return keys("archipel:{" + cluster + "}:") }

// coordinator is a string: the name and gossip address of the coordinator.
func (k keys) coordinator() string { return string(k) + "seed" }

// lease is a string, the holder of the lease, that expires unless it is renewed. term is a
// hash that outlasts it, with the number of the last lease and the address of its holder.
func (k keys) lease() string { return string(k) + "lease" }
func (k keys) term() string  { return string(k) + "lease:term" }

// probe is written only to learn whether Redis takes writes.
func (k keys) probe() string { return string(k) + "probe" }

// absent never exists.
func (k keys) absent() string { return string(k) + "absent" }

// live is the set of the ids of the jobs on offer.
func (k keys) live() string { return string(k) + "live" }

// offersChanged is a stream that gets an entry whenever the live set changes.
func (k keys) offersChanged() string { return string(k) + "news" }

// index is a hash from the id of each saved job to whether it has a result.
func (k keys) index() string { return string(k) + "jobs" }

// records is a hash of the users' own data, and digests one of what each was written as. Neither expires.
func (k keys) records() string { return string(k) + "records" }
func (k keys) digests() string { return string(k) + "records:digests" }

// job is a hash with the fields below.
func (k keys) job(id string) string { return string(k) + "job:" + id }

const (
	fieldRecord  = "record"
	fieldProblem = "problem"
	fieldBest    = "best"
	fieldResult  = "result"
	fieldFile    = "file:" // followed by the file's name
)

// offer is a string, an Offer, that expires when the search must end.
func (k keys) offer(id string) string { return k.job(id) + ":offer" }

// stopped exists once the search has ended. A job that is merely not on offer
// may be one that Redis has lost, and that workers should go on with.
func (k keys) stopped(id string) string { return k.job(id) + ":stopped" }

// islands counts the islands that workers have started.
func (k keys) islands(id string) string { return k.job(id) + ":islands" }

// seats is a hash from the name of each worker to its Seat.
func (k keys) seats(id string) string { return k.job(id) + ":seats" }

// reports is a stream of frames from the workers to the coordinator.
func (k keys) reports(id string) string { return k.job(id) + ":reports" }

// inbox is a stream of frames of migrants for one node.
func (k keys) inbox(id, node string) string { return k.job(id) + ":inbox:" + node }

// fieldFrame is the one field of a stream's entries.
const fieldFrame = "f"
