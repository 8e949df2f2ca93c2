"""What sets off a re-validation, apart from the schedule."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

import checker
from ospfweb.analysis import queue, rollout_actions, transitions
from ospfweb.analysis.models import Run, Transition
from ospfweb.analysis.overridden import given_way
from ospfweb.errors import Refused
from ospfweb.monitoring import progress
from ospfweb.monitoring.models import Status, Watch
from ospfweb.networks import services as networks
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network, NetworkRevision, TrafficMatrix
from ospfweb.plans import loading, reliance
from ospfweb.plans.models import Plan, PlanRevision
from ospfweb.reviews import rechecks, workflow
from ospfweb.reviews.models import Review
from ospfweb.teams.models import User


def watched_number(plan: Plan) -> int:
    return plan.deployed_number or plan.approved_number or plan.newest_number


@transaction.atomic
def revalidate(plan: Plan, trigger: str, user: User | None = None) -> Run:
    """Check the watched revision on the live network. A run that still waits is brought up to date instead."""
    plan = lock(Plan, plan.pk)
    plan.require_active()
    if plan.ended_at:
        raise Refused(f"The plan {plan} has ended, so there is nothing to watch.")
    revision = plan.revisions.only("plan", "network_revision", "traffic").get(number=watched_number(plan))
    live = NetworkRevision.objects.only("pk").get(network=plan.network_id, number=F("network__live_number"))
    fields: dict[str, object] = {"revision": revision, "network_revision": live}
    fields["traffic"] = loading.traffic_for(revision, newest=True)
    if trigger != Run.Trigger.SCHEDULE:
        fields["trigger"] = trigger
    # Only the latest can be reused: the finding of an earlier run counts as old news.
    latest = plan.runs.revalidations().order_by("-pk").first()
    if latest and plan.runs.filter(pk=latest.pk, state=Run.State.QUEUED, verdict="").update(**fields):
        return plan.runs.get(pk=latest.pk)
    return queue.enqueue(revision=revision, trigger=trigger, user=user, against=live)


@transaction.atomic
def push(
    *,
    network: Network,
    author: User,
    value: checker.Network,
    message: str = "",
    notices: Sequence[str] = (),
    by_script: bool = False,
) -> tuple[NetworkRevision, bool]:
    """Store the network's present state, and re-validate its plans if that is news.

    A script is expected to come back, so its first push also starts the watch for silence.
    """
    revision, created = revise(network=network, author=author, value=value, message=message, notices=notices)
    this = Network.objects.filter(pk=network.pk)
    this.update(last_seen_at=timezone.now(), refusal="", refused_at=None)
    if by_script:
        this.filter(stale_after_hours=None).update(stale_after_hours=settings.OSPFWEB_STALE_HOURS)
    if not created:
        settle(network.pk)
    _confirm_deployments(network)
    return revision, created


@transaction.atomic
def revise(
    *, network: Network, author: User, value: checker.Network, message: str = "", notices: Sequence[str] = ()
) -> tuple[NetworkRevision, bool]:
    """The same for what somebody has changed by hand, which says nothing of when the routers were last seen."""
    matters = partial(reliance.needs_a_revision, network)
    outcome = networks.push(
        network=network, author=author, value=value, message=message, notices=notices, matters=matters
    )
    follow_changes(network.pk)
    return outcome


@transaction.atomic
def make_live(*, revision: NetworkRevision, author: User) -> tuple[NetworkRevision, bool]:
    """Declare that the routers run this revision. It is stored again, so that the history reads in order."""
    value = networks.load_unnamed(revision)
    message = f"Make revision {revision.number} live"
    outcome = networks.push(
        network=revision.network, author=author, value=value, message=message, notices=revision.notices
    )
    follow_changes(revision.network_id)
    return outcome


def _confirm_deployments(network: Network) -> None:
    """A push confirms the live costs for a revision that was marked as deployed since the last check."""
    for plan in network.plans.filter(archived_at=None, ended_at=None).exclude(deployed_number=None).order_by("pk"):
        checked = plan.runs.revalidations().order_by("-pk").values_list("revision__number", flat=True)
        if checked.first() != plan.deployed_number:
            revalidate(plan, Run.Trigger.NETWORK)


@transaction.atomic
def settle(network_id: int) -> None:
    """After the costs or the plans in force have changed: the expected costs, the reviews and the statuses follow."""
    network = lock(Network, network_id)
    if not network.archived_at:
        # In the order of their ids, which is the order of every other transaction.
        list(network.plans.select_for_update(no_key=True).order_by("pk").values_list("pk"))
        progress.record_sightings(network)
        transitions.reconcile(network)
        rechecks.follow(network)
        _follow_overrides(network)
        _follow_endings(network)
    Network.objects.filter(pk=network_id).update(is_unsettled=False)


def settle_the_rest() -> None:
    """For what could not call `settle` itself, such as archiving a plan, or a rollout that was left for a day."""
    waiting = Q(is_unsettled=True) | Q(pk__in=transitions.networks_with_a_stalled_rollout(), archived_at=None)
    for pk in Network.objects.filter(waiting).values_list("pk", flat=True):
        with suppress(Network.DoesNotExist):
            settle(pk)


def _follow_endings(network: Network) -> None:
    ended = {"status": Status.ENDED, "status_since": timezone.now(), "flapping_since": None}
    for plan in network.plans.exclude(ended_at=None).exclude(watch__status=Status.ENDED):
        Watch.objects.update_or_create(plan=plan, defaults=ended)
    Watch.objects.filter(plan__network=network, plan__ended_at=None, status=Status.ENDED).update(status="")


def _follow_overrides(network: Network) -> None:
    """A wish that nothing overrides any more is watched again at once."""
    for watch in Watch.objects.filter(plan__network=network, plan__archived_at=None, status=Status.OVERRIDDEN):
        if (in_force := watch.plan.in_force) and not given_way(in_force):
            revalidate(watch.plan, Run.Trigger.NETWORK)


def follow_changes(network_id: int | None = None) -> None:
    """Re-validate the plans of every network that has a new live revision."""
    changed = Network.objects.filter(revalidated_number__lt=F("live_number"))
    waiting = changed.filter(pk=network_id) if network_id else changed
    for pk, earlier_number in waiting.values_list("pk", "revalidated_number"):
        with transaction.atomic():
            if changed.filter(pk=pk).update(revalidated_number=F("live_number")):
                settle(pk)
                for plan in _plans_concerned(Network.objects.get(pk=pk), earlier_number):
                    revalidate(plan, Run.Trigger.NETWORK)


def _plans_concerned(network: Network, earlier_number: int) -> QuerySet[Plan]:
    """All, unless only prefixes differ from that revision."""
    plans = network.plans.filter(archived_at=None, ended_at=None).order_by("pk")
    live = network.live
    same_links = network.revisions.filter(number=earlier_number, digest=live.digest)
    earlier = same_links.exclude(prefix_digest=live.prefix_digest).first()
    if earlier is None:
        return plans
    states = networks.load_unnamed(earlier), networks.load_unnamed(live)
    return plans.filter(pk__in=reliance.concerned_plans(network.pk, *states))


@transaction.atomic
def follow_traffic(network: Network, only: TrafficMatrix | None = None, trigger: str = Run.Trigger.NETWORK) -> None:
    """After new demands or capacities, re-validate the plans that have a limit: all, or those that use one matrix."""
    lock(Network, network.pk)
    for plan in network.plans.filter(archived_at=None, ended_at=None).order_by("pk"):
        limited = plan.revisions.filter(number=watched_number(plan), options__has_key="max_utilisation").first()
        used = loading.traffic_for(limited) if limited else None
        if limited and (only is None or (used and used.matrix == only)):
            revalidate(plan, trigger)


def recheck_stalled_rollouts() -> None:
    """Without a push or a schedule, nothing else would notice that a rollout was left halfway."""
    long_ago = timezone.now() - transitions.LONGEST_PAUSE
    stalled = Plan.objects.filter(
        archived_at=None,
        ended_at=None,
        watch__status=Status.ROLLING_OUT,
        watch__last_run__network_revision__created_at__lt=long_ago,
    )
    for plan in stalled.exclude(runs__in=Run.objects.revalidations().filter(status="")):
        # A plan that is being ended keeps that status however long it takes.
        if not (plan.in_force and plan.in_force.is_ending):
            revalidate(plan, Run.Trigger.NETWORK)


@transaction.atomic
def review(*, revision: PlanRevision, action: str, actor: User, note: str = "") -> Review:
    """Take a review action. A deployment is checked at once, unless we still hold the costs from before it."""
    # Queueing a rollout locks the network, which must always be locked before its plan.
    lock(Network, revision.plan.network_id)
    done = workflow.act(revision=revision, action=action, actor=actor, note=note)
    if action in ("propose", "approve"):
        _plan_the_rollout(revision, done, actor)
    settle(revision.plan.network_id)
    if action == "deploy" and not revision.is_ending and _can_be_checked_now(revision, done):
        revalidate(revision.plan, Run.Trigger.MANUAL, actor)
    return done


def _plan_the_rollout(revision: PlanRevision, review: Review, actor: User) -> None:
    """So that reviewers see it, and pushes are recognised, without anybody asking for it."""
    check = review.run or workflow.verified_run(revision)
    if check and check.answer.changes:
        rollout_actions.plan_rollout(check=check, author=actor)


def _can_be_checked_now(revision: PlanRevision, review: Review) -> bool:
    if revision.transitions.exclude(state=Transition.State.CLOSED).exists() and revision.network_revision.is_expected:
        return False
    if revision.network_revision.number < revision.plan.network.live_number:
        return True
    changes_nothing = review.run and review.run.drift_count == 0
    return bool(changes_nothing) and revision.network_revision.matches_live
