package ink

import "image"

// skeleton is ink thinned to lines one pixel wide. Its plane holds 0 or 1 and
// has a margin of paper.
type skeleton struct {
	*Plane
	depth  []int // from each pixel to the paper before thinning, in thirds of a pixel
	pixels []int // the indices that are set, in order
	around [8]int
}

func thin(p *Plane) *skeleton {
	s := &skeleton{Plane: planeOf(p.W+2, p.H+2, func(x, y int) uint8 { return uint8(p.at(x-1, y-1) / inked) })}
	for i, step := range neighbours {
		s.around[i] = step.Y*s.W + step.X
	}
	for i, v := range s.Pix {
		if v != 0 {
			s.pixels = append(s.pixels, i)
		}
	}
	s.measureDepth()
	for s.peel(0)+s.peel(4) > 0 {
	}
	s.dropCorners()
	return s
}

// measureDepth is the 3-4 chamfer distance transform.
func (s *skeleton) measureDepth() {
	s.depth = make([]int, len(s.Pix))
	for _, i := range s.pixels {
		s.depth[i] = min(s.depth[i-1]+3, s.depth[i-s.W]+3, s.depth[i-s.W-1]+4, s.depth[i-s.W+1]+4)
	}
	for n := len(s.pixels) - 1; n >= 0; n-- {
		i := s.pixels[n]
		s.depth[i] = min(s.depth[i], s.depth[i+1]+3, s.depth[i+s.W]+3, s.depth[i+s.W+1]+4, s.depth[i+s.W-1]+4)
	}
}

// ring returns the neighbours of a pixel clockwise, from the given one.
func (s *skeleton) ring(i, from int) (n [8]uint8) {
	for k := range n {
		n[k] = s.Pix[i+s.around[(k+from)%8]]
	}
	return n
}

// groups counts the separate runs of ink in a ring. With one, the pixel in the
// middle holds nothing together.
func groups(n [8]uint8) (count uint8) {
	for k := 0; k < 8; k += 2 {
		count += (1 - n[k]) & (n[k+1] | n[(k+2)%8])
	}
	return count
}

// peel is one half-step of Guo and Hall's thinning. It returns how many pixels went.
func (s *skeleton) peel(from int) int {
	var gone []int
	for _, i := range s.pixels {
		n := s.ring(i, from)
		pairs := min(
			(n[7]|n[0])+(n[1]|n[2])+(n[3]|n[4])+(n[5]|n[6]),
			(n[0]|n[1])+(n[2]|n[3])+(n[4]|n[5])+(n[6]|n[7]))
		if groups(n) == 1 && pairs >= 2 && pairs <= 3 && (n[4]|n[5]|(1-n[7]))&n[6] == 0 {
			gone = append(gone, i)
		}
	}
	s.remove(gone)
	return len(gone)
}

// dropCorners removes the pixels that a diagonal step makes needless, so that
// only ends and junctions have other than two neighbours.
func (s *skeleton) dropCorners() {
	for _, i := range s.pixels {
		if groups(s.ring(i, 0)) == 1 && s.degree(i) > 1 {
			s.Pix[i] = 0
		}
	}
	s.remove(nil)
}

func (s *skeleton) remove(gone []int) {
	for _, i := range gone {
		s.Pix[i] = 0
	}
	kept := s.pixels[:0]
	for _, i := range s.pixels {
		if s.Pix[i] != 0 {
			kept = append(kept, i)
		}
	}
	s.pixels = kept
}

func (s *skeleton) degree(i int) (count int) {
	for _, step := range s.around {
		count += int(s.Pix[i+step])
	}
	return count
}

func (s *skeleton) point(i int) image.Point { return image.Pt(i%s.W, i/s.W) }

// paths returns the lines from each end or junction to the next, then the loops.
func (s *skeleton) paths() [][]int {
	var paths [][]int
	walked := make([]bool, len(s.Pix))
	follow := func(start, next int) {
		path := []int{start, next}
		for at := next; at != start && s.degree(at) == 2; at = path[len(path)-1] {
			walked[at] = true
			for _, step := range s.around {
				if s.Pix[at+step] != 0 && at+step != path[len(path)-2] {
					path = append(path, at+step)
					break
				}
			}
		}
		paths = append(paths, path)
	}
	for _, loops := range []bool{false, true} {
		for _, i := range s.pixels {
			if walked[i] || (s.degree(i) == 2) != loops {
				continue
			}
			walked[i] = true
			if s.degree(i) == 0 {
				paths = append(paths, []int{i})
			}
			for _, step := range s.around {
				if s.Pix[i+step] != 0 && !walked[i+step] {
					follow(i, i+step)
				}
			}
		}
	}
	return paths
}

// prune removes the twigs that end within a stroke's own width: bumps on its
// edge, not strokes.
func (s *skeleton) prune() {
	var gone []int
	for _, path := range s.paths() {
		tip, root, twig := path[0], path[len(path)-1], path[:len(path)-1]
		if s.degree(tip) > 2 {
			tip, root, twig = root, tip, path[1:]
		}
		if s.degree(tip) == 1 && s.degree(root) > 2 && 3*len(twig)+s.depth[tip] <= s.depth[root]*3/2 {
			gone = append(gone, twig...)
		}
	}
	s.remove(gone)
	s.dropCorners()
}
