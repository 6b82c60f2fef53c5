package service_test

import (
	"fmt"
	"io"

	"github.com/captcha/captcha/cmd/captcha/internal/service"
)

func Example() {
	config, _ := service.Load("", []string{"CAPTCHA_KINDS=vro,pow"}, []service.Flag{{Key: "attempts", Value: "500"}})
	_, err := service.New(config, io.Discard)
	fmt.Println(err)
	// Output: site "default": attempts: 500 is outside 1 to 100
}
