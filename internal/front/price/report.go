package price

import (
	"context"
	"crypto/rand"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/state/seal"
	"github.com/captcha/captcha/internal/state/window"
)

// The errors of [Ledger.Report], beside [challenge.ErrStore].
var (
	ErrReference = errors.New("web: the reference cannot be reported")
	ErrReported  = errors.New("web: the pass has been reported already")
)

const timeBytes = 8

// NewReference seals who earned a pass, and when. docs/formats.md gives the layout.
func (l *Ledger) NewReference(ctx context.Context, keys *seal.Keyring, payer Payer) string {
	var nonce [seal.NonceBytes]byte
	_, _ = rand.Read(nonce[:]) // it never fails
	payload := append(binary.BigEndian.AppendUint64(nil, uint64(l.now().Unix())), Ticket{Payer: payer}.Marshal()...)
	return keys.Current(ctx).Seal(seal.Reference, nonce, payload)
}

func (l *Ledger) openReference(ctx context.Context, keys *seal.Keyring, reference string) (payer Payer, id string, err error) {
	opened, err := keys.Open(ctx, seal.Reference, reference)
	if errors.Is(err, seal.ErrMalformed) || errors.Is(err, seal.ErrUnknownKey) {
		return payer, "", fmt.Errorf("%w: %w", ErrReference, err)
	} else if err != nil {
		return payer, "", fmt.Errorf("%w: %w", challenge.ErrStore, err)
	}
	ticket, ok := ParseTicket(opened.Payload[min(timeBytes, len(opened.Payload)):])
	if !ok {
		return payer, "", fmt.Errorf("%w: %w", ErrReference, seal.ErrMalformed)
	}
	if earned := time.Unix(int64(binary.BigEndian.Uint64(opened.Payload)), 0); l.now().Sub(earned) > l.policy.reportTime() {
		return payer, "", fmt.Errorf("%w: the pass is over %d days old", ErrReference, l.policy.Reports.Days)
	}
	return ticket.Payer, hex.EncodeToString(opened.Nonce[:]), nil
}

// Report counts how a pass turned out, once.
func (l *Ledger) Report(ctx context.Context, keys *seal.Keyring, reference string, isGood bool) error {
	payer, id, err := l.openReference(ctx, keys, reference)
	if err != nil {
		return err
	}
	p := l.policy
	once := lasting(countReported, id, p.reportTime()+day)
	q, err := l.addForSure(ctx, once)
	if err != nil {
		return err
	}
	if q.total(once).Sum > 1 {
		return ErrReported
	}
	if !payer.Addr.IsValid() {
		return nil
	}
	client, network := payer.subjects()
	what, own := countAbuse, p.clientAbuse(client)
	if isGood {
		what, own = countGood, p.reports(countGood, client)
	}
	if _, err = l.addForSure(ctx, own, p.reports(what, network), p.reports(what, providerOf(payer))); err != nil {
		q.undo(ctx, []subject{once}) // so that the report can be made again
	}
	return err
}

// addForSure fails with the store, where other counts make do with this process's:
// the caller of a report can try again.
func (l *Ledger) addForSure(ctx context.Context, subjects ...subject) (*query, error) {
	q := l.newQuery()
	for _, s := range subjects {
		q.add(s, 1)
	}
	var totals []window.Total
	if l.counter != nil {
		var err error
		if totals, err = window.Add(ctx, l.counter, q.now, q.counts...); err != nil {
			return nil, fmt.Errorf("%w: %w", challenge.ErrStore, err)
		}
	}
	q.run(ctx, nil)
	for i, total := range totals {
		q.totals[i] = q.totals[i].Max(total)
	}
	return q, nil
}
