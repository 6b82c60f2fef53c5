"""Self-hosted CAPTCHAs, through the project's C library.

A Manager keeps its challenges in its own process. For several worker
processes, run `captcha serve` and use a Client instead.
"""

from ._client import Client
from ._manager import Kind, Manager
from ._replies import Answer, ServiceError, Verification
from ._types import CaptchaError, Challenge, Generated, NotFoundError, Prompt, Verdict

__all__ = [
    "Answer",
    "CaptchaError",
    "Challenge",
    "Client",
    "Generated",
    "Kind",
    "Manager",
    "NotFoundError",
    "Prompt",
    "ServiceError",
    "Verdict",
    "Verification",
]
