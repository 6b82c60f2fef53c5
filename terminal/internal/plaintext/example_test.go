package plaintext_test

import (
	"fmt"

	"github.com/captcha/captcha/terminal/internal/plaintext"
)

func ExampleClean() {
	fmt.Printf("%+q\n", plaintext.Clean("a\x1b[2J\u009b\r\n\x9bb"))
	// Output: "a[2J\n\ufffdb"
}
