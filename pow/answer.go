package pow

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"io"
	"strconv"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow/internal/hashwx"
)

// answer is a proof of work as the server knows it.
type answer struct {
	algorithm Algorithm
	salt      [saltBytes]byte
	numbers   []uint32
	bound     int
}

// pickAnswer fixes every seed's solution: its draws must not change. It takes
// them from a stream of its own: the salt is public, and "answer" may be the inner kind's.
func (g *Generator) pickAnswer(seed challenge.Seed) answer {
	rng, o := seed.Rand("work"), g.options
	a := answer{algorithm: o.Algorithm, numbers: make([]uint32, o.Targets), bound: o.bound()}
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
	const saltDigits = 2 * saltBytes
	var buffer [saltDigits + maxTargets*2*sha256.Size]byte
	work := &challenge.Work{Targets: make([]string, len(a.numbers)), Bound: a.bound}
	digits := hex.AppendEncode(buffer[:0], a.salt[:])
	if a.algorithm == HashWX {
		work.Algorithm, digits = string(HashWX), a.appendHashWX(digits)
	} else {
		digits = a.appendSHA256(digits)
	}
	text, targetDigits := string(digits), 2*a.algorithm.targetBytes() // one allocation for all the strings
	work.Salt = text[:saltDigits]
	for i := range work.Targets {
		work.Targets[i] = text[saltDigits+i*targetDigits:][:targetDigits]
	}
	return work
}

func (a answer) appendSHA256(digits []byte) []byte {
	for i, number := range a.numbers {
		sum := sumSHA256(&a.salt, i, number)
		digits = hex.AppendEncode(digits, sum[:])
	}
	return digits
}

func (a answer) appendHashWX(digits []byte) []byte {
	var f hashwx.Function
	for i, number := range a.numbers {
		var sum [8]byte
		pickFunction(&f, &a.salt, i, number)
		binary.BigEndian.PutUint64(sum[:], f.Sum(uint64(number)))
		digits = hex.AppendEncode(digits, sum[:])
	}
	return digits
}

func (a answer) proof() string {
	text := make([]byte, 0, 256)
	for _, number := range a.numbers {
		text = append(strconv.AppendUint(text, uint64(number), 10), ',')
	}
	return string(text[:len(text)-1])
}
