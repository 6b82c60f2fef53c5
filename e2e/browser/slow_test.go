package browser

import (
	"flag"
	"math/rand/v2"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// On loopback a reply nearly always beats the visitor's next move, which hides races. These flags bring them out.
var (
	lag      = flag.Duration("lag", 0, "delay each reply of the test site, and each click, by a random time up to this")
	throttle = flag.Float64("throttle", 1, "run Chromium's pages this many `times` as slowly")
)

func dawdle() {
	if *lag > 0 {
		time.Sleep(rand.N(*lag))
	}
}

func (b *tab) slowDown() {
	if *throttle > 1 {
		b.succeed(chromedp.Call(b.ctx, emulation.SetCPUThrottlingRate, emulation.SetCPUThrottlingRateParams{Rate: *throttle}))
	}
}
