"""Tests the installed wheel. GOLDEN names the project's testdata/golden.json."""

import hashlib
import json
import os
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta, timezone
from pathlib import Path

from libcaptcha import CaptchaError, Challenge, Kind, Manager, NotFoundError, Verdict


def prove(challenge: Challenge) -> str:
    """Solves a proof of work from its prompt, as a browser would."""
    work = challenge.prompt.work
    assert work is not None
    numbers = []
    for i, target in enumerate(work["targets"]):
        head = b"\x10" + bytes.fromhex(work["salt"]) + i.to_bytes(4, "big")
        for n in range(work["bound"]):
            if hashlib.sha256(head + n.to_bytes(4, "big")).hexdigest() == target:
                numbers.append(str(n))
    return ",".join(numbers)


class ManagerTest(unittest.TestCase):
    def setUp(self) -> None:
        self.manager = Manager([Kind("pow", hashes=2000), "vro"])
        self.addCleanup(self.manager.close)

    def test_golden_vectors(self) -> None:
        vectors = json.loads(Path(os.environ["GOLDEN"]).read_text(encoding="utf-8"))["vectors"]
        self.assertGreater(len(vectors), 20)
        for vector in vectors:
            with self.subTest(vector), Manager([Kind(vector["kind"], **vector["options"])]) as manager:
                made = manager.generate(vector["seed"])
                self.assertEqual(made.solution, vector["solution"])
                self.assertEqual(hashlib.sha256(made.media).hexdigest(), vector["media_sha256"])
                self.assertIs(manager.check(vector["seed"], vector["solution"]), Verdict.PASSED)
                self.assertFalse(manager.check("another seed", vector["solution"] + "1"))

    def test_of_many_right_answers_one_passes(self) -> None:
        challenge = self.manager.issue("login")
        proof = prove(challenge)
        with ThreadPoolExecutor(64) as pool:
            verdicts = list(pool.map(lambda _: self.manager.verify("login", challenge.id, proof), range(64)))
        self.assertEqual(verdicts.count(Verdict.PASSED), 1)
        self.assertEqual(verdicts.count(Verdict.NOT_FOUND), 63)

    def test_only_a_pass_is_true(self) -> None:
        self.assertEqual([verdict for verdict in Verdict if verdict], [Verdict.PASSED])

    def test_issue_and_render(self) -> None:
        challenge = self.manager.issue(kind="vro", language="de-AT")
        self.assertEqual((challenge.prompt.language, challenge.prompt.media_type), ("de", "image/png"))
        self.assertGreater(challenge.expires_at, datetime.now(timezone.utc))
        self.assertNotIn(challenge.id, repr(challenge))
        self.assertTrue(self.manager.render(challenge.id).startswith(b"\x89PNG"))
        self.assertIs(self.manager.verify("", challenge.id, None), Verdict.EMPTY)
        self.assertIs(self.manager.verify("", challenge.id, "x" * 2000), Verdict.TOO_LONG)
        self.assertIs(self.manager.verify("", challenge.id, "\ud800"), Verdict.WRONG)
        self.assertRaises(NotFoundError, self.manager.render, challenge.id)

    def test_pointer_kinds_come_with_their_geometry(self) -> None:
        with Manager(["click", "slide", "rotate"]) as manager:
            self.assertEqual((manager.issue(kind="click").prompt.points or {})["count"], 4)
            self.assertEqual((manager.issue(kind="slide").prompt.piece or {})["box"]["width"], 64)
            self.assertEqual(len((manager.issue(kind="rotate").prompt.angles or {})["discs"]), 2)

    def test_text_is_not_cut_at_a_nul(self) -> None:
        challenge = self.manager.issue("login")
        self.assertIs(self.manager.verify("login", challenge.id, prove(challenge) + "\0x"), Verdict.WRONG)
        challenge = self.manager.issue("login\0a")
        self.assertIs(self.manager.verify("login\0b", challenge.id, prove(challenge)), Verdict.OTHER_SCOPE)

    def test_expiry(self) -> None:
        with Manager(["vro"], lifetime=timedelta(milliseconds=1)) as manager:
            challenge = manager.issue()
            time.sleep(0.005)
            self.assertIs(manager.verify("", challenge.id, "late"), Verdict.EXPIRED)

    def test_faults_are_named(self) -> None:
        self.assertRaisesRegex(ValueError, "widht", Manager, [Kind("vro", widht=300)])
        self.assertRaisesRegex(ValueError, "no-such-folder", Manager, [Kind("vro", fonts=Path("no-such-folder"))])
        self.assertRaisesRegex(ValueError, "not on offer", self.manager.issue, kind="audio")
        self.assertRaises(TypeError, self.manager.verify, "login", "id", 1234)

    def test_closed_manager(self) -> None:
        self.manager.close()
        self.assertRaisesRegex(CaptchaError, "freed", self.manager.issue)

    def test_forked_child_gets_an_error_and_no_hang(self) -> None:
        child = os.fork()
        if child == 0:
            try:
                self.manager.issue()
            except CaptchaError:
                os._exit(0)
            finally:
                os._exit(1)
        self.assertEqual(os.waitpid(child, 0)[1], 0)
