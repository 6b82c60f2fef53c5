package pow

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow/internal/hashwx"
)

// hashesBetweenChecks is about two milliseconds of the slower algorithm.
const hashesBetweenChecks = 1 << 8

// Solve does the work of a prompt on the caller's goroutine and returns the
// proof. That is the whole response for [challenge.InputNone]; otherwise add a
// colon and the person's answer. The server sets the amount of work, so give
// ctx a deadline unless you trust it.
func Solve(ctx context.Context, work *challenge.Work) (string, error) {
	if work == nil {
		return "", errors.New("pow: the prompt has no work")
	}
	a := answer{algorithm: cmp.Or(Algorithm(work.Algorithm), SHA256), bound: work.Bound}
	switch {
	case !a.algorithm.known():
		return "", fmt.Errorf("pow: unknown algorithm %.70q: this version has %q and %q", a.algorithm, SHA256, HashWX)
	case !decodeHex(a.salt[:], work.Salt):
		return "", fmt.Errorf("pow: the salt is not %d bytes in hexadecimal", saltBytes)
	case len(work.Targets) < 1 || len(work.Targets) > maxTargets:
		return "", fmt.Errorf("pow: %d targets is outside 1 to %d", len(work.Targets), maxTargets)
	case work.Bound < 1 || work.Bound > 2*maxHashes:
		return "", fmt.Errorf("pow: the bound %d is outside 1 to %d", work.Bound, 2*maxHashes)
	}
	for i, target := range work.Targets {
		number, err := a.find(ctx, i, target)
		if err != nil {
			return "", fmt.Errorf("pow: target %d: %w", i, err)
		}
		a.numbers = append(a.numbers, number)
	}
	return a.proof(), nil
}

func (a *answer) find(ctx context.Context, index int, target string) (uint32, error) {
	want := make([]byte, a.algorithm.targetBytes())
	if !decodeHex(want, target) {
		return 0, fmt.Errorf("not a hash of %d bytes in hexadecimal", len(want))
	}
	gives := a.tester(index, want)
	for number := range uint32(a.bound) {
		if number%hashesBetweenChecks == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if gives(number) {
			return number, nil
		}
	}
	return 0, fmt.Errorf("no number below %d gives it", a.bound)
}

// tester returns a function that says whether a number gives a target. It must
// be asked about every number in turn, from 0.
func (a *answer) tester(index int, want []byte) func(number uint32) bool {
	if a.algorithm == SHA256 {
		return func(number uint32) bool { return sumSHA256(&a.salt, index, number) == [sha256.Size]byte(want) }
	}
	var f hashwx.Function
	return func(number uint32) bool {
		if number%numbersPerFunction == 0 {
			pickFunction(&f, &a.salt, index, number)
		}
		return f.Sum(uint64(number)) == binary.BigEndian.Uint64(want)
	}
}

func decodeHex(dst []byte, text string) bool {
	if len(text) != 2*len(dst) {
		return false
	}
	_, err := hex.Decode(dst, []byte(text))
	return err == nil
}
