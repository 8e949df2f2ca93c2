"""Single sign-on by OpenID Connect. Authlib checks the state, the nonce and the ID token."""

import logging
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from joserfc.errors import JoseError

from ospfweb.errors import Refused
from ospfweb.teams import accounts, mail
from ospfweb.teams.models import User

_FAILURES = (AuthlibBaseError, JoseError, OSError, KeyError, ValueError, RuntimeError, Refused)
log = logging.getLogger(__name__)


def _provider() -> Any:
    if not (oidc := settings.OSPFWEB_OIDC):
        raise Http404("Single sign-on is off.")
    return OAuth().register(
        "sso",
        client_id=oidc["client_id"],
        client_secret=oidc["client_secret"],
        server_metadata_url=f"{oidc['issuer'].rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={"scope": "openid profile email", "code_challenge_method": "S256", "default_timeout": 10},
    )


@login_not_required
def start(request: HttpRequest) -> HttpResponse:
    provider, onward = _provider(), request.GET.get("next", "")
    request.session["after_sso"] = onward if url_has_allowed_host_and_scheme(onward, None) else reverse("home")
    try:
        return provider.authorize_redirect(request, mail.absolute(reverse("sso-callback")))
    except _FAILURES as error:
        return _failed(request, error)


@login_not_required
def callback(request: HttpRequest) -> HttpResponse:
    provider, onward = _provider(), request.session.pop("after_sso", "home")
    try:
        claims = provider.authorize_access_token(request)["userinfo"]
        user = accounts.user_for_identity(
            claims=claims, link_to=request.user if isinstance(request.user, User) else None
        )
    except _FAILURES as error:
        return _failed(request, error)
    auth.login(request, user)
    return redirect(onward)


def _failed(request: HttpRequest, error: Exception) -> HttpResponse:
    log.warning("Single sign-on failed: %r", error)
    messages.error(
        request, str(error) if isinstance(error, Refused) else "Single sign-on failed; the server's log says why."
    )
    return redirect("login")
