package pbf

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// The format's own limits, in bytes.
const maxBlobHeader, maxBlob = 64 << 10, 32 << 20

// mostInflation is how many times larger than a file its blocks may be, beyond one of the largest. Real ones are under 10 times.
const mostInflation = 50

// Visitor is given a file's entities, in the file's order. What it is given is valid only during the call.
type Visitor interface {
	Node(*Node) error
	Way(*Way) error
	Relation(*Relation) error
}

var (
	errCutShort = errors.New("is cut short; download it again")
	errDamaged  = errors.New("is damaged: a block of it cannot be decoded")
)

// file reads blobs.
type file struct {
	source         *bufio.Reader
	packed, block  bytes.Buffer
	read, inflated int64 // bytes so far
}

// Read visits each entity of a file. An error of its own is a clause that follows the file's name.
func Read(ctx context.Context, r io.Reader, v Visitor) error {
	f := &file{source: bufio.NewReader(r)}
	if err := f.checkFormat(); err != nil {
		return err
	}
	blocks := &blockReader{visitor: v}
	for ctx.Err() == nil {
		kind, block, err := f.nextBlock()
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
		case kind == headerBlob:
			err = checkFeatures(block)
		case kind == dataBlob:
			err = blocks.read(block)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// checkFormat names what a file is, if it does not start as one of ours does.
func (f *file) checkFormat() error {
	const sizeAndTag = 6 // bytes before the first blob's kind
	head, err := f.source.Peek(sizeAndTag + len(headerBlob))
	if err != nil && err != io.EOF {
		return fmt.Errorf("cannot be read: %w", err)
	}
	if bytes.HasSuffix(head, []byte(headerBlob)) {
		return nil
	}
	what := "is in another format"
	for start, format := range map[string]string{
		"<": "is XML or HTML", "{": "is JSON", "PK": "is a zip file", "\x1f\x8b": "is compressed with gzip", "BZh": "is compressed with bzip2",
		"\xff\xe0": "is in the o5m format", "version http": "is a Git LFS pointer",
	} {
		if bytes.HasPrefix(bytes.TrimLeft(head, " \t\r\n\ufeff"), []byte(start)) {
			what = format
		}
	}
	switch {
	case len(head) == 0:
		what = "is empty"
	case err != nil && head[0] == 0:
		return errCutShort
	}
	return fmt.Errorf("%s; an OpenStreetMap extract in the .osm.pbf format is needed, as `osmium cat` writes", what)
}

// nextBlock returns io.EOF only between two blobs.
func (f *file) nextBlock() (kind string, block []byte, err error) {
	if _, err := f.source.Peek(1); err == io.EOF {
		return "", nil, err
	}
	size, err := f.take(4, 4)
	if err != nil {
		return "", nil, err
	}
	header, err := f.take(uint64(binary.BigEndian.Uint32(size)), maxBlobHeader)
	if err != nil {
		return "", nil, err
	}
	var blobSize uint64
	err = eachField(header, func(f field) error {
		switch f.number {
		case blobHeaderKind:
			kind = string(f.bytes)
		case blobHeaderSize:
			blobSize = f.value
		}
		return nil
	})
	if err != nil {
		return "", nil, err
	}
	blob, err := f.take(blobSize, maxBlob)
	if err == nil {
		block, err = f.unpack(blob)
	}
	return kind, block, err
}

// take reads some bytes, which are valid until the next call.
func (f *file) take(size, limit uint64) ([]byte, error) {
	if size > limit {
		return nil, errDamaged
	}
	f.packed.Reset()
	f.read += int64(size)
	switch _, err := io.CopyN(&f.packed, f.source, int64(size)); {
	case err == io.EOF:
		return nil, errCutShort
	case err != nil:
		return nil, fmt.Errorf("cannot be read: %w", err)
	}
	return f.packed.Bytes(), nil
}

func (f *file) unpack(blob []byte) (block []byte, err error) {
	others := map[protowire.Number]string{blobLZMA: "LZMA", blobBzip2: "bzip2", blobLZ4: "LZ4", blobZstd: "Zstandard"}
	err = eachField(blob, func(part field) error {
		switch {
		case part.number == blobRaw:
			block = part.bytes
		case part.number == blobZlib:
			block, err = f.inflate(part.bytes)
			return err
		case others[part.number] != "":
			return fmt.Errorf("is compressed with %s, and only zlib is read; rewrite it with `osmium cat`", others[part.number])
		}
		return nil
	})
	return block, err
}

func (f *file) inflate(compressed []byte) ([]byte, error) {
	r, err := zlib.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil, errDamaged
	}
	f.block.Reset()
	n, err := f.block.ReadFrom(io.LimitReader(r, maxBlob+1))
	f.inflated += n
	if err != nil || n > maxBlob {
		return nil, errDamaged
	}
	if f.inflated > maxBlob+mostInflation*f.read {
		return nil, fmt.Errorf("unpacks to more than the limit of %d times its size", mostInflation)
	}
	return f.block.Bytes(), nil
}

func checkFeatures(header []byte) error {
	return eachField(header, func(f field) error {
		if f.number == headerRequiredFeatures && !slices.Contains(features, string(f.bytes)) {
			return fmt.Errorf("needs the feature %.60q, which is not read; a plain extract of the present map is needed", f.bytes)
		}
		return nil
	})
}

// field is one field of a message: a number, or else some bytes.
type field struct {
	number protowire.Number
	value  uint64
	bytes  []byte
}

func eachField(message []byte, visit func(field) error) error {
	for len(message) > 0 {
		number, kind, size := protowire.ConsumeTag(message)
		if size < 0 {
			return errDamaged
		}
		f, rest := field{number: number}, message[size:]
		switch kind {
		case protowire.VarintType:
			f.value, size = protowire.ConsumeVarint(rest)
		case protowire.BytesType:
			f.bytes, size = protowire.ConsumeBytes(rest)
		default:
			size = protowire.ConsumeFieldValue(number, kind, rest)
		}
		if size < 0 {
			return errDamaged
		}
		if err := visit(f); err != nil {
			return err
		}
		message = rest[size:]
	}
	return nil
}
