"""Alerts and their channels. An alert is stored with the change that caused it, and delivered later."""

import secrets
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from checker.core.areas import area_title
from checker.core.errors import InputError, quote
from checker.prose.wording import counted, listing
from ospfweb import celery
from ospfweb.errors import Refused
from ospfweb.monitoring import deliveries, webhooks
from ospfweb.monitoring.models import Channel, Delivery, Kind, Status, StatusChange
from ospfweb.networks import sightings
from ospfweb.networks.models import Network
from ospfweb.plans.models import Plan
from ospfweb.teams import activity, mail
from ospfweb.teams.models import Team, User

MOST_CHANNELS = 20
_HEADLINES = {
    Status.HOLDS: "holds again",
    Status.OVERRIDDEN: "holds again, but for what is overridden",
    Status.DRIFTED: "has drifted",
    Status.IMPOSSIBLE: "has become impossible",
    Status.BROKEN: "is broken",
    Status.OVERLOADED: "is overloaded",
    Status.UNCHECKED: "could not be checked",
}


def status_path(plan: Plan) -> str:
    return plan.get_absolute_url()


def plan_changed(change: StatusChange, *, flapping: bool = False) -> None:
    headline = _HEADLINES[Status(change.status)]
    if change.status == Status.UNCHECKED and change.run.drift_count:
        headline = "no longer holds"
    _announce_status(change, headline, change.detail, flapping=flapping)


def plan_flaps(change: StatusChange) -> None:
    detail = f"{change.detail} The same happened within the last hour. The next alert comes when the plan settles."
    _announce_status(change, "is flapping", detail, flapping=True)


def plan_settled(last: StatusChange, changes: int) -> None:
    reading = Status(last.status).label.lower()
    detail = f"{last.detail} The status changed {counted(changes, 'time')} while it flapped, and not in the last hour."
    _announce_status(last, f"has settled: {reading}", detail, flapping=False)


def _announce_status(change: StatusChange, headline: str, detail: str, *, flapping: bool) -> None:
    plan = change.plan
    facts = {
        "plan": {"id": plan.pk, "name": plan.name, "revision": change.run.checked_revision.number},
        "run": change.run_id,
        "status": str(change.status),
        "previous": change.previous or None,
        "flapping": flapping,
    }
    _announce(plan.team, "plan.status", f"{plan} {headline}", detail, status_path(plan), facts)


def network_changed(network: Network, stale: bool) -> None:
    title = f"{network} has gone quiet" if stale else f"{network} is no longer stale"
    detail = f"It was last seen at {network.last_seen_at:%Y-%m-%d %H:%M} UTC."
    if areas := sightings.stale_areas(network):
        detail += f" No database has come from {listing(map(area_title, areas))} since."
    if stale and network.refusal:
        detail += f" Its last push was refused: {network.refusal}"
    facts = {"network": {"id": network.pk, "name": network.name}, "status": "stale" if stale else "seen"}
    _announce(network.team, "network.status", title, detail, network.get_absolute_url(), facts)


def window_passed(plan: Plan, detail: str) -> None:
    facts = {"plan": {"id": plan.pk, "name": plan.name, "revision": plan.in_force_number}}
    _announce(plan.team, "plan.window", f"{plan} is still in force", detail, plan.get_absolute_url(), facts)


@transaction.atomic
def add_channel(*, team: Team, kind: str, target: str, actor: User) -> Channel:
    if team.channels.count() >= MOST_CHANNELS:
        raise Refused(f"A team can have {MOST_CHANNELS} channels at most.")
    if kind != Kind.MAIL:
        webhooks.check_url(target)
    elif not settings.OSPFWEB_MAIL:
        raise Refused("This server sends no mail; its administrator can set OSPFWEB_SMTP_URL.")
    else:
        try:
            validate_email(target)
        except ValidationError:
            raise InputError(f"{quote(target)} is no mail address", "target") from None
    channel = team.channels.create(kind=kind, target=target, secret=secrets.token_hex(24))
    activity.record(team.pk, actor, "channel.added", f"added alerts to {channel}")
    return channel


@transaction.atomic
def remove_channel(*, channel: Channel, actor: User) -> None:
    activity.record(channel.team_id, actor, "channel.removed", f"removed alerts to {channel}")
    channel.delete()


@transaction.atomic
def send_test(*, channel: Channel, actor: User) -> Delivery:
    payload = _payload(
        "test", "A test alert", f"{actor} asked for this test.", reverse("alerts", args=[channel.team_id])
    )
    return _queue(channel.team, channel, str(channel), payload)


def _payload(event: str, title: str, detail: str, path: str) -> dict[str, Any]:
    return {
        "event": event,
        "title": title,
        "detail": detail,
        "url": mail.absolute(path),
        "at": timezone.now().isoformat(),
    }


def _announce(team: Team, event: str, title: str, detail: str, path: str, facts: dict[str, Any]) -> None:
    payload, members = (
        _payload(event, title, detail, path) | facts,
        list(User.objects.filter(memberships__team=team, is_active=True)),
    )
    activity.notify(team.pk, members, f"{title}. {detail}"[:400], path)
    channels = list(team.channels.all())
    for channel in channels:
        _queue(team, channel, str(channel), payload)
    addresses = {user.email for user in members if user.email and user.mail_alerts and settings.OSPFWEB_MAIL}
    for address in sorted(addresses - {channel.target for channel in channels}):
        _queue(team, None, address, payload)


def _queue(team: Team, channel: Channel | None, recipient: str, payload: dict[str, Any]) -> Delivery:
    deliveries.hasten(team, channel, recipient)
    transaction.on_commit(lambda: celery.wake("ospfweb.monitoring.tasks.deliver"))
    return team.deliveries.create(channel=channel, recipient=recipient, payload=payload, next_attempt_at=timezone.now())
