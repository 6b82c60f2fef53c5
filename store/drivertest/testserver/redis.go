package testserver

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/redis/go-redis/v9"
)

// MasterName is what the sentinel calls its primary.
const MasterName = "captcha"

const clusterSlots = 16384

// addRedis starts a server that keeps no data on disk, with more lines of configuration.
func (s *Server) addRedis(config string, flags ...string) (*Node, error) {
	server, err := program("redis-server", "/usr/bin")
	if err != nil {
		return nil, err
	}
	n, port, err := s.addNode("")
	if err != nil {
		return nil, err
	}
	file := filepath.Join(n.dir, "redis.conf")
	if err := os.WriteFile(file, []byte("bind 127.0.0.1\nport "+port+"\nsave \"\"\nrepl-diskless-sync-delay 0\n"+config), 0o600); err != nil {
		return nil, err
	}
	n.command = append([]string{server, file}, flags...)
	n.ready = func(ctx context.Context) error {
		// A plain dial first, since go-redis logs each one that fails.
		if err := n.accepts(ctx); err != nil {
			return err
		}
		_, err := n.Redis(ctx, "ping")
		return err
	}
	return n, n.Start()
}

// Redis sends one command to a Redis node and returns the reply as text.
func (n *Node) Redis(ctx context.Context, command ...any) (string, error) {
	client := redis.NewClient(&redis.Options{Addr: n.Addr, Protocol: 2, ReadTimeout: patience})
	defer func() { _ = client.Close() }()
	reply, err := client.Do(ctx, command...).Result()
	return fmt.Sprint(reply), err
}

// await repeats a command until its reply holds want.
func (n *Node) await(want string, command ...any) error {
	return poll(n.exited, func(ctx context.Context) error {
		reply, err := n.Redis(ctx, command...)
		if err == nil && !strings.Contains(reply, want) {
			err = fmt.Errorf("%v gives %q, without %q", command, reply, want)
		}
		return err
	})
}

func (s *Server) startRedis() error {
	n, err := s.addRedis("")
	if err == nil {
		s.Addrs = []string{n.Addr}
	}
	return err
}

func (s *Server) startSentinel() error {
	primary, err := s.addRedis("")
	if err != nil {
		return err
	}
	replica, err := s.addRedis("replicaof 127.0.0.1 " + primary.Port())
	if err != nil {
		return err
	}
	if err := replica.await("master_link_status:up", "info", "replication"); err != nil {
		return err
	}
	sentinel, err := s.addRedis(fmt.Sprintf(`sentinel monitor %[1]s 127.0.0.1 %[2]s 1
sentinel down-after-milliseconds %[1]s 2000
sentinel failover-timeout %[1]s 5000`, MasterName, primary.Port()), "--sentinel")
	if err != nil {
		return err
	}
	s.Addrs = []string{sentinel.Addr}
	return sentinel.await("master-link-status ok", "sentinel", "replicas", MasterName)
}

func (s *Server) startCluster() error {
	const primaries = 3
	nodes := primaries
	if s.Backend == ReplicatedCluster {
		nodes++
	}
	var buses []string
	for i := range nodes {
		bus, err := freePort()
		if err != nil {
			return err
		}
		n, err := s.addRedis("cluster-enabled yes\ncluster-node-timeout 2000\ncluster-port " + bus)
		if err != nil {
			return err
		}
		s.Addrs, buses = append(s.Addrs, n.Addr), append(buses, bus)
		commands := [][]any{{"cluster", "set-config-epoch", i + 1}}
		if i < primaries {
			commands = append(commands, []any{"cluster", "addslotsrange", i * clusterSlots / primaries, (i+1)*clusterSlots/primaries - 1})
		}
		for j, other := range s.Nodes[:i] {
			commands = append(commands, []any{"cluster", "meet", "127.0.0.1", other.Port(), buses[j]})
		}
		for _, command := range commands {
			if err := n.await("OK", command...); err != nil {
				return err
			}
		}
	}
	if nodes > primaries {
		if err := s.replicate(s.Nodes[0], s.Nodes[primaries]); err != nil {
			return err
		}
	}
	for _, n := range s.Nodes {
		if err := n.await("cluster_state:ok", "cluster", "info"); err != nil {
			return err
		}
	}
	return nil
}

func (s *Server) replicate(primary, replica *Node) error {
	id, err := primary.Redis(context.Background(), "cluster", "myid")
	if err != nil {
		return err
	}
	if err := replica.await("OK", "cluster", "replicate", id); err != nil {
		return err
	}
	for _, n := range s.Nodes { // only those who know of the replica can vote for it
		if err := n.await("slave "+id, "cluster", "nodes"); err != nil {
			return err
		}
	}
	return replica.await("master_link_status:up", "info", "replication")
}
