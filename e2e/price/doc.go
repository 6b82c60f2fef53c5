// Package price measures what passes cost a program that takes the cheapest way,
// over two replicas on Redis. With -full it does so at the default size.
package price
