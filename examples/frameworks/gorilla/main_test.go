package main

import (
	"testing"

	"github.com/captcha/captcha/examples/frameworks/internal/demo/demotest"
)

func TestRouter(t *testing.T) { demotest.Check(t, newRouter) }
