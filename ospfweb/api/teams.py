"""Teams, members, invitations and the audit log."""

from django.utils import timezone
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ospfweb.api.base import Endpoint, Paging, identifier, operation, page_shape
from ospfweb.teams import access, activity, membership
from ospfweb.teams.models import Event, Invitation, Membership, Role, Team


class TeamSerializer(serializers.ModelSerializer):
    role = serializers.CharField(source="viewer_role", help_text="Yours")

    class Meta:
        model = Team
        fields = ["id", "name", "role"]


class TeamName(serializers.Serializer):
    name = serializers.CharField(max_length=200)


class MemberSerializer(serializers.ModelSerializer):
    username = serializers.CharField(source="user.username")

    class Meta:
        model = Membership
        fields = ["user", "username", "role"]


class NewRole(serializers.Serializer):
    role = serializers.ChoiceField(Role.choices)


class NewInvitation(NewRole):
    email = serializers.EmailField(default="", max_length=254)


class InvitationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Invitation
        fields = ["id", "role", "email", "expires_at"]


class Invited(serializers.Serializer):
    invitation = InvitationSerializer()
    link = serializers.CharField(help_text="Shown this once")
    mailed = serializers.BooleanField()


class Acceptance(serializers.Serializer):
    link = serializers.CharField(help_text="The invitation's link")


class ActivitySerializer(serializers.ModelSerializer):
    actor = serializers.CharField(allow_null=True)

    class Meta:
        model = Event
        fields = ["id", "actor", "action", "text", "plan", "network", "created_at"]


class ActivityFilter(Paging):
    plan = identifier(required=False)
    network = identifier(required=False)
    action = serializers.CharField(required=False, help_text="Such as plan.approved")


class Teams(Endpoint):
    @operation("List your teams", page_shape(TeamSerializer), query=Paging)
    def get(self, request: Request) -> Response:
        return self.page(access.visible(self.user, Team.objects.order_by("pk")), TeamSerializer)

    @operation("Create a team", TeamSerializer, status=201, body=TeamName)
    def post(self, request: Request) -> Response:
        team = membership.create_team(owner=self.user, **self.body(TeamName))
        return Response(TeamSerializer(self.fetch(Team.objects.all(), pk=team.pk)).data, status=201)


class TeamDetail(Endpoint):
    @operation("Read a team", TeamSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(TeamSerializer(self.fetch(Team.objects.all(), pk=pk)).data)

    @operation("Rename a team", TeamSerializer, body=TeamName)
    def patch(self, request: Request, pk: int) -> Response:
        team = self.fetch(Team.objects.all(), Role.OWNER, pk=pk)
        membership.rename_team(team=team, actor=self.user, **self.body(TeamName))
        return Response(TeamSerializer(team).data)


class Members(Endpoint):
    @operation("List a team's members", page_shape(MemberSerializer), query=Paging)
    def get(self, request: Request, pk: int) -> Response:
        return self.page(
            self.fetch(Team.objects.all(), pk=pk).memberships.select_related("user").order_by("pk"), MemberSerializer
        )


class Member(Endpoint):
    @operation("Change a member's role", MemberSerializer, body=NewRole)
    def put(self, request: Request, pk: int, member: int) -> Response:
        found = self.fetch(Membership.objects.all(), Role.OWNER, team=pk, user=member)
        found.role = self.body(NewRole)["role"]
        membership.set_role(member=found, role=found.role, actor=self.user)
        return Response(MemberSerializer(found).data)

    @operation("Remove a member, or leave", status=204)
    def delete(self, request: Request, pk: int, member: int) -> Response:
        found = self.fetch(
            Membership.objects.all(), Role.VIEWER if member == self.user.pk else Role.OWNER, team=pk, user=member
        )
        membership.set_role(member=found, role=None, actor=self.user)
        return Response(status=204)


class Invitations(Endpoint):
    @operation("List open invitations", page_shape(InvitationSerializer), query=Paging)
    def get(self, request: Request, pk: int) -> Response:
        invitations = self.fetch(Team.objects.all(), Role.OWNER, pk=pk).invitations.filter(
            expires_at__gt=timezone.now()
        )
        return self.page(invitations.order_by("pk"), InvitationSerializer)

    @operation("Invite somebody", Invited, status=201, body=NewInvitation)
    def post(self, request: Request, pk: int) -> Response:
        team = self.fetch(Team.objects.all(), Role.OWNER, pk=pk)
        return Response(
            Invited(membership.invite(team=team, actor=self.user, **self.body(NewInvitation))).data, status=201
        )


class InvitationDetail(Endpoint):
    @operation("Withdraw an invitation", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        membership.withdraw(invitation=self.fetch(Invitation.objects.all(), Role.OWNER, pk=pk), actor=self.user)
        return Response(status=204)


class Accept(Endpoint):
    @operation("Accept an invitation", TeamSerializer, body=Acceptance)
    def post(self, request: Request) -> Response:
        team = membership.accept(secret=self.body(Acceptance)["link"].rstrip("/").rpartition("/")[2], user=self.user)
        return Response(TeamSerializer(self.fetch(Team.objects.all(), Role.VIEWER, pk=team.pk)).data)


class Activity(Endpoint):
    @operation("Read the audit log, newest first", page_shape(ActivitySerializer), query=ActivityFilter)
    def get(self, request: Request, pk: int) -> Response:
        team, query = self.fetch(Team.objects.all(), pk=pk), self.query(ActivityFilter)
        exact = {key: query[key] for key in ("plan", "network", "action") if key in query}
        return self.page(activity.feed(team=team, **exact), ActivitySerializer)
