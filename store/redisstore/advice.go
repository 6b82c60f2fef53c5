package redisstore

import "github.com/captcha/captcha/store/internal/remote"

// noPermission holds the signs of a command that an ACL forbids, as sent and within a script.
var noPermission = []string{"NOPERM", "The user executing the script can't", "ACL failure in script"}

var advice = []remote.Advice{
	{Signs: []string{"NOAUTH", "WRONGPASS"}, Change: "check the user and the password; with Sentinel, the sentinels and the primary each have their own"},
	{Signs: noPermission, Change: "allow the account SET, GET and GETDEL on the store's keys, for counts EVAL, PTTL and INCRBY, and for the rest the commands in docs/stores.md"},
	{Signs: []string{"READONLY"}, Change: "connect to the primary"},
	{Signs: []string{"MOVED "}, Change: "this is a Redis Cluster, so use a cluster client (redis+cluster:// in captcha serve)"},
	{Signs: []string{"OOM "}, Change: "raise maxmemory, or set maxmemory-policy to volatile-ttl"},
	{Signs: []string{"MISCONF"}, Change: `turn snapshots off with save ""`},
	{Signs: []string{"certificate required"}, Change: "give the client a certificate, or set tls-auth-clients to no"},
	{Signs: []string{"EOF", "connection reset"}, Change: "if every call ends so, check whether the server wants TLS"},
}
