"""A client of `captcha serve`. It never loads the C library."""

import http.client
import json
import re
import ssl
from collections.abc import Callable
from datetime import timedelta
from typing import Any, Literal, TypeVar
from urllib.parse import quote, urlsplit

from ._account import sign_account
from ._replies import Answer, ServiceError, Verification
from ._types import Challenge, NotFoundError, challenge_from, time_from

T = TypeVar("T")

# Turnstile's limit, which keeps a visitor's junk within the service's limit on a body.
MAX_TOKEN_LENGTH = 2048
MAX_ID_LENGTH = 1024
VISITORS_FAULTS = ("missing-input-response", "invalid-input-response", "timeout-or-duplicate")


class Client:
    """Calls the service at `url`. It holds no connection, so threads and forked workers may share it.

    `site` is a site's key, by default the service's first. `timeout` bounds each
    wait on the network, and `tls` can trust a private CA.
    """

    def __init__(
        self,
        url: str,
        secret: str,
        *,
        site: str = "",
        timeout: timedelta = timedelta(seconds=5),
        tls: ssl.SSLContext | None = None,
    ) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc or parts.query:
            raise ValueError("url: want http://HOST or https://HOST, with a port and a path if need be")
        if not isinstance(secret, str) or not secret.strip():
            raise ValueError("secret: the site's secret is required")
        if not isinstance(timeout, timedelta) or timeout <= timedelta(0):
            raise ValueError("timeout: want a datetime.timedelta above 0")
        if tls is not None and parts.scheme != "https":
            raise ValueError("tls: it needs an https:// url")
        self._tls = (tls or ssl.create_default_context()) if parts.scheme == "https" else None
        self._host, self._port = parts.hostname, parts.port or (443 if self._tls else 80)
        self._root = parts.path.rstrip("/") + "/"
        self._challenges = f"sites/{quote(site, safe='')}/challenges" if site else "challenges"
        self._secret = secret
        self._timeout = timeout.total_seconds()

    def verify(
        self, scope: str, token: object, *, hostname: str | None = None, idempotency_key: str = ""
    ) -> Verification:
        """Spends a token, which is the form's field as it came, and checks its scope and the page's host.

        A wrong secret, or a service that is down, raises ServiceError. To try again
        after that, give both calls one `idempotency_key`, made anew for each form received.
        """
        if token is None:
            token = ""
        if not isinstance(token, str) or len(token) > MAX_TOKEN_LENGTH or not re.fullmatch(r"[ -~\s]*", token, re.A):
            return Verification(False, "invalid-input-response")

        def judge(reply: Any) -> Verification:
            if reply["success"] is not True:
                code = reply["error-codes"][0]
                if code not in VISITORS_FAULTS:
                    raise ServiceError(f"siteverify failed: {code}", code)
                return Verification(False, code)
            if reply["action"] != scope:
                return Verification(False, "action-mismatch")
            if hostname is not None and reply["hostname"] != hostname.lower():
                return Verification(False, "hostname-mismatch")
            solved_at = time_from(reply["challenge_ts"])
            return Verification(True, "", reply["hostname"], solved_at, reply.get("reference", ""))

        return self._post("siteverify", judge, secret=self._secret, response=token, idempotency_key=idempotency_key)

    def report(self, reference: str, outcome: Literal["good", "abuse"]) -> None:
        """Says how a pass turned out, by its Verification's `reference`: once, and by default within a week.

        It raises ServiceError with the reason "already_reported", "invalid_reference" (damaged,
        another site's or too old), "invalid_outcome", "invalid_secret", or "unavailable", after
        which it can be called again.
        """

        def check(reply: Any) -> None:
            if reply["success"] is not True:
                raise ValueError

        self._post("report", check, secret=self._secret, reference=reference, outcome=outcome)

    def sign_account(self, name: str, *, lifetime: timedelta = timedelta(hours=1)) -> str:
        """Returns the widget's `account` attribute for a signed-in visitor, who is then priced by that name.

        It calls nothing. The visitor can read the name, and `lifetime` is a day at most.
        """
        return sign_account(self._secret, name, lifetime)

    def issue(self, scope: str = "", *, kind: str = "", language: str = "", sealed: bool = False) -> Challenge:
        """Starts a series of challenges, for a visitor who has no widget.

        A `sealed` one is kept nowhere, and has ids of up to 1,024 characters.
        """
        extra = {"sealed": True} if sealed else {}  # an older service refuses the key
        return self._post(self._challenges, challenge_from, scope=scope, kind=kind, language=language, **extra)

    def render(self, id: str) -> bytes:
        """Returns the media of a live challenge, or raises NotFoundError. It spends nothing."""
        return self._call(self._path_of(id, "media"), None)

    def answer(self, id: str, response: str, *, language: str = "") -> Answer:
        """Trades a right response for a token, and a wrong one for the next challenge."""
        return self._post(self._path_of(id, "answer"), _answer_from, response=response, language=language)

    def renew(self, id: str, *, kind: str = "", language: str = "") -> Challenge:
        """Trades a challenge for the next of its series."""
        return self._post(self._path_of(id, "renew"), challenge_from, kind=kind, language=language)

    def _path_of(self, id: str, action: str) -> str:
        # An id comes from a visitor, and must not steer the request to another route.
        if not isinstance(id, str) or len(id) > MAX_ID_LENGTH or not re.fullmatch(r"[\w-]+", id, re.A):
            raise NotFoundError("the id is malformed")
        return f"{self._challenges}/{id}/{action}"

    def _post(self, path: str, read: Callable[[Any], T], /, **body: object) -> T:
        reply = self._call(path, json.dumps(body).encode())
        try:
            return read(json.loads(reply))
        except (ValueError, LookupError, TypeError, AttributeError):
            raise ServiceError(f"the reply from {self._host} is not the service's; check the url") from None

    def _call(self, path: str, body: bytes | None) -> bytes:
        # Unlike urllib, http.client follows no redirect and no proxy variable, which would carry the secret elsewhere.
        connection = (
            http.client.HTTPSConnection(self._host, self._port, timeout=self._timeout, context=self._tls)
            if self._tls
            else http.client.HTTPConnection(self._host, self._port, timeout=self._timeout)
        )
        try:
            connection.request("POST" if body else "GET", self._root + path, body, {"Content-Type": "application/json"})
            reply = connection.getresponse()
            content = reply.read()
        except (OSError, http.client.HTTPException) as cause:
            raise ServiceError(f"no usable reply from {self._host}:{self._port}") from cause
        finally:
            connection.close()
        if reply.status != 200:
            raise _error_from(reply.status, content)
        return content


def _answer_from(reply: Any) -> Answer:
    if reply["passed"] is True:
        return Answer(token=reply["token"])
    return Answer(reason=reply["reason"], next=challenge_from(reply["next"]) if "next" in reply else None)


def _error_from(status: int, content: bytes) -> Exception:
    try:
        problem = json.loads(content)
        reason, detail = problem["reason"], problem["detail"]
    except (ValueError, LookupError, TypeError):
        return ServiceError(f"the service answered {status}")
    return NotFoundError(detail) if reason == "not_found" else ServiceError(detail, reason, problem.get("retry_after"))
