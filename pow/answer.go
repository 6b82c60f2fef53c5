package pow

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"io"
	"strconv"

	"github.com/captcha/captcha/challenge"
)

const saltBytes = 16

// message is what gets hashed: the salt's length, the salt, an index and a number.
type message [1 + saltBytes + 4 + 4]byte

func newMessage(salt [saltBytes]byte) message {
	m := message{saltBytes}
	copy(m[1:], salt[:])
	return m
}

func (m *message) sum(index int, number uint32) [sha256.Size]byte {
	binary.BigEndian.PutUint32(m[1+saltBytes:], uint32(index))
	binary.BigEndian.PutUint32(m[1+saltBytes+4:], number)
	return sha256.Sum256(m[:])
}

// answer is a proof of work as the server knows it.
type answer struct {
	salt    [saltBytes]byte
	numbers []uint32
	bound   int
}

// pickAnswer fixes every seed's solution: its draws must not change. It takes
// them from a stream of its own: the salt is public, and "answer" may be the inner kind'a.
func (g *Generator) pickAnswer(seed challenge.Seed) answer {
	rng, o := seed.Rand("work"), g.options
	// A search ends, on average, halfway to its bound.
	a := answer{numbers: make([]uint32, o.Targets), bound: max(2, 2*o.Hashes/o.Targets)}
	binary.BigEndian.PutUint64(a.salt[:], rng.Uint64())
	binary.BigEndian.PutUint64(a.salt[8:], rng.Uint64())
	for i := range a.numbers {
		a.numbers[i] = rng.Uint32N(uint32(a.bound))
	}
	return a
}

func (g *Generator) solution(seed challenge.Seed) string { return g.pickAnswer(seed).proof() }

func (g *Generator) work(seed challenge.Seed) *challenge.Work { return g.pickAnswer(seed).work() }

func (g *Generator) writeWork(w io.Writer, seed challenge.Seed) error {
	return json.NewEncoder(w).Encode(g.work(seed))
}

func (a answer) work() *challenge.Work {
	const saltDigits, sumDigits = 2 * saltBytes, 2 * sha256.Size
	var buffer [saltDigits + maxTargets*sumDigits]byte
	digits, m := hex.AppendEncode(buffer[:0], a.salt[:]), newMessage(a.salt)
	for i, number := range a.numbers {
		sum := m.sum(i, number)
		digits = hex.AppendEncode(digits, sum[:])
	}
	text := string(digits) // one allocation for all the strings
	work := &challenge.Work{Salt: text[:saltDigits], Targets: make([]string, len(a.numbers)), Bound: a.bound}
	for i := range work.Targets {
		work.Targets[i] = text[saltDigits+i*sumDigits:][:sumDigits]
	}
	return work
}

func (a answer) proof() string {
	text := make([]byte, 0, 256)
	for _, number := range a.numbers {
		text = append(strconv.AppendUint(text, uint64(number), 10), ',')
	}
	return string(text[:len(text)-1])
}
