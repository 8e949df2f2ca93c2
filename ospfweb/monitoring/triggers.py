"""What sets off a re-validation, apart from the schedule."""

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone

import checker
from ospfweb.analysis import queue
from ospfweb.analysis.models import Run
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.plans.models import Plan, PlanRevision
from ospfweb.reviews import workflow
from ospfweb.reviews.models import Review
from ospfweb.teams.models import User


def watched_number(plan: Plan) -> int:
    return plan.deployed_number or plan.approved_number or plan.newest_number


@transaction.atomic
def revalidate(plan: Plan, trigger: str, user: User | None = None) -> Run:
    """Check the watched revision on the newest network. A run that still waits is brought up to date instead."""
    plan.require_active()
    revision = plan.revisions.only("plan", "network_revision").get(number=watched_number(plan))
    newest = NetworkRevision.objects.only("pk").filter(network=plan.network_id).latest("number")
    waiting = plan.runs.filter(revalidation=True, state=Run.State.QUEUED)
    fields: dict[str, object] = {"revision": revision, "network_revision": newest}
    if trigger != Run.Trigger.SCHEDULE:
        fields["trigger"] = trigger
    if waiting.update(**fields):
        return plan.runs.filter(revalidation=True).latest("pk")
    return queue.enqueue(revision=revision, trigger=trigger, user=user, against=newest)


@transaction.atomic
def push(
    *, network: Network, author: User, value: checker.Network, message: str = "", by_script: bool = False
) -> tuple[NetworkRevision, bool]:
    """Store the network's present state, and re-validate its plans if that is news.

    A script is expected to come back, so its first push also starts the watch for silence.
    """
    revision, created = networks.push(network=network, author=author, value=value, message=message)
    this = Network.objects.filter(pk=network.pk)
    this.update(last_seen_at=timezone.now())
    if by_script:
        this.filter(stale_after_hours=None).update(stale_after_hours=settings.OSPFWEB_STALE_HOURS)
    follow_changes(network.pk)
    if not created:
        _confirm_deployments(network)
    return revision, created


def _confirm_deployments(network: Network) -> None:
    """An unchanged push confirms the live costs for a revision that was marked as deployed since the last check."""
    for plan in network.plans.filter(archived_at=None).exclude(deployed_number=None):
        checked = plan.runs.filter(revalidation=True).order_by("-pk").values_list("revision__number", flat=True)
        if checked.first() != plan.deployed_number:
            revalidate(plan, Run.Trigger.NETWORK)


def follow_changes(network_id: int | None = None) -> None:
    """Re-validate the plans of every network that has a new revision, wherever that came from."""
    changed = Network.objects.filter(revalidated_number__lt=F("newest_number"))
    for pk in (changed.filter(pk=network_id) if network_id else changed).values_list("pk", flat=True):
        with transaction.atomic():
            if changed.filter(pk=pk).update(revalidated_number=F("newest_number")):
                for plan in Plan.objects.filter(network=pk, archived_at=None):
                    revalidate(plan, Run.Trigger.NETWORK)


@transaction.atomic
def review(*, revision: PlanRevision, action: str, actor: User, note: str = "") -> Review:
    """Take a review action. A deployment is checked at once, unless we still hold the costs from before it."""
    done = workflow.act(revision=revision, action=action, actor=actor, note=note)
    if action == "deploy":
        seen_since = revision.network_revision.number < revision.plan.network.newest_number
        if seen_since or (done.run and done.run.found and done.run.found.drift_count == 0):
            revalidate(revision.plan, Run.Trigger.MANUAL, actor)
    return done
