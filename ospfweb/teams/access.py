"""Who may see and do what. Pages and the API fetch every object through here."""

from typing import Any, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db.models import F, QuerySet
from django.http import Http404

from checker import InputError
from ospfweb.teams.models import Role, Team, TeamOwned, User

Owned = TypeVar("Owned", bound=TeamOwned)


def visible(user: User, objects: QuerySet[Owned]) -> QuerySet[Owned]:
    """The objects of the user's teams, each with the user's `viewer_role` there."""
    memberships = f"{objects.model.TEAM}memberships"
    mine = objects.filter(**{f"{memberships}__user": user})
    return cast("QuerySet[Owned]", mine.annotate(viewer_role=F(f"{memberships}__role")))


def fetch(user: User, objects: QuerySet[Owned], role: Role = Role.VIEWER, /, **lookup: Any) -> Owned:
    """One object. Another team's is not found; one's own, without the role, is forbidden."""
    found = visible(user, objects).filter(**lookup).first()
    if found is None:
        raise Http404(f"No such {objects.model._meta.verbose_name}.")
    if not allows(found, role):
        raise PermissionDenied(f"This needs the {role} role in the team.")
    return found


def allows(fetched: TeamOwned, role: Role) -> bool:
    return vars(fetched)["viewer_role"] in role.and_above


def editable_teams(user: User) -> QuerySet[Team]:
    teams = Team.objects.filter(memberships__user=user, memberships__role__in=Role.EDITOR.and_above)
    return teams.order_by("memberships__id")


def team_to_add_to(user: User, team_id: int | None) -> Team:
    """The team named, or else the only one that the user edits."""
    if team_id is not None:
        return fetch(user, Team.objects.all(), Role.EDITOR, pk=team_id)
    teams = list(editable_teams(user))
    if not teams:
        raise PermissionDenied("This needs the editor role in a team.")
    if len(teams) > 1:
        raise InputError("you edit several teams; choose one of " + ", ".join(f"{t.pk} ({t})" for t in teams), "team")
    return teams[0]
