package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
)

func TestDiceKeepsTheRules(t *testing.T) {
	assert.NoError(t, captchatest.CheckKind(Dice{}, nil))
}

func TestASeedKeepsItsSolution(t *testing.T) {
	assert.Equal(t, "34354", Dice{}.Generate(challenge.SeedOf("example")).Solution())
}
