// Gallery shows the rising price on a sign-up form and every kind of challenge
// live, and has a practice mode that measures how well people do at each.
//
//	go run ./examples/gallery
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"time"
)

func main() {
	log.SetFlags(0)
	addr := flag.String("addr", "127.0.0.1:8080", "`address` to listen on; port 0 picks a free one")
	results := flag.String("results", "", "CSV `file` to append practice results to")
	flag.Parse()
	if err := run(*addr, *results); err != nil {
		log.Fatal("gallery: ", err)
	}
}

func run(addr, results string) error {
	journal := io.Discard
	if results != "" {
		file, err := openJournal(results)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // each row is written through at once
		journal = file
	}
	handler, err := newSite(&study{journal: journal})
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return fmt.Errorf("%w; choose another address with -addr", err)
	}
	fmt.Fprintf(os.Stderr, "The gallery is at http://%s/\n", listener.Addr())
	server := &http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, IdleTimeout: time.Minute}
	return server.Serve(listener)
}
