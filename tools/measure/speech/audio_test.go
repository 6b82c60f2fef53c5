package speech_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/audio"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/tools/measure/speech"
)

func needRecognizer(t *testing.T) {
	t.Helper()
	if err := speech.Available(); err != nil {
		testkit.Missing(t, err.Error())
	}
}

// Debian has a model for English alone.
func TestEnglishClipsSayTheirDigit(t *testing.T) {
	needRecognizer(t)
	t.Parallel()
	files, err := filepath.Glob("../../../audio/voices/*.wav")
	require.NoError(t, err)
	require.Len(t, files, 40)
	heard, err := speech.Recognize(t.Context(), files, speech.Options{Length: 1})
	require.NoError(t, err)
	for i, file := range files {
		assert.Equal(t, filepath.Base(file)[:1], heard[i], file)
	}
}

func TestAMixWithoutDistortionSaysItsAnswer(t *testing.T) {
	needRecognizer(t)
	t.Parallel()
	kind := challenge.Must(audio.New(&audio.Options{Pitch: -1, Pace: -1, Babble: -1, Noise: -1}))
	var files, answers []string
	for i := range 3 {
		puzzle := kind.Generate(testkit.Seed(i))
		files, answers = append(files, filepath.Join(t.TempDir(), fmt.Sprint(i, ".wav"))), append(answers, puzzle.Solution())
		var sound bytes.Buffer
		require.NoError(t, puzzle.Render(&sound))
		require.NoError(t, os.WriteFile(files[i], sound.Bytes(), 0o600))
	}
	heard, err := speech.Recognize(t.Context(), files, speech.Options{})
	require.NoError(t, err)
	assert.Equal(t, answers, heard)
}
