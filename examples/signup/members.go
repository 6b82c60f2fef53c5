package main

import (
	"crypto/rand"
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"
)

const maxMembers, maxNameBytes = 10_000, 400

type member struct {
	name, session, reference string
	isConfirmed              bool
}

// members stands in for a site's database and its sessions.
type members struct {
	mu   sync.Mutex
	rows []member
}

// add makes a member and signs them in.
func (m *members) add(w http.ResponseWriter, name, reference string) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch {
	case len(m.rows) == maxMembers:
		return errors.New("this example has no room for more members")
	case name == "" || len(name) > maxNameBytes || slices.ContainsFunc(m.rows, func(row member) bool { return row.name == name }):
		return errors.New("that name is empty, too long or taken")
	}
	row := member{name: strings.Clone(name), session: rand.Text(), reference: reference}
	m.rows = append(m.rows, row)
	http.SetCookie(w, &http.Cookie{Name: "session", Value: row.session, Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode})
	return nil
}

// find needs the lock. For a visitor who is not signed in, it returns a blank row.
func (m *members) find(r *http.Request) *member {
	if cookie, err := r.Cookie("session"); err == nil {
		if i := slices.IndexFunc(m.rows, func(row member) bool { return row.session == cookie.Value }); i >= 0 {
			return &m.rows[i]
		}
	}
	return new(member)
}

func (m *members) of(r *http.Request) member {
	m.mu.Lock()
	defer m.mu.Unlock()
	return *m.find(r)
}

func (m *members) setConfirmed(r *http.Request, isConfirmed bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.find(r).isConfirmed = isConfirmed
}

// confirmedName leaves out accounts that are not confirmed, since a bot makes those for nothing.
func (m *members) confirmedName(r *http.Request) string {
	if row := m.of(r); row.isConfirmed {
		return row.name
	}
	return ""
}
