package hashwx

import (
	"encoding/binary"
	"math/bits"
)

const (
	registerCount   = 8 // R8, which is only read, is kept apart
	memoryBytes     = 16384
	passesPerPhase  = 4  // over all the programs
	branchesPerPass = 32 // so a phase runs 256 programs, whose stores just fill the memory
	branchFlag      = 1 << 5
)

// machine is the virtual machine of section 1. Its two phases spell out the
// seven instructions of a body, since a loop over them takes a fifth longer.
// A register's number is taken modulo 8 only to spare a check of bounds.
type machine struct {
	registers  [registerCount]uint64
	multiplier uint64 // R8
	// The last eight bytes hold R8, for the loads that run over the end.
	memory [memoryBytes + 8]byte
}

// writeMemory is the phase of section 3.2.
func (m *machine) writeMemory(programs *[programCount]program) {
	r, top := &m.registers, memoryBytes
	binary.LittleEndian.PutUint64(m.memory[top:], m.multiplier)
	for range passesPerPhase {
		for i, branches := 0, branchesPerPass; i < programCount; {
			top -= 8 * registerCount
			m.store((*[8 * registerCount]byte)(m.memory[top:]))
			p := &programs[i]
			flags := m.rmcg(p)
			in := &p.body[0]
			r[in.dst%8] = in.apply(r[in.dst%8], r[in.src%8])
			in = &p.body[1]
			r[in.dst%8] = in.apply(r[in.dst%8], r[in.src%8])
			in = &p.body[2]
			r[in.dst%8] = in.apply(r[in.dst%8], r[in.src%8])
			in = &p.body[3]
			r[in.dst%8] = in.apply(r[in.dst%8], r[in.src%8])
			in = &p.body[4]
			r[in.dst%8] = in.apply(r[in.dst%8], r[in.src%8])
			in = &p.body[5]
			r[in.dst%8] = in.apply(r[in.dst%8], r[in.src%8])
			in = &p.body[6]
			r[in.dst%8] = in.apply(r[in.dst%8], r[in.src%8])
			i, branches = next(i, branches, flags)
		}
	}
}

// readMemory is the phase of section 3.3.
func (m *machine) readMemory(programs *[programCount]program) {
	r := &m.registers
	for range passesPerPhase {
		for i, branches := 0, branchesPerPass; i < programCount; {
			p := &programs[i]
			flags := m.rmcg(p)
			in := &p.body[0]
			r[in.dst%8] = in.apply(r[in.dst%8], m.load(r[in.src%8]))
			in = &p.body[1]
			r[in.dst%8] = in.apply(r[in.dst%8], m.load(r[in.src%8]))
			in = &p.body[2]
			r[in.dst%8] = in.apply(r[in.dst%8], m.load(r[in.src%8]))
			in = &p.body[3]
			r[in.dst%8] = in.apply(r[in.dst%8], m.load(r[in.src%8]))
			in = &p.body[4]
			r[in.dst%8] = in.apply(r[in.dst%8], m.load(r[in.src%8]))
			in = &p.body[5]
			r[in.dst%8] = in.apply(r[in.dst%8], m.load(r[in.src%8]))
			in = &p.body[6]
			r[in.dst%8] = in.apply(r[in.dst%8], m.load(r[in.src%8]))
			i, branches = next(i, branches, flags)
		}
	}
}

// next returns the program that follows program i, and the branches then left.
// The last program uses up all that remain.
func next(i, branches int, flags uint64) (int, int) {
	if branches > 0 && (flags&branchFlag == 0 || i == programCount-1) {
		return i, branches - 1
	}
	return i + 1, branches
}

func (m *machine) rmcg(p *program) uint64 {
	dst := &m.registers[p.rmcgDst%8]
	*dst = bits.RotateLeft64(*dst*m.multiplier, -int(p.rmcgCount))
	return *dst
}

func (m *machine) store(line *[8 * registerCount]byte) {
	binary.LittleEndian.PutUint64(line[0:], m.registers[7])
	binary.LittleEndian.PutUint64(line[8:], m.registers[6])
	binary.LittleEndian.PutUint64(line[16:], m.registers[5])
	binary.LittleEndian.PutUint64(line[24:], m.registers[4])
	binary.LittleEndian.PutUint64(line[32:], m.registers[3])
	binary.LittleEndian.PutUint64(line[40:], m.registers[2])
	binary.LittleEndian.PutUint64(line[48:], m.registers[1])
	binary.LittleEndian.PutUint64(line[56:], m.registers[0])
}

func (m *machine) load(address uint64) uint64 {
	address %= memoryBytes
	return binary.LittleEndian.Uint64(m.memory[address : address+8])
}
