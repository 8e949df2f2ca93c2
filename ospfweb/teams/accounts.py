"""Creating accounts: by the first user's link, by invitation, by single sign-on, and for automation."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.crypto import constant_time_compare, salted_hmac

from checker.errors import InputError, quote
from ospfweb.errors import Refused
from ospfweb.teams.membership import create_team
from ospfweb.teams.models import Identity, User


def setup_key() -> str | None:
    """The secret in the first user's link, for as long as nobody can log in."""
    if User.objects.filter(~Q(password__startswith=UNUSABLE_PASSWORD_PREFIX) | Q(last_login__isnull=False)).exists():
        return None
    return salted_hmac("ospfweb.setup", "first user", algorithm="sha256").hexdigest()[:40]


def opens_setup(key: str) -> bool:
    expected = setup_key()
    return expected is not None and constant_time_compare(key, expected)


@transaction.atomic
def create_first_user(*, key: str, username: str, password: str, email: str = "") -> User:
    """The link's holder runs the server, so they may take over a name that `ospfweb token` created."""
    if not opens_setup(key):
        raise Refused("The first account exists already.")
    user = ensure_user(username=username)
    user.email = email
    user.set_password(password)
    user.save()
    return user


@transaction.atomic
def ensure_user(*, username: str) -> User:
    """The user of this name, created without a password and with a team of their own if need be."""
    username = _valid_name(username)
    user = User.objects.filter(username__iexact=username).first() or User.objects.create_user(username)
    if not user.memberships.exists():
        create_team(name=f"{username}'s team", owner=user)
    return user


def register(*, username: str, password: str, email: str = "") -> User:
    """An account for somebody who holds an invitation."""
    if User.objects.filter(username__iexact=(username := _valid_name(username))).exists():
        raise Refused(f"The user name {username} is taken.")
    return User.objects.create_user(username, email, password)


@transaction.atomic
def user_for_identity(*, claims: Mapping[str, Any], link_to: User | None) -> User:
    """The provider's subject is the identity. A matching name or mail address never opens an existing account."""
    key = {"issuer": str(claims["iss"]), "subject": str(claims["sub"])}
    if identity := Identity.objects.filter(**key).first():
        if not identity.user.is_active or link_to not in (None, identity.user):
            raise Refused("That identity belongs to another account, or to one that is disabled.")
        return identity.user
    if link_to is None:
        email = str(claims.get("email", ""))[:254] if claims.get("email_verified") is True else ""
        stem = re.sub(r"[^\w.+-]", "", str(claims.get("preferred_username") or email).partition("@")[0])[:100] or "user"
        names = (stem + (str(number) if number > 1 else "") for number in count(1))
        link_to = User.objects.create_user(
            next(n for n in names if not User.objects.filter(username__iexact=n).exists()), email
        )
    return Identity.objects.create(user=link_to, **key).user


def _valid_name(username: str) -> str:
    username = User.normalize_username(username)
    try:
        return User._meta.get_field("username").clean(username, None)
    except ValidationError:
        raise InputError(f"{quote(username)} is no user name: use up to 150 letters, digits and @ . + - _") from None
