package speech

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

func ExampleRecognize() {
	heard, err := Recognize(context.Background(), []string{"0.wav", "1.wav"}, Options{Length: 6, Effects: Gate})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(heard)
}

func TestRecognize(t *testing.T) {
	if err := Available(); err != nil {
		testkit.Missing(t, err.Error())
	}
	heard, err := Recognize(t.Context(), []string{"../../../audio/voices/9-rms.wav", "../../../audio/voices/5-awb.wav"}, Options{Length: 1, Effects: Gate})
	require.NoError(t, err)
	assert.Equal(t, []string{"9", "5"}, heard)

	_, err = Recognize(t.Context(), []string{"absent.wav"}, Options{})
	assert.ErrorContains(t, err, "absent.wav")
}

func TestParseHeard(t *testing.T) {
	heard, err := parseHeard("4 7 (0 -31)\n (1 0)\n", 2)
	require.NoError(t, err)
	assert.Equal(t, []string{"47", ""}, heard)

	_, err = parseHeard("4 7 (1 -31)\n", 1)
	require.ErrorContains(t, err, "for file 0")
	_, err = parseHeard("4 7 (0 -31)\n", 2)
	require.ErrorContains(t, err, "read 1 of 2")
}

func FuzzParseHeard(f *testing.F) {
	f.Add("4 7 (0 -31)\n (1 0)\n")
	f.Fuzz(func(t *testing.T, text string) {
		if heard, err := parseHeard(text, 2); err == nil {
			require.Len(t, heard, 2)
			require.NotContains(t, strings.Join(heard, ""), " ")
		}
	})
}
