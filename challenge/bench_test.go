package challenge_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

func issueAndVerify(tb testing.TB, m *challenge.Manager) {
	c, err := m.Issue(tb.Context(), challenge.Request{Scope: "login"})
	if err != nil || m.Verify(tb.Context(), "login", c.ID, "a guess") != challenge.ErrWrong {
		tb.Error("the round trip failed", err)
	}
}

func TestIssueAndVerifyAllocations(t *testing.T) {
	if testkit.Race {
		t.Skip("the race detector allocates")
	}
	m := newManager(nil)
	assert.LessOrEqual(t, testing.AllocsPerRun(200, func() { issueAndVerify(t, m) }), 34.0)
}

func BenchmarkIssueAndVerify(b *testing.B) {
	m := newManager(nil)
	b.ReportAllocs()
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			issueAndVerify(b, m)
		}
	})
}
