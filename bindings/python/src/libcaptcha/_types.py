"""The values that a Manager gives back."""

import enum
from dataclasses import dataclass, field, fields
from datetime import datetime, timezone
from typing import Any


class CaptchaError(Exception):
    """The library could not do what was asked."""


class NotFoundError(CaptchaError):
    """The challenge is unknown, spent or expired."""


class Verdict(enum.Enum):
    """What became of a response. Only PASSED is true."""

    PASSED = 0
    WRONG = 1
    EMPTY = 2
    EXPIRED = 3
    NOT_FOUND = 4
    OTHER_SCOPE = 5
    TOO_LONG = 6

    def __bool__(self) -> bool:
        return self is Verdict.PASSED


@dataclass(frozen=True)
class Prompt:
    """How to show a challenge.

    `input` is "text", "digits", "grid", "points", "piece", "angles" or "none". The
    four that need geometry have it in the field of the same name.
    """

    instruction: str
    media_type: str
    input: str
    language: str = ""
    width: int = 0
    height: int = 0
    screens: int = 0
    grid: dict[str, Any] | None = None
    work: dict[str, Any] | None = None
    points: dict[str, Any] | None = None
    piece: dict[str, Any] | None = None
    angles: dict[str, Any] | None = None


def prompt_from(values: dict[str, Any]) -> Prompt:
    return Prompt(**{each.name: values[each.name] for each in fields(Prompt) if each.name in values})


@dataclass(frozen=True)
class Challenge:
    """A live challenge. All of it may go to a client; its repr leaves out the id, for logs."""

    id: str = field(repr=False)
    kind: str
    prompt: Prompt
    expires_at: datetime


def challenge_from(values: dict[str, Any]) -> Challenge:
    return Challenge(values["id"], values["kind"], prompt_from(values["prompt"]), time_from(values["expires_at"]))


def time_from(text: str) -> datetime:
    """Reads a time in UTC, to the second. Python 3.10's fromisoformat refuses its Z."""
    return datetime.strptime(text[:19], "%Y-%m-%dT%H:%M:%S").replace(tzinfo=timezone.utc)


@dataclass(frozen=True)
class Generated:
    """The challenge of a seed, with its solution."""

    kind: str
    prompt: Prompt
    solution: str = field(repr=False)
    media: bytes = field(repr=False)
