package lettering

// Hue returns, in degrees, step i of n round a colour wheel that is spaced to
// look even: the plain wheel spends a third of its turn on greens.
func Hue(i, n int) int {
	wheel := [...]int{0, 24, 48, 100, 155, 188, 216, 255, 288, 326, 360}
	scaled := i % n * (len(wheel) - 1)
	at, between := scaled/n, scaled%n
	return wheel[at] + (wheel[at+1]-wheel[at])*between/n
}
