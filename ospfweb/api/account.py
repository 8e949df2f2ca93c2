"""The token's own user: profile, tokens and notifications."""

from typing import cast

from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ospfweb.api.base import Endpoint, Paging, operation, page_shape
from ospfweb.teams import activity, tokens
from ospfweb.teams.models import Notification, Token, User


class UserSerializer(serializers.ModelSerializer):
    class Meta:
        model = User
        fields = ["id", "username", "email"]


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = [
            "id",
            "name",
            "hint",
            "can_write",
            "network",
            "created_at",
            "expires_at",
            "revoked_at",
            "last_used_at",
        ]


class NewToken(serializers.Serializer):
    name = serializers.CharField(max_length=200)
    can_write = serializers.BooleanField(default=False)
    days = serializers.IntegerField(
        default=None, allow_null=True, min_value=1, max_value=3650, help_text="Until it expires"
    )


class Issued(serializers.Serializer):
    token = TokenSerializer()
    secret = serializers.CharField(help_text="Shown this once")


class NotificationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Notification
        fields = ["id", "team", "text", "path", "created_at", "read_at"]


class Me(Endpoint):
    @operation("Read the token's user", UserSerializer)
    def get(self, request: Request) -> Response:
        return Response(UserSerializer(self.user).data)


class Tokens(Endpoint):
    @operation("List your tokens", page_shape(TokenSerializer), query=Paging)
    def get(self, request: Request) -> Response:
        return self.page(self.user.tokens.order_by("-pk"), TokenSerializer)

    @operation("Create a token, which expires no later than the one in use", Issued, status=201, body=NewToken)
    def post(self, request: Request) -> Response:
        body = self.body(NewToken)
        ends = filter(None, (tokens.in_days(body.pop("days")), cast(Token, request.auth).expires_at))
        token, secret = tokens.issue(user=self.user, expires_at=min(ends, default=None), **body)
        return Response(Issued({"token": token, "secret": secret}).data, status=201)


class TokenDetail(Endpoint):
    @operation("Revoke a token", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        tokens.revoke(get_object_or_404(self.user.tokens, pk=pk))
        return Response(status=204)


class Notifications(Endpoint):
    @operation("List your notifications, newest first", page_shape(NotificationSerializer), query=Paging)
    def get(self, request: Request) -> Response:
        return self.page(activity.inbox(self.user), NotificationSerializer)


class MarkRead(Endpoint):
    @operation("Mark all your notifications as read", status=204)
    def post(self, request: Request) -> Response:
        activity.mark_read(self.user)
        return Response(status=204)
