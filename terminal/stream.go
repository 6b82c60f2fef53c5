package terminal

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/captcha/captcha/terminal/internal/plaintext"
)

// Stream is a [Prompter] over a reader and a writer. CR, LF, CRLF and telnet's
// CR NUL all end a line.
//
// It reads a byte at a time and no further than the end of a line, so the
// reader can be used again afterwards; only the LF of a last CRLF is left in it.
// To go on in lines, keep calling Prompt, which skips that LF.
//
// A Stream serves one goroutine at a time.
type Stream struct {
	lines   lineReader
	out     *output
	writing chan result // of a write that outlasted its Prompt
	reading chan result // likewise
}

// NewStream returns a stream for a terminal that echoes and edits lines itself,
// as standard input or netcat does.
func NewStream(r io.Reader, w io.Writer) *Stream {
	return &Stream{lines: lineReader{r: r}, out: &output{w: w}}
}

// NewRawStream returns a stream for a terminal in raw mode, such as an SSH
// session with a pty. It echoes, erases on Backspace, skips cursor keys, takes
// Ctrl-C and Ctrl-D for the end of input, and ends the lines it writes in CRLF.
func NewRawStream(r io.Reader, w io.Writer) *Stream {
	out := &output{w: w, crlf: true}
	return &Stream{lines: lineReader{r: r, echo: out}, out: out}
}

// Prompt writes text and reads a line of up to 1 KiB. If input ends before a
// line begins, the error is [io.ErrUnexpectedEOF].
//
// Prompt returns as soon as ctx ends. A read or write that is blocked then
// stays so until the connection is closed, or the next Prompt takes it up.
func (s *Stream) Prompt(ctx context.Context, text string) (string, error) {
	if s.writing != nil {
		if _, err := await(ctx, &s.writing, nil); err != nil {
			return "", err
		}
	}
	if _, err := await(ctx, &s.writing, func() (string, error) { return "", s.out.write(text) }); err != nil {
		return "", err
	}
	return await(ctx, &s.reading, s.lines.next)
}

type result struct {
	line string
	err  error
}

// await waits for the pending call, starting it if there is none. Plain readers
// and writers cannot be interrupted, hence the goroutine.
func await(ctx context.Context, pending *chan result, call func() (string, error)) (string, error) {
	if err := ctx.Err(); err != nil {
		return "", err
	}
	if *pending == nil {
		done := make(chan result, 1)
		*pending = done
		go func() {
			line, err := call()
			done <- result{line, err}
		}()
	}
	select {
	case r := <-*pending:
		*pending = nil
		return r.line, r.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// output is shared by prompts and echo.
type output struct {
	mu   sync.Mutex
	w    io.Writer
	crlf bool
}

func (o *output) write(text string) error {
	if o.crlf {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	_, err := io.WriteString(o.w, text)
	return err
}

const (
	keyInterrupt = 0x03
	keyEnd       = 0x04
	keyEscape    = 0x1b
	keyDelete    = 0x7f
)

type lineReader struct {
	r       io.Reader
	echo    *output // nil unless the terminal is raw
	afterCR bool
	line    []byte
	escape  int // bytes seen of an unfinished escape sequence
}

func (l *lineReader) next() (string, error) {
	l.line, l.escape = l.line[:0], 0
	var one [1]byte
	for len(l.line) <= maxResponseBytes {
		if _, err := io.ReadFull(l.r, one[:]); errors.Is(err, io.EOF) && len(l.line) > 0 {
			return string(l.line), nil
		} else if errors.Is(err, io.EOF) {
			return "", io.ErrUnexpectedEOF
		} else if err != nil {
			return "", err
		}
		b, afterCR := one[0], l.afterCR
		l.afterCR = b == '\r'
		switch {
		case afterCR && (b == '\n' || b == 0):
		case b == '\r' || b == '\n':
			return string(l.line), l.show("\n")
		case l.echo == nil:
			l.line = append(l.line, b)
		default:
			if err := l.edit(b); err != nil {
				return "", err
			}
		}
	}
	return "", errTooLong
}

// edit does for a raw terminal what the kernel does for a cooked one.
func (l *lineReader) edit(key byte) error {
	switch {
	case key == keyInterrupt || key == keyEnd:
		return io.ErrUnexpectedEOF
	case key == keyEscape:
		l.escape = 1
	case l.escape == 1 && (key == '[' || key == 'O'), l.escape > 1 && key < '@':
		l.escape++
	case l.escape > 1: // the sequence's last byte
		l.escape = 0
	case (key == '\b' || key == keyDelete) && len(l.line) > 0:
		_, size := utf8.DecodeLastRune(l.line)
		l.line = l.line[:len(l.line)-size]
		return l.show("\b \b")
	case key >= ' ' && key != keyDelete:
		l.line, l.escape = append(l.line, key), 0
		if r, size := utf8.DecodeLastRune(l.line); r != utf8.RuneError || size > 1 {
			return l.show(plaintext.Clean(string(r)))
		}
	}
	return nil
}

func (l *lineReader) show(text string) error {
	if l.echo == nil {
		return nil
	}
	return l.echo.write(text)
}
