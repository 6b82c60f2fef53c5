"""The values that a Client gives back."""

from dataclasses import dataclass, field
from datetime import datetime

from ._types import CaptchaError, Challenge


class ServiceError(CaptchaError):
    """A call of the service failed. It says nothing of whether a visitor is a person.

    `reason` is the service's word for it, such as "rate_limited" or
    "invalid-input-secret", and `retry_after` the seconds to wait, if it said.
    """

    def __init__(self, message: str, reason: str = "unavailable", retry_after: int | None = None) -> None:
        super().__init__(message)
        self.reason = reason
        self.retry_after = retry_after


@dataclass(frozen=True)
class Verification:
    """What became of a token. It is true only for a pass; else `reason` says why not.

    Under the rising price a pass has a `reference`, to keep for Client.report.
    """

    passed: bool
    reason: str = ""
    hostname: str = ""
    solved_at: datetime | None = None
    reference: str = field(default="", repr=False)

    def __bool__(self) -> bool:
        return self.passed


@dataclass(frozen=True)
class Answer:
    """What became of a response. It is true only for a right one, which earns a token.

    Else `reason` is "empty", "wrong", "expired", "too_many_attempts" or
    "price_rose", and `next` may go on with the series.
    """

    token: str = field(default="", repr=False)
    reason: str = ""
    next: Challenge | None = None

    def __bool__(self) -> bool:
        return self.token != ""
