"""The manager, and the kinds that it offers."""

import ctypes
import json
import os
import weakref
from collections.abc import Iterable
from datetime import timedelta

from ._native import INVALID, OK, Buffer, library
from ._types import CaptchaError, Challenge, Generated, NotFoundError, Verdict, challenge_from, prompt_from


class Kind:
    """A kind with options, as in Kind("classic", dark=True, fonts=Path("fonts"))."""

    def __init__(self, kind: str, /, **options: object) -> None:
        self.kind = kind
        self.options = options


class Manager:
    """Issues challenges and lets each be answered once. It is safe to share among threads.

    It offers every kind unless `kinds` names some, the default first. Bad
    options raise ValueError, which names the one at fault.
    """

    def __init__(
        self,
        kinds: Iterable[str | Kind] | None = None,
        *,
        lifetime: timedelta = timedelta(minutes=5),
        capacity: int = 1_000_000,
    ) -> None:
        if not isinstance(lifetime, timedelta):
            raise ValueError("lifetime: want a datetime.timedelta")
        if isinstance(kinds, (str, Kind)):
            kinds = [kinds]
        options = {"kinds": None if kinds is None else list(kinds), "lifetime": lifetime, "capacity": capacity}
        handle = ctypes.c_uint64()
        self._library = library()
        _result(*self._library.call("captcha_manager_new", json.dumps(options, default=_to_json), handle))
        self._handle = handle.value
        self._free = weakref.finalize(self, self._library.free_manager, self._handle)

    def issue(self, scope: str = "", *, kind: str = "", language: str = "") -> Challenge:
        """Starts a challenge for a purpose such as "login". It draws nothing."""
        return challenge_from(json.loads(_result(*self._call("captcha_issue", scope, kind, language))))

    def render(self, id: str) -> bytes:
        """Returns the media of a live challenge, or raises NotFoundError. It spends nothing."""
        return _result(*self._call("captcha_render", id))

    def verify(self, scope: str, id: str | None, response: str | None) -> Verdict:
        """Judges a response. Right or wrong, the challenge is spent. None counts as ""."""
        return _verdict(*self._call("captcha_verify", scope, id, response))

    def generate(self, seed: str, *, kind: str = "") -> Generated:
        """Makes the challenge of a seed, as the command line does, and stores nothing."""
        media = Buffer()
        made = json.loads(_result(*self._call("captcha_generate", kind, seed, media)))
        return Generated(made["kind"], prompt_from(made["prompt"]), made["solution"], self._library.take(media))

    def check(self, seed: str, response: str, *, kind: str = "") -> Verdict:
        """Judges a response to the challenge of a seed. It keeps no state, so it stops no replay."""
        return _verdict(*self._call("captcha_check", kind, seed, response))

    def close(self) -> None:
        """Frees the manager now, and not when it is collected."""
        self._free()

    def __enter__(self) -> "Manager":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, function: str, *arguments: str | Buffer | None) -> tuple[int, bytes]:
        for argument in arguments:  # ctypes may take a number, say from a JSON body, for an address
            if not isinstance(argument, (str, Buffer, type(None))):
                raise TypeError(f"expected str, not {type(argument).__name__}")
        return self._library.call(function, self._handle, *arguments)


def _to_json(value: object) -> object:
    if isinstance(value, Kind):
        return {"kind": value.kind, "options": value.options}
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise TypeError(f"{type(value).__name__} cannot be an option")


def _result(status: int, out: bytes) -> bytes:
    if status == OK:
        return out
    message = out.decode(errors="replace")
    if status in (Verdict.EXPIRED.value, Verdict.NOT_FOUND.value):
        raise NotFoundError(message)
    if status in (INVALID, Verdict.TOO_LONG.value):
        raise ValueError(message)
    raise CaptchaError(message)


def _verdict(status: int, out: bytes) -> Verdict:
    if status > Verdict.TOO_LONG.value:
        _result(status, out)
    return Verdict(status)
