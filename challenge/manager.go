package challenge

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/internal/state/hooks"
	"github.com/captcha/captcha/internal/state/seal"
	"github.com/captcha/captcha/store"
)

// Manager issues challenges and lets each be answered once. It is safe for
// concurrent use, and managers with the same options and store act as one.
type Manager struct {
	options Options
	kinds   map[string]Kind
	names   []string
	seeded  *seededSource
	pricer  Pricer
	// looksFirst is set once a kind has called an answer blank that looksBlank did not.
	looksFirst *atomic.Bool
	hookHolder
}

// hookHolder keeps the embedded field unexported.
type hookHolder = hooks.Holder

// Request says which challenge is wanted. Each zero field means the default.
type Request struct {
	// Scope binds the challenge to its purpose, such as "login" or
	// "signup:<session>". At most 256 bytes.
	Scope string
	// Kind names one of the kinds on offer for the scope. Default: the first.
	Kind string
	// Language is a BCP 47 tag, or a comma-separated list of them in order of
	// preference, for the prompt. It never changes the solution.
	Language string
	// Sealed asks for a challenge that is kept nowhere: its id carries it, encrypted,
	// as do those of the rest of its series. The store hears of it only after a right
	// proof of work, or a guess at a puzzle without one. Until it expires it can be
	// rendered and renewed, even if it was answered. The wish is passed over if the
	// store is no [store.Marker], or the manager has a [Pricer] of yours.
	Sealed bool
}

// Challenge is what a client is given. All of it may be sent; ID must not be logged.
type Challenge struct {
	// ID is the client's only handle on the challenge: 22 URL-safe characters, or
	// under 1,024 if it is sealed.
	ID string `json:"id"`
	// Kind is the name of its kind.
	Kind string `json:"kind"`
	// Prompt says how to show it.
	Prompt Prompt `json:"prompt"`
	// ExpiresAt is when answers stop counting.
	ExpiresAt time.Time `json:"expires_at"`
	// AttemptsLeft counts this challenge and those that may follow in its series.
	AttemptsLeft int `json:"attempts_left"`
	// Price is zero unless the manager has a [Pricer].
	Price Price `json:"price,omitzero"`
}

// LogValue implements [slog.LogValuer], leaving out the id.
func (c Challenge) LogValue() slog.Value {
	return slog.GroupValue(slog.String("kind", c.Kind), slog.Int("attempts_left", c.AttemptsLeft))
}

// NewManager checks the options and names the field at fault.
func NewManager(options *Options) (*Manager, error) {
	m := &Manager{kinds: map[string]Kind{}, seeded: new(seededSource), looksFirst: new(atomic.Bool)}
	if options != nil {
		m.options = *options
	}
	if err := m.options.resolve(); err != nil {
		return nil, err
	}
	keys := seal.NewKeyring(m.options.Store, m.options.Namespace, m.options.Now, m.newSealingKey)
	*hooks.Of(&m.hookHolder) = hooks.Hooks{UnderTest: new(atomic.Bool), Keys: keys}
	for _, kind := range m.options.Kinds {
		m.kinds[kind.Name()] = kind
		m.names = append(m.names, kind.Name())
	}
	return m, nil
}

// Kinds returns the names of the kinds on offer for a scope, the default first.
// A name from [Options.Offer] that is no kind's is listed too, so that the
// mistake shows: [Manager.Issue] names it in its error.
func (m *Manager) Kinds(scope string) []string { return slices.Clone(m.offered(scope)) }

// Issue starts a series with a new challenge. It draws nothing.
func (m *Manager) Issue(ctx context.Context, request Request) (*Challenge, error) {
	if err := checkLength("scope", request.Scope, maxScopeBytes); err != nil {
		return nil, err
	}
	return m.issue(ctx, Draw{Scope: request.Scope, Kind: request.Kind}, request.Language, new(openChallenge), request.Sealed)
}

// Render writes the media of a live challenge, the same bytes each time, and
// spends nothing.
func (m *Manager) Render(ctx context.Context, id string, w io.Writer) error {
	puzzle, err := m.Puzzle(ctx, id)
	if err != nil {
		return err
	}
	return puzzle.Render(w)
}

