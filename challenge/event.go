package challenge

import "time"

// Event is something that happened at a manager, or at a front end on it. It holds
// no id, token, answer, user name or address.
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
	// Reason says what set the price, with EventIssued and EventRefused. The types
	// that only [Options.Events] gets give their own words.
	Reason string
	// Scope is the scope as the manager sees it, where it is known. A visitor may have
	// chosen it, and it holds whatever the site put in. [Options.Observer] never gets it.
	Scope string
}

// EventType names what happened.
type EventType string

// The events of a challenge. One that nobody comes back to has only EventIssued.
const (
	EventIssued  EventType = "issued"
	EventPassed  EventType = "passed"
	EventWrong   EventType = "wrong"   // a wrong answer, or one for another scope
	EventExpired EventType = "expired" // answered or renewed too late
	// EventRefused is from a front end that would not issue or judge a challenge for its price's sake.
	EventRefused EventType = "refused"
)

// The events of front ends, which only [Options.Events] gets.
const (
	// EventAccepted is a guarded request that showed a good token or answer.
	EventAccepted EventType = "accepted"
	// EventRejected is a guarded request that was turned away. Its Reason is that of
	// the reply, such as "empty" or "expired".
	EventRejected EventType = "rejected"
	// EventLimited is a request over a limit. Its Reason names the limit: "issue",
	// "media" or "answer", or "busy" for load that was shed.
	EventLimited EventType = "limited"
	// EventLogin is a try at a password. Its Reason is "success", "wrong_password",
	// "challenged" if the try ended for want of a pass, or "unavailable".
	EventLogin EventType = "login"
	// EventSiteverify is a backend's call to the service. Its Reason is "success" or
	// the first error code.
	EventSiteverify EventType = "siteverify"
)

// Emit adds a front end's event to the manager's stream.
func (m *Manager) Emit(event Event) {
	if m.options.Events != nil {
		m.options.Events(event)
	}
	if m.options.Observer == nil {
		return
	}
	switch event.Type {
	case EventIssued, EventPassed, EventWrong, EventExpired, EventRefused:
		event.Scope = ""
		m.options.Observer(event)
	}
}

func eventOf(what EventType, r record, now time.Time) Event {
	return Event{Type: what, Kind: r.kind, Attempt: r.used + 1, Elapsed: max(0, now.Sub(r.issuedAt())), Price: r.price, Scope: r.scope}
}

func (m *Manager) observe(what EventType, r record, now time.Time) { m.Emit(eventOf(what, r, now)) }
