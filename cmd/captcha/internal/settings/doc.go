// Package settings reads a server's configuration from a TOML file, the environment
// and flags, and turns it into what the library takes.
//
// [All] lists the settings for a command line, and [Load] merges the three sources into
// a [Config]. Its methods and [NewCatalog] check and convert the values. Their errors
// name the key at fault and quote no secret, and [RenameOption] gives the library's
// errors that form too. docs/service.md describes the keys.
package settings
