package main

import (
	"context"
	"maps"
	"slices"
	"text/tabwriter"

	"github.com/captcha/captcha/kinds"
)

func runKinds(_ context.Context, con *console, args []string) error {
	names, err := newFlags(con, "kinds [KIND]", "Lists the kinds of challenge, or the options of one.").parse(args)
	if err != nil {
		return err
	}
	if len(names) > 1 {
		return usagef("unexpected argument %q", names[1])
	}
	registry, table := kinds.Builtin(), tabwriter.NewWriter(con.stdout, 0, 0, 3, ' ', 0)
	if len(names) == 0 {
		for _, name := range registry.Names() {
			printf(table, "%s\t%s\n", name, registry.About(name))
		}
		return table.Flush()
	}
	options, err := registry.Options(names[0])
	if err != nil {
		return usageError{err}
	}
	for _, key := range slices.Sorted(maps.Keys(options)) {
		printf(table, "%s\t%s\n", key, options[key])
	}
	return table.Flush()
}
