package input

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
)

// MaxLine is the most bytes in a row of a table.
const MaxLine = 64 << 10

// linesPerContextCheck is how often a table looks whether its context has ended.
const linesPerContextCheck = 4096

// The first bytes of a zip archive, such as an .xlsx file, and of an .xls file.
const zipMagic, xlsMagic = "PK\x03\x04", "\xd0\xcf\x11\xe0"

// titleLines is how many lines may stand above a header.
const titleLines = 20

// Format says what a table must have, and how large it may be.
type Format struct {
	Required []string // columns, in lower case
	MaxRows  int      // empty ones included
	MaxBytes int64
	// MayBeBlank lets a file with no text at all pass for a table with no rows.
	MayBeBlank bool
}

// Table reads delimited text row by row, in constant memory. It finds the
// encoding, the line ends, the delimiter and the header by itself.
//
// It does not use encoding/csv, which makes a string of every row and puts no
// bound on its length.
type Table struct {
	Name      string
	Line      int // on which the current row starts
	Delimiter byte

	ctx     context.Context
	format  Format
	source  *bufio.Reader
	lineEnd byte
	lines   int // read so far
	size    int64
	header  []string
	fields  [][]byte // of the current row; they point into source or quoted
	quoted  []byte
	err     error
}

// Column is the position of a column in a table, or negative if it has none.
type Column int

// NewTable reads up to the header.
func NewTable(ctx context.Context, name string, r io.Reader, format Format) (*Table, error) {
	t := &Table{Name: name, ctx: ctx, format: format, source: bufio.NewReaderSize(withoutByteOrderMark(r), MaxLine), lineEnd: '\n'}
	head, err := t.source.Peek(MaxLine)
	switch {
	case err != nil && err != io.EOF:
		return nil, Unreadable(name, err)
	case bytes.HasPrefix(head, []byte(zipMagic)), bytes.HasPrefix(head, []byte(xlsMagic)):
		return nil, Errorf(name, 0, "is a workbook or an archive, not text; save it as CSV")
	}
	if end := bytes.IndexAny(head, "\r\n"); end >= 0 && !bytes.HasPrefix(bytes.TrimLeft(head[end:], "\r"), []byte("\n")) {
		t.lineEnd = '\r'
	}
	return t, t.findHeader()
}

// findHeader tries each delimiter on each of the first lines, until one gives every required column.
func (t *Table) findHeader() error {
	var fewest []string // the columns missing from the likeliest header
	for at := 0; ; {    // the line of that header
		line, ok := t.nextLine()
		if !ok || fewest != nil && t.lines > at+titleLines {
			if t.err != nil || fewest == nil && t.format.MayBeBlank {
				return t.err
			}
			if fewest == nil {
				return Errorf(t.Name, 0, "is empty; it needs the header %s", strings.Join(t.format.Required, ","))
			}
			return Errorf(t.Name, at, "the header lacks %s", List(fewest, "and"))
		}
		if len(trim(line)) == 0 {
			continue
		}
		for _, t.Delimiter = range []byte(",;\t|") {
			missing := t.tryHeader(line)
			if len(missing) == 0 {
				return nil
			}
			if fewest == nil || len(missing) < len(fewest) {
				fewest, at = missing, t.lines
			}
		}
	}
}

func (t *Table) tryHeader(line []byte) (missing []string) {
	t.header = nil
	open := false
	for name := range bytes.SplitSeq(line, []byte{t.Delimiter}) {
		if !open { // or else this is the rest of a quoted name
			t.header = append(t.header, Key(strings.Trim(text(name), "\ufeff")))
		}
		open = open != (bytes.Count(name, []byte(`"`))%2 == 1)
	}
	return slices.DeleteFunc(slices.Clone(t.format.Required), func(name string) bool { return t.Column(name) >= 0 })
}

// Column finds a column by its name in lower case.
func (t *Table) Column(name string) Column { return Column(slices.Index(t.header, name)) }

// Next moves to the next row that has values. After it returns false, Err says why.
func (t *Table) Next() bool {
	for {
		line, ok := t.nextLine()
		if !ok {
			return false
		}
		t.Line = t.lines
		if !t.split(line) {
			return false
		}
		if t.hasValuesFrom(0) && !t.isMarkdown(line) {
			return true
		}
	}
}

