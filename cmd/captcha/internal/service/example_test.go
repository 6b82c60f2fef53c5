package service_test

import (
	"fmt"
	"io"

	"github.com/captcha/captcha/cmd/captcha/internal/service"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
)

func Example() {
	config, _ := settings.Load("", []string{"CAPTCHA_KINDS=vro,pow"}, []settings.Flag{{Key: "attempts", Value: "500"}})
	_, err := service.New(config, io.Discard)
	fmt.Println(err)
	// Output: site "default": attempts: 500 is outside 1 to 100
}
