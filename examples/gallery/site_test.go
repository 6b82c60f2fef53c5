package main

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

func call(handler http.Handler, method, path, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, httptest.NewRequest(method, path, strings.NewReader(body)))
	return w
}

func TestOnlyPracticeIsRecordedAndWithoutIdsOrAnswers(t *testing.T) {
	site, err := newSite(&study{journal: io.Discard})
	require.NoError(t, err)
	for _, endpoint := range []string{"/captcha/", "/trial/"} {
		var c challenge.Challenge
		require.NoError(t, json.Unmarshal(call(site, "POST", endpoint+"challenges", `{"scope": "only:classic"}`).Body.Bytes(), &c))
		call(site, "POST", endpoint+"challenges/"+c.ID+"/answer", `{"response": "my guess"}`)
	}
	assert.Regexp(t, `^minute,kind,event,seconds\n[-\dT:]+Z,classic,issued,0.000\n[-\dT:]+Z,classic,wrong,[\d.]+\n$`,
		call(site, "GET", "/results.csv", "").Body.String())
	assert.Contains(t, call(site, "GET", "/results.json", "").Body.String(), `"kind":"classic","shown":1,"passed":0,"wrong":1`)
	for _, page := range []string{"/", "/practice", "/results", "/static/gallery.css"} {
		assert.Equal(t, http.StatusOK, call(site, "GET", page, "").Code, page)
	}
	assert.Equal(t, http.StatusForbidden, call(site, "POST", "/", "").Code)
}

func TestTallies(t *testing.T) {
	s := &study{journal: io.Discard}
	for seconds, what := range map[time.Duration]challenge.EventType{
		1: challenge.EventPassed, 2: challenge.EventPassed, 5: challenge.EventWrong, 60: challenge.EventPassed, 300: challenge.EventExpired,
	} {
		s.record(challenge.Event{Type: challenge.EventIssued, Kind: "vro"})
		s.record(challenge.Event{Type: what, Kind: "vro", Elapsed: seconds * time.Second})
	}
	s.record(challenge.Event{Type: challenge.EventIssued, Kind: "tgc"})
	assert.Equal(t, []tally{
		{Kind: "tgc", Shown: 1, Unanswered: 1},
		{Kind: "vro", Shown: 5, Passed: 3, Wrong: 1, Unanswered: 1, Accuracy: 75, MedianSeconds: 3.5},
	}, s.tallies())
}

func TestAJournalOutlastsARestart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.csv")
	for range 2 {
		journal, err := openJournal(path)
		require.NoError(t, err)
		(&study{journal: journal}).record(challenge.Event{Type: challenge.EventPassed, Kind: "vro", Elapsed: time.Second})
		require.NoError(t, journal.Close())
	}
	saved, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Regexp(t, `^minute,kind,event,seconds\n(.*,vro,passed,1.000\n){2}$`, string(saved))
}

func TestNoDatabaseDriverIsImported(t *testing.T) {
	imports, err := exec.Command("go", "list", "-deps", ".").Output()
	require.NoError(t, err)
	assert.Contains(t, string(imports), "captcha/web")
	assert.NotRegexp(t, "sql|redis|pgx", string(imports))
}
