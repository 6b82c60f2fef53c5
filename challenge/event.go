package challenge

import "time"

// Event is what an observer learns. It holds no id, scope or answer, so it is
// safe to log.
type Event struct {
	// Type is what happened.
	Type EventType
	// Kind is the name of the challenge's kind.
	Kind string
	// Attempt is the challenge's place in its series, from 1.
	Attempt int
	// Elapsed is the time since the challenge was issued.
	Elapsed time.Duration
	// Price is the challenge's, if it has one.
	Price Price
	// Reason says what set the price. It comes with EventIssued and EventRefused.
	Reason string
}

// EventType names what happened to a challenge.
type EventType string

// The types of event. A challenge that nobody comes back to has only EventIssued.
const (
	EventIssued  EventType = "issued"
	EventPassed  EventType = "passed"
	EventWrong   EventType = "wrong"   // a wrong answer, or one for another scope
	EventExpired EventType = "expired" // answered or renewed too late
	// EventRefused is from a front end that would not issue or judge a challenge for its price's sake.
	EventRefused EventType = "refused"
)

func eventOf(what EventType, r record, now time.Time) Event {
	return Event{Type: what, Kind: r.kind, Attempt: r.used + 1, Elapsed: max(0, now.Sub(r.issuedAt())), Price: r.price}
}

func (m *Manager) observe(what EventType, r record, now time.Time) { m.tell(eventOf(what, r, now)) }

func (m *Manager) tell(event Event) {
	if m.options.Observer != nil {
		m.options.Observer(event)
	}
}
