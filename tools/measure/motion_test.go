package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/motion"
)

func TestTwoFramesOfMotionAreEnoughToReadIt(t *testing.T) {
	testkit.Program(t, "tesseract")
	subject, kind, s := motionSubject(), challenge.Must(motion.New(nil)), sample{name: "test", size: 6}
	result, err := subject.read(s, kind, subject.attacks[0].prepare(s, kind), readers()[0])
	require.NoError(t, err)
	assert.Greater(t, result.charRate(), 75.0)
}
