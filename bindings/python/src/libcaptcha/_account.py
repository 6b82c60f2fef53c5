"""The value by which a backend vouches for a signed-in visitor."""

import hmac
import time
from datetime import timedelta

MAX_NAME_BYTES = 256
MAX_LIFETIME = timedelta(days=1)


def sign_account(secret: str, name: str, lifetime: timedelta) -> str:
    if not isinstance(name, str) or not 0 < len(name.encode()) <= MAX_NAME_BYTES:
        raise ValueError(f"name: want text of 1 to {MAX_NAME_BYTES} bytes")
    if not isinstance(lifetime, timedelta) or not timedelta(seconds=1) <= lifetime <= MAX_LIFETIME:
        raise ValueError("lifetime: want a datetime.timedelta from a second to a day")
    text = f"1.{int(time.time() + lifetime.total_seconds())}.{name.encode().hex()}"
    # The service drops the space around a secret, such as a file's last newline.
    mac = hmac.new(secret.strip().encode(), f"captcha-account:{text}".encode(), "sha256")
    return f"{text}.{mac.hexdigest()}"
