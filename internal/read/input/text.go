package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
)

// withoutByteOrderMark returns r without its byte-order mark, and as UTF-8 if it was UTF-16.
func withoutByteOrderMark(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // a fault comes back at the next read
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return utf.UTF16(utf.LittleEndian, utf.UseBOM).NewDecoder().Reader(buffered)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		return utf.UTF16(utf.BigEndian, utf.UseBOM).NewDecoder().Reader(buffered)
	case bytes.HasPrefix(head, []byte("\ufeff")):
		buffered.Discard(len("\ufeff"))
	}
	return buffered
}

// text reads b as UTF-8, and any byte that is not that as Windows-1252.
func text(b []byte) string {
	if utf8.Valid(b) {
		return string(b)
	}
	var s strings.Builder
	for len(b) > 0 {
		r, size := utf8.DecodeRune(b)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(b[0])
		}
		s.WriteRune(r)
		b = b[size:]
	}
	return s.String()
}

// InUnknownEncoding reports whether b seems to be in neither UTF-8 nor Windows-1252.
// The languages of Windows-1252 do not put four accented letters in a row.
func InUnknownEncoding(b []byte) bool {
	run := 0
	for _, c := range b {
		run++
		if c < utf8.RuneSelf {
			run = 0
		} else if run == 4 {
			return !utf8.Valid(b)
		}
	}
	return false
}

// Decode returns the text of a file in UTF-8, UTF-16 or Windows-1252.
func Decode(file []byte) string {
	decoded, _ := io.ReadAll(withoutByteOrderMark(bytes.NewReader(file))) // reading from memory cannot fail
	return text(decoded)
}

// Printable replaces with a space each character that could move a terminal's
// cursor, break a line or turn the direction of writing.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point) || r == 0xfeff {
			return ' '
		}
		return r
	}, s)
}

// ReadAll reads a file that may hold up to limit bytes.
func ReadAll(name string, r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err != nil {
		return nil, Unreadable(name, err)
	}
	if int64(len(data)) > limit {
		return nil, TooLarge(name, limit)
	}
	return data, nil
}

// TooLarge is the Error for a file of more than limit bytes.
func TooLarge(name string, limit int64) error {
	return Errorf(name, 0, "is larger than the limit of %d MiB", limit>>20)
}

// Unreadable is the Error for a file that could not be opened or read.
func Unreadable(name string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	return &Error{File: name, Err: fmt.Errorf("cannot be read: %w", err)}
}

var (
	oddSpaces = strings.NewReplacer("-\t", "- ", "\t", "  ", "\u00a0", " ")
	codeFence = regexp.MustCompile("(?m)^(```|~~~)\\w*")
)

// TidyYAML undoes what editors and web pages do to YAML: it replaces tabs and other odd
// spaces with plain ones, and blanks a Markdown code fence. Every line keeps its number.
func TidyYAML(text string) string { return codeFence.ReplaceAllString(oddSpaces.Replace(text), "") }
