// Package login tests the guard of password logins on replicas that share a real store.
package login
