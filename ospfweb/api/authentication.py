"""Bearer tokens. Browser sessions do not open the API."""

from django.conf import settings
from rest_framework import authentication, exceptions, permissions, throttling
from rest_framework.request import Request

from ospfweb.teams import tokens
from ospfweb.teams.models import Token, User


class BearerAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        if not (token := tokens.authenticate(secret.strip())):
            raise exceptions.AuthenticationFailed("The token is unknown, expired or revoked.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenAllows(permissions.BasePermission):
    message = "This token is read-only."

    def has_permission(self, request: Request, view: object) -> bool:
        token = request.auth
        if isinstance(token, Token) and token.network_id:
            self.message = f"This token can only push to network {token.network_id}."
            is_push = request.method == "POST" and getattr(view, "takes_pushes", False)
            return is_push and getattr(view, "kwargs", {}).get("pk") == token.network_id
        reading = request.method in permissions.SAFE_METHODS or getattr(view, "stores_nothing", False)
        return isinstance(token, Token) and (token.can_write or reading)


class RateLimit(throttling.SimpleRateThrottle):
    """Requests a minute for each user, counted in each web process."""

    def get_rate(self) -> str:
        return f"{settings.OSPFWEB_API_RATE}/minute"

    def wait(self) -> float:
        return self.history[-1] + 60 - self.now

    def get_cache_key(self, request: Request, view: object) -> str:
        return f"api-{request.user.pk}"
