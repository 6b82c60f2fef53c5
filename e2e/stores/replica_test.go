package stores

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"log"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/redis/go-redis/v9/logging"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/vro"
)

const (
	scope = "login"
	// targetVariable turns the test binary into a replica.
	targetVariable = "CAPTCHA_TEST_REPLICA"
)

func TestMain(m *testing.M) {
	// Both clients log every failure that these tests cause.
	logging.Disable()
	_ = mysql.SetLogger(log.New(io.Discard, "", 0))
	target := os.Getenv(targetVariable)
	if target == "" {
		m.Run()
	} else if err := serve(target); err != nil {
		log.Fatal(err)
	}
}

func newManager(s store.Store) (*challenge.Manager, error) {
	kind, err := vro.New(nil)
	if err != nil {
		return nil, err
	}
	return challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{kind}, Store: s, Lifetime: time.Hour})
}

// request asks a replica to issue (no ID), to render (no Response) or to verify.
type request struct {
	ID, Response string
	Callers      int
}

type reply struct {
	ID, Solution  string
	Media         []byte
	Passed, Spent int
}

// serve answers requests on standard input until it closes. Any failure of the store ends it.
func serve(targetJSON string) error {
	var target testserver.Target
	if err := json.Unmarshal([]byte(targetJSON), &target); err != nil {
		return err
	}
	s, connections, err := target.Open(context.Background())
	if err != nil {
		return err
	}
	defer func() { _ = connections.Close() }()
	manager, err := newManager(s)
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for err == nil && in.More() {
		var q request
		var r reply
		if err = in.Decode(&q); err == nil {
			r, err = handle(context.Background(), manager, q)
		}
		if err == nil {
			err = out.Encode(r)
		}
	}
	return err
}

func handle(ctx context.Context, manager *challenge.Manager, q request) (r reply, err error) {
	switch {
	case q.ID == "":
		r.ID, r.Solution, err = issue(ctx, manager)
	case q.Response == "":
		var media bytes.Buffer
		err = manager.Render(ctx, q.ID, &media)
		r.Media = media.Bytes()
	default:
		for _, verdict := range verifyAtOnce(ctx, manager, q) {
			switch {
			case verdict == nil:
				r.Passed++
			case errors.Is(verdict, challenge.ErrNotFound):
				r.Spent++
			default:
				err = verdict
			}
		}
	}
	return r, err
}

func issue(ctx context.Context, manager *challenge.Manager) (id, solution string, err error) {
	c, err := manager.Issue(ctx, challenge.Request{Scope: scope})
	if err != nil {
		return "", "", err
	}
	puzzle, err := manager.Puzzle(ctx, c.ID)
	if err != nil {
		return "", "", err
	}
	return c.ID, puzzle.Solution(), nil
}

func verifyAtOnce(ctx context.Context, manager *challenge.Manager, q request) []error {
	verdicts := make([]error, q.Callers)
	var wg sync.WaitGroup
	for i := range verdicts {
		wg.Go(func() { verdicts[i] = manager.Verify(ctx, scope, q.ID, q.Response) })
	}
	wg.Wait()
	return verdicts
}

// replica is another process that shares nothing with this one but the store.
type replica struct {
	t   *testing.T
	in  *json.Encoder
	out *json.Decoder
}

func startReplica(t *testing.T, target testserver.Target) replica {
	t.Helper()
	targetJSON, err := json.Marshal(target)
	require.NoError(t, err)
	self, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.CommandContext(t.Context(), self)
	cmd.Env, cmd.Stderr = append(os.Environ(), targetVariable+"="+string(targetJSON)), os.Stderr
	in, err := cmd.StdinPipe()
	require.NoError(t, err)
	out, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	return replica{t, json.NewEncoder(in), json.NewDecoder(out)}
}

func (r replica) send(q request) { require.NoError(r.t, r.in.Encode(q)) }

func (r replica) receive() (got reply) {
	require.NoError(r.t, r.out.Decode(&got))
	return got
}

func (r replica) call(q request) reply {
	r.send(q)
	return r.receive()
}
