package rotate

import "strings"

// uprightObjects are the bank's objects that have one plain way up, and stand
// level, in every one of its art styles. The list is model-labelled. It leaves out
// whatever leans, leaps or is shown from above.
func uprightObjects() []string {
	return strings.Fields(`
		alarm-clock ambulance anchor automobile bed bicycle birthday-cake bus cactus camel candle castle
		chair cow crown dress elephant evergreen-tree fire-engine french-fries frog hamburger handbag
		house jeans laptop lion locked locomotive mushroom owl panda penguin pig popcorn sailboat ship
		snowman-without-snow sunflower t-shirt teapot teddy-bear telephone television tiger tractor trophy tulip`)
}
