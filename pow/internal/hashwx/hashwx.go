// Package hashwx interprets HashWX, tevador's family of hash functions for client
// puzzles. Each seed gives other random programs, which suit a CPU and not a
// graphics card. It is no cryptographic hash.
//
// Sections and appendices are those of doc/specification.md in
// github.com/tevador/hashwx at commit 14b5cb7259545e490ea7d54396fb41a673236825.
// Other versions define other functions.
package hashwx

import "math"

const programCount = 32

// Function is one member of the family. Sum is safe for concurrent use.
type Function struct {
	programs [programCount]program
	key      key
}

// Reset makes f the function of a seed.
func (f *Function) Reset(seed [32]byte) {
	var random [programCount * drawsPerProgram]uint64
	keyOf(seed[:16]).fill(random[:], math.MaxUint64)
	for i := range f.programs {
		f.programs[i].draw((*[drawsPerProgram]uint64)(random[i*drawsPerProgram:]))
	}
	f.key = keyOf(seed[16:])
}

// Sum returns the hash of a nonce.
func (f *Function) Sum(nonce uint64) uint64 {
	var m machine
	r := &m.registers
	f.key.fill(r[:], nonce)
	m.multiplier = (r[0]^r[4])&^7 | 3
	m.writeMemory(&f.programs)
	m.readMemory(&f.programs)
	return sipState{r[0], r[1], r[2], r[3]}.rounds(1).v3 ^ sipState{r[4], r[5], r[6], r[7]}.rounds(1).v3 ^ m.multiplier
}
