package main

import (
	"context"
	"fmt"
	"runtime"
	"strings"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

func heapBytes() (int64, error) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc), nil
}

// serverBytes is Redis's memory, or the pages of an SQL table and its indexes.
func serverBytes(server *testserver.Server) (size int64, err error) {
	if server.Dialect() == "" {
		return redisBytes(server)
	}
	db, err := server.DB()
	if err != nil {
		return 0, err
	}
	defer func() { _ = db.Close() }()
	query := "SELECT page_size * page_count FROM pragma_page_size, pragma_page_count"
	switch server.Backend {
	case testserver.PostgreSQL:
		query = "SELECT pg_total_relation_size('captcha_v1')"
	case testserver.MariaDB:
		if _, err := db.Exec("ANALYZE TABLE captcha_v1"); err != nil {
			return 0, err
		}
		query = "SELECT data_length + index_length FROM information_schema.tables WHERE table_name = 'captcha_v1'"
	}
	err = db.QueryRow(query).Scan(&size)
	return size, err
}

func redisBytes(server *testserver.Server) (total int64, err error) {
	for _, node := range server.Nodes {
		info, err := node.Redis(context.Background(), "info")
		if err != nil {
			return 0, err
		}
		// Clients' buffers grow and shrink by themselves.
		for field, sign := range map[string]int64{"used_memory": 1, "mem_clients_normal": -1} {
			var size int64
			if _, rest, found := strings.Cut(info, "\n"+field+":"); found { // a sentinel has neither
				if _, err := fmt.Sscan(rest, &size); err != nil {
					return 0, fmt.Errorf("reading %s: %w", field, err)
				}
			}
			total += sign * size
		}
	}
	return total, nil
}
