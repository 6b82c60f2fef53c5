package challenge

import (
	"encoding/binary"
	"slices"

	"github.com/captcha/captcha/internal/state/seal"
)

// idRest is what is left of a challenge's random id beside the nonce that it gives.
const idRest = idBytes - seal.NonceBytes

// sealedHead is that rest, whether there is work, the credit, and the payer's length.
const sealedHead = idRest + 1 + 4 + 1

// marshal returns the payload of a sealed id. docs/formats.md gives the layout.
func (c *openChallenge) marshal(id challengeID) []byte {
	var head [sealedHead]byte
	copy(head[:], id[seal.NonceBytes:])
	if c.hasWork {
		head[idRest] = 1
	}
	binary.BigEndian.PutUint32(head[idRest+1:], uint32(c.credit))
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
	c.sealed, c.hasWork, c.credit = &opened, b[idRest] == 1, int(binary.BigEndian.Uint32(b[idRest+1:]))
	c.seed = deriveSeed(c.salt, challengeID(slices.Concat(opened.Nonce[:], b[:idRest])))
	return c, nil
}
