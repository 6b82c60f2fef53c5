package hashwx

const (
	bodyLength      = 7  // arithmetic instructions in a program
	drawsPerProgram = 16 // random numbers that decide one
)

// program is what varies in table 2.2.1: the operands of RMCG, whose result
// decides whether the program repeats, and the body.
type program struct {
	rmcgDst, rmcgCount uint8
	body               [bodyLength]instruction
}

// draw follows section 2.3.
func (p *program) draw(random *[drawsPerProgram]uint64) {
	var dst [registerCount]uint8
	for i := uint32(1); i < registerCount; i++ {
		j := uint32(random[i-1]>>32) % (i + 1)
		dst[i] = dst[j]
		dst[j] = uint8(i)
	}
	template, sources := row(templates, bodyLength, random[7]), row(sourceOrders, registerCount, random[7])
	p.rmcgDst, p.rmcgCount = dst[0], uint8(1+random[8]%63)
	for i := range p.body {
		in := &p.body[i]
		*in = instruction{dst: dst[i+1], src: dst[sources[i+1]-'0']}
		if template[i] == 'M' {
			in.drawMultiplication(uint32(random[i]), random[9+i])
		} else {
			in.drawShift(uint32(random[i]), random[9+i])
		}
	}
}
