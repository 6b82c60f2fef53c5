package body

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"os"
)

// memoryBytes is how much of a body is kept in memory; the rest goes to a file.
const memoryBytes = 1 << 20

// Replay keeps what is read of a request's body, so that it can be read again.
type Replay struct {
	source io.ReadCloser
	limit  int64
	size   int64
	head   []byte
	tail   *os.File
	err    error // what ended the source, or the keeping of it
}

// NewReplay takes over r's body, and will keep up to limit bytes of it. Call Discard at the end.
func NewReplay(r *http.Request, limit int) *Replay {
	return &Replay{source: cmp.Or[io.ReadCloser](r.Body, http.NoBody), limit: int64(limit)}
}

// Rewind returns the body from its start. What it reads is kept, up to the limit.
func (b *Replay) Rewind() io.ReadCloser { return io.NopCloser(&replayReader{Replay: b, keep: true}) }

// Release returns the whole body for its last reader.
func (b *Replay) Release() io.ReadCloser {
	return struct {
		io.Reader
		io.Closer
	}{&replayReader{Replay: b}, b.source}
}

// Discard removes the temporary file, if there is one.
func (b *Replay) Discard() {
	if b.tail != nil {
		_ = b.tail.Close()
		_ = os.Remove(b.tail.Name())
	}
}

func (b *Replay) store(p []byte) (err error) {
	inMemory := min(len(p), memoryBytes-len(b.head))
	b.head = append(b.head, p[:inMemory]...)
	if inMemory < len(p) {
		if b.tail == nil {
			b.tail, err = os.CreateTemp("", "captcha-body-")
		}
		if err == nil {
			_, err = b.tail.Write(p[inMemory:])
		}
	}
	if err != nil {
		return &spoolError{err}
	}
	b.size += int64(len(p))
	return nil
}

// spoolError is the server's fault, unlike other errors in reading a body.
type spoolError struct{ cause error }

func (e *spoolError) Error() string { return fmt.Sprint("web: keeping a request's body: ", e.cause) }
func (e *spoolError) Unwrap() error { return e.cause }

type replayReader struct {
	*Replay
	offset int64
	keep   bool
}

func (r *replayReader) Read(p []byte) (n int, err error) {
	switch {
	case r.offset < int64(len(r.head)):
		n = copy(p, r.head[r.offset:])
	case r.offset < r.size:
		n, err = r.tail.ReadAt(p[:min(int64(len(p)), r.size-r.offset)], r.offset-memoryBytes)
	case r.err != nil:
		err = r.err
	case !r.keep:
		n, err = r.source.Read(p)
	case r.size > r.limit:
		err = &http.MaxBytesError{Limit: r.limit}
	default:
		n, r.err = r.source.Read(p[:min(int64(len(p)), r.limit+1-r.size)])
		if failure := r.store(p[:n]); failure != nil {
			n, r.err = 0, failure
		}
		err = r.err
	}
	r.offset += int64(n)
	return n, err
}
