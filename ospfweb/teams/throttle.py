"""Limits on guessing passwords. They live in the database, so all web processes share them."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from ospfweb.teams.models import Attempt
from ospfweb.teams.tokens import digest

MINUTES = 15
# A stranger's guesses must not lock a user out at once, so the tightest limit is for a name and an address together.
FOR_BOTH, FOR_ADDRESS, FOR_NAME = 5, 50, 100


def client_address(request: HttpRequest) -> str:
    """Behind our TLS proxy, the last forwarded address is the one that the proxy itself saw."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.SECURE_PROXY_SSL_HEADER else ""
    return forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", "")


@transaction.atomic
def attempt(request: HttpRequest, purpose: str, name: str) -> list[Attempt] | None:
    """Count a try before it is judged, so that parallel guesses count too. None if there have been too many."""
    address, name = client_address(request), name.casefold()
    limits = {f"{address} {name}": FOR_BOTH, f"{address} ": FOR_ADDRESS, f" {name}": FOR_NAME}
    keys = {digest(f"{purpose} {key}"): limit for key, limit in limits.items()}
    Attempt.objects.filter(at__lt=timezone.now() - timedelta(minutes=MINUTES)).delete()
    if any(Attempt.objects.filter(key=key).count() >= limit for key, limit in keys.items()):
        return None
    return Attempt.objects.bulk_create(Attempt(key=key) for key in keys)


def forgive(attempts: list[Attempt]) -> None:
    Attempt.objects.filter(key=attempts[0].key).delete()
    Attempt.objects.filter(pk__in=[attempt.pk for attempt in attempts]).delete()
