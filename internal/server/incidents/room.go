package incidents

import (
	"context"
	"runtime"

	"github.com/archipel/archipel/internal/cluster/memory"
	"github.com/archipel/archipel/internal/model/footprint"
)

// claimer gets some of the coordinator's memory, at once or by waiting for it.
type claimer func(ctx context.Context, bytes int64) (*memory.Claim, error)

// claimAtOnce is the claimer for work that a dispatcher is waiting for.
func (d *Desk) claimAtOnce(_ context.Context, bytes int64) (*memory.Claim, error) {
	return d.jobs.Claim(bytes)
}

// fitBasis resizes a claim for a basis, and reports whether there is room for the street too.
func fitBasis(claim *memory.Claim, size footprint.Size, wantsStreet bool) (hasStreet bool) {
	if wantsStreet && claim.Resize(size.Scoring()+size.Playing(runtime.GOMAXPROCS(0))) {
		return true
	}
	claim.Resize(size.Scoring()) // if it cannot grow, it was only a little short
	return false
}

// replaceBasis gives the memory of the last basis back. The new one, which may be nil,
// is dropped if other work needs its room. The caller holds in.scoring.
func (in *Incident) replaceBasis(b *basis) {
	if in.basis != nil {
		in.basis.claim.Release()
	}
	in.basis = b
	if b != nil {
		b.claim.Cache(func() { in.dropBasisIf(func() bool { return in.basis == b }) })
	}
}

// dropBasisIf drops the basis if it is not in use, and something holds.
func (in *Incident) dropBasisIf(holds func() bool) {
	if !in.scoring.TryLock() {
		return
	}
	defer in.scoring.Unlock()
	if holds() {
		in.replaceBasis(nil)
	}
}
