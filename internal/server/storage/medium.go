// Package storage keeps the users' own data, such as networks and incidents, across
// restarts. A [Mirror] holds it in memory, and copies it to Redis or to a [Folder].
package storage

import "context"

// Medium is where records outlive the process. A key is a relative path, with slashes.
type Medium interface {
	// Digests returns, by key, the digest with which each record was written. A medium
	// that never goes back to an older write may leave the digests empty.
	Digests(context.Context) (map[string]string, error)
	Read(ctx context.Context, key string) ([]byte, error)
	Write(ctx context.Context, key, digest string, content []byte) error
	// Remove does not fail if there is no such record.
	Remove(ctx context.Context, key string) error
}