// Puzzle returns the puzzle of a live challenge, and spends nothing. The result
// knows its solution: keep it on the server.
func (m *Manager) Puzzle(ctx context.Context, id string) (Puzzle, error) {
	c, err := m.loadChallenge(ctx, store.Store.Get, id)
	if err != nil {
		return nil, err
	}
	if c.expired(m.options.Now()) {
		return nil, ErrExpired
	}
	kind, err := m.kindOfOpen(&c)
	if err != nil {
		return nil, err
	}
	return kind.Generate(c.seed), nil
}

// Renew spends a challenge and returns the next of its series, in the same
// scope. An empty kind keeps the kind; language is as in [Request]. Renewing
// uses an attempt unless the challenge had expired. [ErrKind] and
// [ErrTooManyAttempts] leave the challenge as it was, so the last one of a
// series can still be answered.
func (m *Manager) Renew(ctx context.Context, id, kind, language string) (*Challenge, error) {
	c, err := m.loadChallenge(ctx, store.Store.Get, id)
	if err != nil {
		return nil, err
	}
	next := Draw{Scope: c.scope, Kind: cmp.Or(kind, c.kind), Last: c.price}
	if _, err := m.kindFor(next.Scope, next.Kind); err != nil {
		return nil, err
	}
	now := m.options.Now()
	if !c.expired(now) {
		c.used++
	}
	if c.used >= m.options.Attempts {
		return nil, ErrTooManyAttempts
	}
	if c.sealed == nil {
		if _, err := m.load(ctx, store.Store.Take, c.key); err != nil {
			return nil, err
		}
	}
	if c.expired(now) {
		m.observe(EventExpired, c.record, now)
	}
	return m.issue(ctx, next, language, &c, c.sealed != nil)
}

// issue makes the challenge that follows last, whose attempts include its own. For
// the first of a series, last is zero.
func (m *Manager) issue(ctx context.Context, draw Draw, language string, last *openChallenge, sealed bool) (*Challenge, error) {
	if sealed && m.canSeal() {
		if c, err := m.issueSealed(ctx, draw, language, last, nil); c != nil || err != nil {
			return c, err
		}
	}
	decision, kind, err := m.decide(ctx, draw)
	if err != nil {
		return nil, err
	}
	var id challengeID
	var r record
	if err := underNewKeys(ctx, func() (err error) {
		var salt [16]byte
		if id, salt, err = m.newIDAndSalt(); err != nil {
			return err
		}
		r = m.newRecord(salt, last.used, kind.Name(), draw.Scope, decision.Price)
		return m.save(store.Unpaid(ctx), m.storeKey(domainID, id[:]), r, r.issuedAt())
	}); err != nil {
		return nil, err
	}
	return m.announce(encodeSecret(id[:]), r, promptIn(kind.Generate(deriveSeed(r.salt, id)), language), decision.Reason), nil
}

func (m *Manager) newRecord(salt [16]byte, used int, kind, scope string, price Price) record {
	now := m.options.Now()
	return record{salt: salt, used: used, kind: kind, scope: scope, price: price, issued: now.UnixMilli(), expires: now.Add(m.options.Lifetime).UnixMilli()}
}

// announce emits a new challenge's event, and returns what its client is given.
func (m *Manager) announce(id string, r record, prompt Prompt, reason string) *Challenge {
	issued := eventOf(EventIssued, r, r.issuedAt())
	issued.Reason = reason
	m.Emit(issued)
	return &Challenge{ID: id, Kind: r.kind, ExpiresAt: r.expiresAt().UTC(), AttemptsLeft: m.options.Attempts - r.used, Prompt: prompt, Price: r.price}
}

func promptIn(puzzle Puzzle, language string) Prompt {
	if localized, ok := puzzle.(Localized); ok && language != "" {
		return localized.PromptIn(language)
	}
	return puzzle.Prompt()
}

func (m *Manager) offered(scope string) []string {
	if m.options.Offer == nil {
		return m.names
	}
	return m.options.Offer(scope)
}

func (m *Manager) kindFor(scope, name string) (chosen Kind, err error) {
	names := m.offered(scope)
	for _, offered := range names {
		kind := m.kinds[offered]
		if kind == nil {
			return nil, fmt.Errorf("challenge: Options.Offer names %.70q, and Options.Kinds has only %q", offered, m.names)
		}
		if chosen == nil && (name == "" || name == offered) {
			chosen = kind
		}
	}
	if chosen == nil {
		return nil, fmt.Errorf("%w: this scope has %q", ErrKind, names)
	}
	return chosen, nil
}
