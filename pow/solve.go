package pow

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/captcha/captcha/challenge"
)

// hashesBetweenChecks is about a millisecond of work.
const hashesBetweenChecks = 1 << 12

// Solve does the work of a prompt on the caller's goroutine and returns the
// proof. That is the whole response for [challenge.InputNone]; otherwise add a
// colon and the person's answer. The server sets the amount of work, so give
// ctx a deadline unless you trust it.
func Solve(ctx context.Context, work *challenge.Work) (string, error) {
	var a answer
	switch {
	case work == nil:
		return "", errors.New("pow: the prompt has no work")
	case !decodeHex(a.salt[:], work.Salt):
		return "", fmt.Errorf("pow: the salt is not %d bytes in hexadecimal", saltBytes)
	case len(work.Targets) < 1 || len(work.Targets) > maxTargets:
		return "", fmt.Errorf("pow: %d targets is outside 1 to %d", len(work.Targets), maxTargets)
	case work.Bound < 1 || work.Bound > 2*maxHashes:
		return "", fmt.Errorf("pow: the bound %d is outside 1 to %d", work.Bound, 2*maxHashes)
	}
	for i, target := range work.Targets {
		number, err := find(ctx, newMessage(a.salt), i, target, uint32(work.Bound))
		if err != nil {
			return "", fmt.Errorf("pow: target %d: %w", i, err)
		}
		a.numbers = append(a.numbers, number)
	}
	return a.proof(), nil
}

func find(ctx context.Context, m message, index int, target string, bound uint32) (uint32, error) {
	var want [sha256.Size]byte
	if !decodeHex(want[:], target) {
		return 0, errors.New("not a SHA-256 sum in hexadecimal")
	}
	for number := range bound {
		if number%hashesBetweenChecks == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if m.sum(index, number) == want {
			return number, nil
		}
	}
	return 0, fmt.Errorf("no number below %d gives it", bound)
}

func decodeHex(dst []byte, text string) bool {
	if len(text) != 2*len(dst) {
		return false
	}
	_, err := hex.Decode(dst, []byte(text))
	return err == nil
}
