package service

import (
	"context"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

// refusal returns all that the service prints as it refuses to start on a store.
func refusal(t *testing.T, store string) string {
	t.Helper()
	path := binary(t)
	ctx, cancel := context.WithTimeout(t.Context(), 2*patience)
	defer cancel()
	command := exec.CommandContext(ctx, path, "serve", "--addr", "127.0.0.1:0", "--store", store)
	command.Env = []string{}
	printed, err := command.CombinedOutput()
	require.Error(t, err)
	require.NotContains(t, string(printed), "Listening")
	assert.NotContains(t, string(printed), "hunter")
	return string(printed)
}

// works takes a visitor through a new service on a store.
func works(t *testing.T, store string) {
	t.Helper()
	s := serveShop(t, store, "--store", store, "--kinds", "tgc")
	assert.Equal(t, true, s.verify(s.pass(s.issue())).json["success"], store)
	s.stop()
}

func TestItRefusesARedisThatCannotServeAndSaysWhatToChange(t *testing.T) {
	t.Parallel()
	redis := testserver.New(t, testserver.Redis).Nodes[0]
	require.NoError(t, redis.Restart("--user", "limited", "on", ">hunter2", "~*", "+@all", "-getdel", "--user", "entries", "on", ">hunter2", "~*", "+@all", "-eval"))
	assert.Contains(t, refusal(t, "redis://limited:hunter2@"+redis.Addr), "allow the account SET, GET and GETDEL")
	assert.Contains(t, refusal(t, "redis://limited:hunter3@"+redis.Addr), "check the user and the password")
	_, logs := serve(t, "--auto", "--store", "redis://entries:hunter2@"+redis.Addr).stop()
	assert.Contains(t, logs, "the store cannot count")

	old := testserver.New(t, testserver.Redis).Nodes[0]
	require.NoError(t, old.Restart("--rename-command", "GETDEL", ""))
	assert.Contains(t, refusal(t, "redis://"+old.Addr), "lacks the command GETDEL; Redis 6.2 or later")

	old.Kill()
	assert.Contains(t, refusal(t, "redis://:hunter2@"+old.Addr), "connection refused; check the host and the port")
}

func TestItWaitsForAStoreThatWakes(t *testing.T) {
	t.Parallel()
	binary(t)
	postgres, redis := testserver.NewProxy(t, testserver.New(t, testserver.PostgreSQL).Nodes[0]), testserver.New(t, testserver.Redis).Nodes[0]
	postgres.Sleep(3 * time.Second)
	works(t, "postgres://postgres@"+postgres.Addr+"/postgres?sslmode=disable")

	redis.Kill()
	started := make(chan error)
	time.AfterFunc(3*time.Second, func() { started <- redis.Start() })
	defer func() { assert.NoError(t, <-started) }()
	works(t, "redis://"+redis.Addr)
}

func TestReplicasWithNoSecretAreWarned(t *testing.T) {
	t.Parallel()
	const warning = "each replica on this store makes up its own"
	store := "sqlite:" + t.TempDir() + "/captcha.db"
	logsOf := func(args ...string) string {
		_, logs := serve(t, append(args, "--kinds", "tgc")...).stop()
		return logs
	}
	assert.Contains(t, logsOf("--store", store), warning)
	assert.NotContains(t, logsOf("--store", store, "--secret", secret), warning)
	assert.NotContains(t, logsOf(), warning)
}
