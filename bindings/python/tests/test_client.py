"""Tests the installed client against the service. SERVICE_BINARY names the captcha program."""

import http.client
import json
import multiprocessing
import os
import subprocess
import threading
import unittest
from datetime import datetime, timedelta, timezone
from http.server import BaseHTTPRequestHandler, HTTPServer
from unittest import mock

from libcaptcha import Client, NotFoundError, ServiceError

SECRET = "a secret for these tests"


def passes(url: str, token: str) -> bool:
    return bool(Client(url, SECRET).verify("login", token))


class ClientTest(unittest.TestCase):
    def serve(self, *flags: str) -> str:
        command = [os.environ["SERVICE_BINARY"], "serve", "--addr", "127.0.0.1:0", "--secret", SECRET, *flags]
        environment: dict[str, str] = {}
        self.service = subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        )
        self.addCleanup(self.service.communicate)
        self.addCleanup(self.service.terminate)
        assert self.service.stdout is not None
        return str(self.service.stdout.readline().split()[-1])

    def setUp(self) -> None:
        self.url = self.serve("--test-seed", "python", "--key", "shop", "--kinds", "vro,tgc")
        self.client = Client(self.url, SECRET, site="shop", timeout=timedelta(minutes=1))

    def solution(self, id: str) -> str:
        connection = http.client.HTTPConnection(self.url.removeprefix("http://"))
        self.addCleanup(connection.close)
        connection.request("GET", f"/test/solution/{id}")
        return str(json.load(connection.getresponse())["solution"])

    def token(self) -> str:
        id = self.client.issue("login").id
        return self.client.answer(id, self.solution(id)).token

    def test_a_series(self) -> None:
        first = self.client.issue("login", language="de")
        self.assertEqual((first.kind, first.prompt.language), ("vro", "de"))
        self.assertTrue(self.client.render(first.id).startswith(b"\x89PNG"))
        wrong = self.client.answer(self.client.renew(first.id, kind="tgc").id, "?")
        self.assertEqual((bool(wrong), wrong.reason), (False, "wrong"))
        assert wrong.next is not None
        right = self.client.answer(wrong.next.id, self.solution(wrong.next.id))
        self.assertTrue(right)
        self.assertNotIn(right.token, repr(right))

        verification = self.client.verify("login", right.token, hostname="")
        self.assertTrue(verification)
        assert verification.solved_at is not None
        self.assertLess(abs(datetime.now(timezone.utc) - verification.solved_at), timedelta(minutes=5))
        for id in (first.id, "../../healthz", ""):
            self.assertRaises(NotFoundError, self.client.render, id)

    def test_refusals_are_false(self) -> None:
        spent = self.token()
        self.client.verify("login", spent)
        for reason, verification in [
            ("timeout-or-duplicate", self.client.verify("login", spent)),
            ("action-mismatch", self.client.verify("signup", self.token())),
            ("hostname-mismatch", self.client.verify("login", self.token(), hostname="shop.example")),
            ("missing-input-response", self.client.verify("login", None)),
            *[
                ("invalid-input-response", self.client.verify("login", junk))
                for junk in ("junk", ["a"], "x" * 20_000, "\U0001f600" * 2000, "\ud800")
            ],
        ]:
            self.assertEqual((bool(verification), verification.reason), (False, reason))

    def test_a_sealed_pass_is_reported_once(self) -> None:
        self.assertEqual(self.client.verify("login", self.token()).reference, "")
        self.url = self.serve("--test-seed", "python", "--auto")
        client = Client(self.url, SECRET, timeout=timedelta(minutes=1))
        id = client.issue("login", sealed=True).id
        self.assertGreater(len(id), 64)
        verification = client.verify("login", client.answer(id, self.solution(id)).token)
        self.assertNotIn(verification.reference, repr(verification))
        client.report(verification.reference, "abuse")
        self.assertEqual(client.issue().kind, "classic+pow")
        for reason, caller, reference in [
            ("already_reported", client, verification.reference),
            ("invalid_reference", client, "junk"),
            ("invalid_secret", Client(self.url, "another secret"), verification.reference),
        ]:
            with self.assertRaises(ServiceError) as raised:
                caller.report(reference, "good")
            self.assertEqual(raised.exception.reason, reason)

        connection = http.client.HTTPConnection(self.url.removeprefix("http://"))
        self.addCleanup(connection.close)
        connection.request("POST", "/challenges", headers={"Captcha-Account": client.sign_account("zo\u00eb")})
        self.assertEqual(json.load(connection.getresponse())["price"]["step"], 1)

    def test_an_account_is_signed_as_in_the_services_fixture(self) -> None:
        client = Client(self.url, "the secret of the shop\n")
        with mock.patch("time.time", return_value=1893499200.5):
            self.assertEqual(
                client.sign_account("zo\u00eb@shop.example"),
                "1.1893502800.7a6fc3ab4073686f702e6578616d706c65."
                "822a5eedc76edc1a3365ce3f1aec5dc8b29967ff580459cbc26766067b9eef46",
            )
        for name in ("", "\u00eb" * 129):
            self.assertRaisesRegex(ValueError, "name", client.sign_account, name)
        self.assertRaisesRegex(ValueError, "lifetime", client.sign_account, "zoe", lifetime=timedelta(hours=25))

    def test_a_retry_needs_the_same_key(self) -> None:
        token = self.token()
        results = [bool(self.client.verify("login", token, idempotency_key=key)) for key in ("a", "a", "b", "")]
        self.assertEqual(results, [True, True, False, False])

    def test_one_of_several_workers_gets_the_pass(self) -> None:
        with multiprocessing.Pool(4) as workers:
            self.assertEqual(sum(workers.starmap(passes, [(self.url, self.token())] * 8)), 1)

    def test_faults_of_the_set_up_raise(self) -> None:
        with self.assertRaises(ServiceError) as raised:
            Client(self.url, "another secret").verify("login", self.token())
        self.assertEqual(raised.exception.reason, "invalid-input-secret")

        limited = Client(self.serve("--issue-limit", "1", "--kinds", "vro"), SECRET)
        limited.issue()
        with self.assertRaises(ServiceError) as raised:
            limited.issue()
        self.assertEqual(raised.exception.reason, "rate_limited")
        self.assertGreater(raised.exception.retry_after or 0, 0)

        self.service.terminate()
        self.service.wait()
        self.assertRaisesRegex(ServiceError, "no usable reply", limited.verify, "login", "token")
        for url, secret in (("127.0.0.1:8080", SECRET), ("ftp://127.0.0.1", SECRET), (self.url, "")):
            self.assertRaises(ValueError, Client, url, secret)

    def test_another_servers_reply_is_no_pass(self) -> None:
        replies = [(200, b"<html>"), (200, b"null"), (200, b'{"success": "true"}'), (307, b""), (502, b"[]")]
        remaining, location = iter(replies), self.url + "/siteverify"

        class Impostor(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                self.rfile.read(int(self.headers["Content-Length"]))
                status, body = next(remaining)
                self.send_response_only(status)
                self.send_header("Location", location)
                self.end_headers()
                self.wfile.write(body)

        server = HTTPServer(("127.0.0.1", 0), Impostor)
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        client = Client(f"http://127.0.0.1:{server.server_port}", SECRET, timeout=timedelta(minutes=1))
        for _ in replies:
            self.assertRaises(ServiceError, client.verify, "login", self.token())
