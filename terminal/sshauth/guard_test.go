package sshauth_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/terminal/sshauth"
	"github.com/captcha/captcha/tgc"
)

const (
	rightLetters, wrongLetters = "TKGXLBTF", "AKGXLBTF"
	rightPassword              = " open sesame "
)

func fixedSeed() challenge.Seed { return challenge.SeedOf("k0") }

func checkPassword(conn ssh.ConnMetadata, password []byte) (*ssh.Permissions, error) {
	if conn.User() != "demo" || string(password) != rightPassword {
		return nil, &ssh.BannerError{Err: errors.New("no match"), Message: "a hint for guessers"}
	}
	return &ssh.Permissions{Extensions: map[string]string{"by": "password"}}, nil
}

func newGuard(t *testing.T, options sshauth.Options) *sshauth.Guard {
	t.Helper()
	var err error
	options.Kind, err = tgc.New(nil)
	require.NoError(t, err)
	if options.Password == nil {
		options.Password = checkPassword
	}
	guard, err := sshauth.New(&options)
	require.NoError(t, err)
	return guard
}

// person types the same letters and password at every try, and notes what was asked.
type person struct {
	letters, password string
	asked             []string
}

func (p *person) reply(name, instruction string, questions []string, echoes []bool) ([]string, error) {
	reply := p.password
	if echoes[0] {
		reply = p.letters[len(p.asked)%9:][:1]
	}
	p.asked = append(p.asked, fmt.Sprint(name, instruction, questions, echoes))
	return []string{reply}, nil
}

type user struct {
	ssh.ConnMetadata
	name string
}

func (u user) User() string { return u.name }

// timeTry runs one try on synctest's clock.
func timeTry(guard *sshauth.Guard, name string, p *person) (time.Duration, error) {
	start := time.Now()
	_, err := guard.KeyboardInteractive(user{name: name}, p.reply)
	return time.Since(start), err
}

func TestAllRefusalsLookAlike(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		checks := 0
		guard := newGuard(t, sshauth.Options{Seed: fixedSeed, Password: func(conn ssh.ConnMetadata, password []byte) (*ssh.Permissions, error) {
			if checks++; conn.User() == "demo" {
				time.Sleep(300 * time.Millisecond) // only a real user has a hash to compute
			}
			return checkPassword(conn, password)
		}})
		admitted := &person{letters: rightLetters, password: rightPassword}
		_, err := timeTry(guard, "demo", admitted)
		require.NoError(t, err)
		assert.Equal(t, "[Password: ] [false]", admitted.asked[8])

		for _, name := range []string{"demo", "nobody"} {
			for _, p := range []*person{
				{letters: wrongLetters, password: rightPassword},
				{letters: wrongLetters, password: "guess"},
				{letters: rightLetters, password: "guess"},
			} {
				checks = 0
				took, err := timeTry(guard, name, p)
				require.Error(t, err)
				assert.Equal(t, time.Second, took)
				assert.Equal(t, admitted.asked, p.asked)
				assert.NotErrorAs(t, err, new(*ssh.BannerError))
				assert.Equal(t, p.letters == wrongLetters, errors.Is(err, challenge.ErrWrong))
				assert.Equal(t, p.letters == wrongLetters, checks == 0, "a password is checked only after right letters")
			}
		}
	})
}

func TestASlowCheckSlowsEveryRefusalForAnHour(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		guard := newGuard(t, sshauth.Options{Seed: fixedSeed, Password: func(ssh.ConnMetadata, []byte) (*ssh.Permissions, error) {
			time.Sleep(2500 * time.Millisecond)
			return nil, errors.New("no")
		}})
		for _, letters := range []string{rightLetters, wrongLetters} {
			took, _ := timeTry(guard, "demo", &person{letters: letters})
			assert.Equal(t, 3*time.Second, took)
		}
		time.Sleep(time.Hour)
		took, _ := timeTry(guard, "demo", &person{letters: wrongLetters})
		assert.Equal(t, time.Second, took)
	})
}

func TestNoAccountIsLocked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		guard := newGuard(t, sshauth.Options{Seed: fixedSeed})
		for range 50 {
			_, err := timeTry(guard, "demo", &person{letters: rightLetters, password: "guess"})
			require.Error(t, err)
		}
		_, err := timeTry(guard, "demo", &person{letters: rightLetters, password: rightPassword})
		assert.NoError(t, err)
	})
}

func TestALateReplyIsRefusedEvenIfRight(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		guard := newGuard(t, sshauth.Options{Seed: fixedSeed})
		for _, lateAt := range []int{7, 8} { // the last screen, and the password
			p := &person{letters: rightLetters, password: rightPassword}
			_, err := guard.KeyboardInteractive(user{name: "demo"}, func(name, instruction string, questions []string, echoes []bool) ([]string, error) {
				if len(p.asked) == lateAt {
					time.Sleep(121 * time.Second)
				}
				return p.reply(name, instruction, questions, echoes)
			})
			assert.ErrorIs(t, err, challenge.ErrExpired)
		}
	})
}

func TestWording(t *testing.T) {
	for language, want := range map[string]string{"de": "[Passwort: ]", "ru": "[Пароль: ]", "sv": "[[2JLösenord: ]"} {
		messages := challenge.Messages{"sv": {"password": "\x1b[2JLösenord:"}}
		p := &person{letters: rightLetters, password: rightPassword}
		_, err := timeTry(newGuard(t, sshauth.Options{Seed: fixedSeed, Language: language, Messages: messages}), "demo", p)
		require.NoError(t, err)
		assert.Contains(t, p.asked[8], want)
		assert.Equal(t, language == "sv", strings.Contains(p.asked[0], "Type the"))
	}
}

func TestBadOptionsAreRefusedByName(t *testing.T) {
	for field, options := range map[string]*sshauth.Options{
		"Password":     nil,
		"Kind":         {Password: checkPassword},
		"Attempts":     {Password: checkPassword, Attempts: -1},
		"RefusalDelay": {Password: checkPassword, RefusalDelay: time.Hour},
		"Messages":     {Password: checkPassword, Messages: challenge.Messages{"en": {"pasword": "?"}}},
	} {
		_, err := sshauth.New(options)
		assert.ErrorContains(t, err, "Options."+field)
	}
}
