package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/kinds"
	"github.com/captcha/captcha/store"
)

// errInvalid marks a fault in the caller's arguments.
var errInvalid = errors.New("invalid argument")

// manager is what a handle stands for.
type manager struct {
	*challenge.Manager
	kinds []challenge.Kind
}

type managerOptions struct {
	Kinds    []json.RawMessage `json:"kinds"`
	Lifetime string            `json:"lifetime"`
	Capacity int               `json:"capacity"`
}

func newManager(optionsJSON string) (*manager, error) {
	var o managerOptions
	if err := optionmap.DecodeJSON(cmp.Or(optionsJSON, "{}"), &o); err != nil {
		return nil, err
	}
	lifetime, err := time.ParseDuration(cmp.Or(o.Lifetime, "0"))
	if err != nil {
		return nil, fmt.Errorf("lifetime: %w", err)
	}
	memory, err := store.NewMemory(&store.MemoryOptions{Capacity: o.Capacity})
	if err != nil {
		return nil, err
	}
	if o.Kinds == nil {
		for _, name := range kinds.Builtin().Names() {
			o.Kinds = append(o.Kinds, fmt.Appendf(nil, "%q", name))
		}
	}
	m := &manager{}
	for i, entry := range o.Kinds {
		kind, err := newKind(entry)
		if err != nil {
			return nil, fmt.Errorf("kinds[%d]: %w", i, err)
		}
		m.kinds = append(m.kinds, kind)
	}
	m.Manager, err = challenge.NewManager(&challenge.Options{Kinds: m.kinds, Store: memory, Lifetime: lifetime})
	return m, err
}

// newKind takes a name, or an object with a name and options.
func newKind(entry json.RawMessage) (challenge.Kind, error) {
	var spec struct {
		Kind    string        `json:"kind"`
		Options optionmap.Map `json:"options"`
	}
	if json.Unmarshal(entry, &spec.Kind) != nil {
		if err := optionmap.DecodeJSON(string(entry), &spec); err != nil {
			return nil, err
		}
	}
	return kinds.Builtin().NewFromMap(spec.Kind, spec.Options)
}

func (m *manager) issue(request challenge.Request) ([]byte, error) {
	c, err := m.Issue(context.Background(), request)
	if err != nil {
		return nil, err
	}
	// No attempts_left: this interface has no series.
	return json.Marshal(map[string]any{"id": c.ID, "kind": c.Kind, "prompt": c.Prompt, "expires_at": c.ExpiresAt})
}

func (m *manager) render(id string) ([]byte, error) {
	var media bytes.Buffer
	err := m.Render(context.Background(), id, &media)
	return media.Bytes(), err
}

func (m *manager) kind(name string) (challenge.Kind, error) {
	for _, kind := range m.kinds {
		if name == "" || name == kind.Name() {
			return kind, nil
		}
	}
	return nil, fmt.Errorf("%w: this manager has %q", challenge.ErrKind, m.Kinds(""))
}

func (m *manager) generate(kindName, seed string) (description, media []byte, err error) {
	kind, err := m.kind(kindName)
	if err != nil {
		return nil, nil, err
	}
	puzzle := kind.Generate(challenge.SeedOf(seed))
	var rendered bytes.Buffer
	if err := puzzle.Render(&rendered); err != nil {
		return nil, nil, err
	}
	description, err = json.Marshal(map[string]any{"kind": kind.Name(), "solution": puzzle.Solution(), "prompt": puzzle.Prompt()})
	return description, rendered.Bytes(), err
}

func (m *manager) check(kindName, seed, response string) error {
	kind, err := m.kind(kindName)
	if err != nil {
		return err
	}
	return kind.Verify(challenge.SeedOf(seed), response)
}
