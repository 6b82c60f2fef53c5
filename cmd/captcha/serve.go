package main

import (
	"context"
	"strings"

	"github.com/redis/go-redis/v9/logging"

	"github.com/captcha/captcha/cmd/captcha/internal/service"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
)

func runServe(ctx context.Context, con *console, args []string) error {
	flags := newFlags(con, "serve [--auto] [--addr A] [--store URL] [--config FILE] [--test-seed S]", `
Serves challenges and the widget to browsers, and siteverify to backends in any
language. It listens on loopback and prints how to use it. Start with --auto.

A setting such as --token-lifetime is also CAPTCHA_TOKEN_LIFETIME in the
environment and token_lifetime in the config file. Flags override the
environment, and that overrides the file. A LIST has commas between its items.`)
	file := flags.String("config", "", "read settings from this TOML `FILE`")
	testSeed := flags.String("test-seed", "", "for test suites: make the run follow from `S`, give answers away and drop the rate limits")
	allowRemote := flags.Bool("allow-remote-test-seed", false, "let --test-seed listen beyond loopback")
	var given []settings.Flag
	for _, setting := range settings.All() {
		define := flags.Func
		if setting.IsSwitch() {
			define = flags.BoolFunc
		}
		define(strings.ReplaceAll(setting.Key, "_", "-"), setting.Usage, func(value string) error {
			given = append(given, settings.Flag{Key: setting.Key, Value: value})
			return nil
		})
	}
	if err := flags.parseOnlyFlags(args); err != nil {
		return err
	}
	if flags.given("test-seed") && *testSeed == "" || flags.given("config") && *file == "" {
		return usagef("--test-seed and --config cannot be empty")
	}
	config, err := settings.Load(*file, con.environ, given)
	if err != nil {
		return usageError{err}
	}
	config.TestSeed, config.AllowRemoteTestSeed = *testSeed, *allowRemote
	s, err := service.New(config, con.stderr)
	if err != nil {
		return usageError{err}
	}
	logging.Disable() // go-redis would write its own lines among ours; its failures come back as errors too
	return s.Run(ctx, con.stdout)
}
