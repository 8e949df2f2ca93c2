"""Plain-text mail, where it is set up."""

import logging

from django.conf import settings
from django.core.mail import send_mail

log = logging.getLogger(__name__)


def absolute(path: str) -> str:
    """Links that leave the browser are built from the configured address, never from a request's host."""
    return f"{settings.OSPFWEB_URL or 'http://127.0.0.1:8000'}{path}"


def send(to: str, subject: str, body: str) -> None:
    """Raises OSError, which includes SMTP's errors, or ValueError for an address that mail cannot take."""
    send_mail(" ".join(f"[ospfweb] {subject}".split())[:200], body, None, [to])


def try_to_send(to: str, subject: str, body: str) -> bool:
    if not settings.OSPFWEB_MAIL or not to:
        return False
    try:
        send(to, subject, body)
    except (OSError, ValueError) as error:
        log.warning("A mail could not be sent: %s", error)
        return False
    return True
