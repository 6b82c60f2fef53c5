// Package testkit holds what this project's own tests share: finding outside
// programs, and the checks for kinds. A missing program or file skips a test,
// or fails it when CI=true.
//
// Servers are in store/drivertest/testserver, which links the database drivers.
package testkit