// isMarkdown reports whether a line only closes a code fence, or rules off the header of a Markdown table.
func (t *Table) isMarkdown(line []byte) bool {
	if t.Delimiter == '|' && len(bytes.Trim(line, "|-: \r\n")) == 0 {
		return true
	}
	return len(t.fields) == 1 && len(bytes.Trim(line, "`~ \t\r\n")) == 0
}

// Header returns the names of the columns, as Key writes them.
func (t *Table) Header() []string { return t.header }

// TooManyRows is the Error for a table of more than limit rows below its header.
func TooManyRows(name string, limit int) error {
	return Errorf(name, limit+2, "there are more rows than the limit of %d", limit)
}

// Err returns the fault that ended the rows, if any.
func (t *Table) Err() error { return t.err }

// Bytes returns a value of the current row, trimmed. It is valid until Next.
func (t *Table) Bytes(c Column) []byte {
	if uint(c) >= uint(len(t.fields)) {
		return nil
	}
	return trim(t.fields[c])
}

// Text returns a value of the current row, trimmed and in UTF-8.
func (t *Table) Text(c Column) string { return strings.TrimSpace(text(t.Bytes(c))) }

// Overflows reports whether the current row has values beyond the header's last column.
func (t *Table) Overflows() bool { return t.hasValuesFrom(len(t.header)) }

// Errorf returns an Error at the current row.
func (t *Table) Errorf(format string, args ...any) error {
	return Errorf(t.Name, t.Line, format, args...)
}

func (t *Table) hasValuesFrom(from int) bool {
	for c := from; c < len(t.fields); c++ {
		if len(trim(t.fields[c])) > 0 {
			return true
		}
	}
	return false
}

func (t *Table) nextLine() ([]byte, bool) {
	line, err := t.source.ReadSlice(t.lineEnd)
	t.lines++
	t.size += int64(len(line))
	switch {
	case err == bufio.ErrBufferFull:
		t.err = Errorf(t.Name, t.lines, "the line is longer than the limit of %d KiB", MaxLine>>10)
	case err != nil && err != io.EOF:
		t.err = Unreadable(t.Name, err)
	case len(line) == 0:
		return nil, false
	case t.lines > t.format.MaxRows+1:
		t.err = TooManyRows(t.Name, t.format.MaxRows)
	case t.size > t.format.MaxBytes:
		t.err = TooLarge(t.Name, t.format.MaxBytes)
	case t.lines%linesPerContextCheck == 0:
		t.err = t.ctx.Err()
	}
	return line, t.err == nil
}

func (t *Table) split(line []byte) bool {
	fields, start, delimiter := t.fields[:0], 0, t.Delimiter
	for i, c := range line {
		switch c {
		case delimiter:
			fields, start = append(fields, line[start:i]), i+1
		case '"':
			return t.splitQuoted(line)
		}
	}
	t.fields = append(fields, line[start:])
	return true
}

// splitQuoted splits a row that has quotes, and may go on over several lines.
// A quote opens only at the start of a value; elsewhere it is text.
func (t *Table) splitQuoted(line []byte) bool {
	t.fields, t.quoted = t.fields[:0], t.quoted[:0]
	start, blank, open, from := 0, true, false, t.size-int64(len(line))
	for {
		for i := 0; i < len(line); i++ {
			switch c := line[i]; {
			case c == '"' && open && i+1 < len(line) && line[i+1] == '"':
				t.quoted = append(t.quoted, c)
				i++
			case c == '"' && (open || blank):
				open, blank = !open, false
			case c == t.Delimiter && !open:
				t.fields, start, blank = append(t.fields, t.quoted[start:]), len(t.quoted), true
			default:
				t.quoted, blank = append(t.quoted, c), blank && c <= ' '
			}
		}
		if !open {
			t.fields = append(t.fields, t.quoted[start:])
			return true
		}
		var more bool
		line, more = t.nextLine()
		if !more || t.size-from > MaxLine {
			if t.err == nil {
				t.err = t.Errorf("a quote opens and is not closed")
			}
			return false
		}
	}
}

// trim drops spaces and control characters from both ends.
func trim(b []byte) []byte {
	for len(b) > 0 && b[0] <= ' ' {
		b = b[1:]
	}
	for len(b) > 0 && b[len(b)-1] <= ' ' {
		b = b[:len(b)-1]
	}
	return b
}
