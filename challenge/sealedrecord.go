package challenge

import (
	"encoding/binary"
	"slices"

	"github.com/captcha/captcha/internal/state/seal"
)

// idRest is what is left of a challenge's random id beside the nonce that it gives.
const idRest = idBytes - seal.NonceBytes

// The places in a payload of the work's targets and bound, the credit, and the payer's length.
const (
	atTargets  = idRest
	atBound    = atTargets + 1
	atCredit   = atBound + 4
	sealedHead = atCredit + 4 + 1
)

// marshal returns the payload of a sealed id. docs/formats.md gives the layout.
func (c *openChallenge) marshal(id challengeID) []byte {
	var head [sealedHead]byte
	copy(head[:], id[seal.NonceBytes:])
	head[atTargets] = byte(c.targets)
	binary.BigEndian.PutUint32(head[atBound:], uint32(c.bound))
	binary.BigEndian.PutUint32(head[atCredit:], uint32(c.credit))
	head[sealedHead-1] = byte(len(c.payer))
	return slices.Concat(head[:], c.payer, c.record.marshal())
}

func parseSealed(opened seal.Opened) (c openChallenge, err error) {
	b := opened.Payload
	if len(b) < sealedHead || len(b) < sealedHead+int(b[sealedHead-1]) {
		return c, errDamagedRecord
	}
	end := sealedHead + int(b[sealedHead-1])
	if c.record, err = parseRecord(b[end:]); err != nil {
		return c, err
	}
	if end > sealedHead {
		c.payer = b[sealedHead:end]
	}
	c.sealed, c.credit = &opened, int(binary.BigEndian.Uint32(b[atCredit:]))
	c.targets, c.bound = int(b[atTargets]), int(binary.BigEndian.Uint32(b[atBound:]))
	c.seed = deriveSeed(c.salt, challengeID(slices.Concat(opened.Nonce[:], b[:idRest])))
	return c, nil
}
