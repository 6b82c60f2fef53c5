package price

import "github.com/captcha/captcha/challenge"

// Role is the part that a kind plays under a price.
type Role int

// The roles.
const (
	Fallback Role = iota // a puzzle without work
	WorkAlone
	PuzzleWithWork
)

// Kinds gives a sample prompt for a kind's name, which tells the kind's role.
type Kinds func(name string) challenge.Prompt

// RoleOf returns a kind's role.
func (k Kinds) RoleOf(kind string) Role {
	switch prompt := k(kind); {
	case prompt.Work == nil:
		return Fallback
	case prompt.Input == challenge.InputNone:
		return WorkAlone
	}
	return PuzzleWithWork
}

// WithRoles returns those of the kinds that play the roles, in the roles' order.
func (k Kinds) WithRoles(kinds []string, roles ...Role) (chosen []string) {
	for _, role := range roles {
		for _, kind := range kinds {
			if k.RoleOf(kind) == role {
				chosen = append(chosen, kind)
			}
		}
	}
	return chosen
}

// Choices returns the kinds that are worth a person's choosing, the default first.
func (k Kinds) Choices(offered []string, wantsPuzzle bool) []string {
	if alone := k.WithRoles(offered, WorkAlone); !wantsPuzzle && len(alone) > 0 {
		return alone
	}
	return k.WithRoles(offered, PuzzleWithWork, WorkAlone)
}

// Default returns the kind for a client that names none.
func (k Kinds) Default(offered []string, wantsPuzzle bool) string {
	if kinds := append(k.Choices(offered, wantsPuzzle), k.WithRoles(offered, Fallback)...); len(kinds) > 0 {
		return kinds[0]
	}
	return ""
}
