"""API tokens: shown once, stored as hashes."""

import hashlib
import secrets
from datetime import datetime, timedelta

from django.utils import timezone

from ospfweb.teams.models import Token, User

PREFIX = "ospf_"


def digest(secret: str) -> str:
    # A secret of 256 random bits needs no slow hash.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(
    *, user: User, name: str, can_write: bool, expires_at: datetime | None = None, network_id: int | None = None
) -> tuple[Token, str]:
    secret = PREFIX + secrets.token_urlsafe(32)
    fields = {"name": name, "can_write": can_write, "expires_at": expires_at, "network_id": network_id}
    return Token.objects.create(user=user, digest=digest(secret), hint=secret[: len(PREFIX) + 4], **fields), secret


def authenticate(secret: str) -> Token | None:
    now = timezone.now()
    live = Token.objects.filter(revoked_at=None, user__is_active=True).exclude(expires_at__lte=now)
    token = live.select_related("user").filter(digest=digest(secret)).first()
    # Noted at most once a minute, so that reading does not turn into writing.
    if token and (token.last_used_at is None or now - token.last_used_at > timedelta(minutes=1)):
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token


def revoke(token: Token) -> None:
    Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())


def in_days(days: int | None) -> datetime | None:
    return timezone.now() + timedelta(days=days) if days else None
