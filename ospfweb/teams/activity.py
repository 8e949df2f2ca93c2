"""The audit log, which is also the activity feed, and notifications in the app."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.utils import timezone

from ospfweb.teams import access
from ospfweb.teams.models import Event, Notification, User


def record(team_id: int, actor: User | None, action: str, text: str, **about: int | str) -> None:
    """`text` reads on from the actor's name. `about` may give a `path`, a `plan` and a `network`."""
    Event.objects.create(team_id=team_id, actor=actor, action=action, text=text, **about)


def feed(**lookup: object) -> QuerySet[Event]:
    return Event.objects.filter(**lookup).select_related("actor").order_by("-pk")


def notify(team_id: int, users: Iterable[User], text: str, path: str) -> None:
    Notification.objects.bulk_create(Notification(team_id=team_id, user=user, text=text, path=path) for user in users)


def inbox(user: User) -> QuerySet[Notification]:
    """What came from a team goes when the user leaves it."""
    return access.visible(user, user.notifications.order_by("-pk"))


def mark_read(user: User) -> None:
    user.notifications.filter(read_at=None).update(read_at=timezone.now())
