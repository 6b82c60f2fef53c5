package remote_test

import (
	"context"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store/internal/remote"
)

func newCaller(timeout time.Duration) remote.Caller {
	return remote.NewCaller(option.NewChecker("mystore"), "mystore", timeout)
}

func Example() {
	stuck := make(chan []byte)
	defer close(stuck)
	_, err := newCaller(time.Millisecond).Do(context.Background(), "get", func(context.Context) ([]byte, error) { return <-stuck, nil })
	fmt.Println(err)
	// Output: mystore: get: context deadline exceeded; check that the server is up and not overloaded, and that no firewall drops the traffic
}

func TestAPanicBecomesAnError(t *testing.T) {
	_, err := newCaller(0).Do(t.Context(), "get", func(context.Context) ([]byte, error) { panic("broken") })
	assert.EqualError(t, err, "mystore: get: the client panicked: broken")
}

func TestTTLsRoundUp(t *testing.T) {
	for ttl, want := range map[time.Duration]int64{1: 1, time.Millisecond: 1, time.Millisecond + 1: 2, math.MaxInt64: 9223372036855} {
		got, err := newCaller(0).Milliseconds(ttl)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}
