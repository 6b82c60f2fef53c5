package login_test

import (
	"context"
	"fmt"
	"log"
	"net/netip"

	"github.com/captcha/captcha/login"
)

func Example() {
	guard, err := login.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	logIn := func(addr, device, password string) (newDevice string) {
		try := guard.Begin(ctx, login.Attempt{User: "ann", Addr: netip.MustParseAddr(addr), Device: device})
		switch {
		case try.NeedsChallenge(): // and has not passed one
			fmt.Println(addr, "must pass a challenge first")
		case password != "open sesame":
			fmt.Println(addr, "is wrong")
		default:
			fmt.Println(addr, "is in")
			return try.Succeeded(ctx)
		}
		return device
	}

	laptop := logIn("192.0.2.1", "", "open sesame")
	for bot := range 4 {
		logIn(fmt.Sprint("203.0.113.", bot+1), "", "123456")
	}
	logIn("198.51.100.7", laptop, "open sesame")
	// Output:
	// 192.0.2.1 is in
	// 203.0.113.1 is wrong
	// 203.0.113.2 is wrong
	// 203.0.113.3 is wrong
	// 203.0.113.4 must pass a challenge first
	// 198.51.100.7 is in
}
