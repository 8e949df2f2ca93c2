"""Teams, their members and invitations."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from ospfweb.errors import Refused
from ospfweb.teams import activity, mail, tokens
from ospfweb.teams.models import Invitation, Membership, Role, Team, User

INVITATION_DAYS = 7


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    link: str
    mailed: bool


@transaction.atomic
def create_team(*, name: str, owner: User) -> Team:
    team = Team.objects.create(name=name)
    team.memberships.create(user=owner, role=Role.OWNER)
    activity.record(team.pk, owner, "team.created", f"created the team {name}")
    return team


@transaction.atomic
def rename_team(*, team: Team, name: str, actor: User) -> None:
    activity.record(team.pk, actor, "team.renamed", f"renamed the team from {team.name} to {name}")
    team.name = name
    team.save(update_fields=["name"])


def invite(*, team: Team, role: str, email: str, actor: User) -> Invited:
    secret, expires_at = secrets.token_urlsafe(24), timezone.now() + timedelta(days=INVITATION_DAYS)
    with transaction.atomic():
        fields = {"role": role, "email": email, "invited_by": actor, "expires_at": expires_at}
        invitation = team.invitations.create(digest=tokens.digest(secret), **fields)
        activity.record(team.pk, actor, "member.invited", f"invited {email or 'somebody, by link,'} as {role}")
    link = mail.absolute(reverse("join", args=[secret]))
    body = f"{actor} invites you to {team} as {role}. This link works once, for {INVITATION_DAYS} days:\n\n{link}\n"
    return Invited(invitation, link, mail.try_to_send(email, f"Join {team}", body))


@transaction.atomic
def withdraw(*, invitation: Invitation, actor: User) -> None:
    activity.record(
        invitation.team_id, actor, "member.uninvited", f"withdrew the invitation of {invitation.email or 'a link'}"
    )
    invitation.delete()


def open_invitation(secret: str) -> Invitation | None:
    valid = Invitation.objects.filter(expires_at__gt=timezone.now()).select_related("team", "invited_by")
    return valid.filter(digest=tokens.digest(secret)).first()


@transaction.atomic
def accept(*, secret: str, user: User) -> Team:
    invitation = open_invitation(secret)
    if invitation and invitation.team.memberships.filter(user=user).exists():
        raise Refused(f"You are in {invitation.team} already. The link is still good for somebody else.")
    # Whoever deletes the row has used the link.
    if not invitation or not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Refused("This invitation has been used, withdrawn or has expired.")
    invitation.team.memberships.create(user=user, role=invitation.role)
    activity.record(
        invitation.team_id, user, "member.joined", f"joined as {invitation.role}, invited by {invitation.invited_by}"
    )
    return invitation.team


@transaction.atomic
def set_role(*, member: Membership, role: str | None, actor: User) -> None:
    """No role at all removes the member."""
    team = Team.objects.select_for_update().get(pk=member.team_id)
    if role != Role.OWNER:
        if not team.memberships.filter(role=Role.OWNER, user__is_active=True).exclude(pk=member.pk).exists():
            raise Refused("A team cannot lose its last owner. Make somebody else an owner first.")
        # Their links would otherwise let them back in with the role that they lose.
        team.invitations.filter(invited_by=member.user).delete()
    if role:
        team.memberships.filter(pk=member.pk).update(role=role)
        activity.record(
            team.pk, actor, "member.role", f"made {member.user} {'a' if role == Role.VIEWER else 'an'} {role}"
        )
    else:
        team.memberships.filter(pk=member.pk).delete()
        activity.record(
            team.pk, actor, "member.removed", "left the team" if actor == member.user else f"removed {member.user}"
        )
