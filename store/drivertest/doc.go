// Package drivertest is the module for the stores' tests that need a database
// driver or a server. It keeps the drivers out of the library's go.mod, where
// they would raise the versions of every importer.
//
// The folders redisstore and sqlstore test the packages of those names, the
// tests here hold both to the same, and testserver starts the servers.
package drivertest
