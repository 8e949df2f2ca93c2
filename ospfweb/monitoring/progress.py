"""How far the network has come on the way to a plan's new costs, read from a pushed state."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils import timezone

from ospfweb.analysis import rollouts, transitions
from ospfweb.analysis.in_force import approved_revisions
from ospfweb.analysis.models import ROLLOUT, Run
from ospfweb.analysis.transitions import LONGEST_PAUSE
from ospfweb.monitoring.models import Status
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.plans.models import Plan, PlanRevision
from ospfweb.reviews.models import Review

MOST_ROLLOUTS_TRIED = 5


@dataclass(frozen=True)
class Progress:
    """`is_exact` says that nothing but the rollout has changed the network. With no `rollout`, the way is done."""

    revision: PlanRevision
    is_exact: bool
    rollout: Run | None = None
    step: int = 0
    step_count: int = 0
    is_stalled: bool = False

    @property
    def has_arrived(self) -> bool:
        return self.rollout is None

    @property
    def status(self) -> Status | None:
        """What replaces the plan's own finding. Any other change of the network must still raise its alert."""
        if not self.is_exact or self.is_stalled:
            return None
        return Status.ROLLED_OUT if self.has_arrived else Status.ROLLING_OUT

    @property
    def sentence(self) -> str:
        revision = f"revision {self.revision.number}"
        if self.has_arrived:
            shown = f"The network has the new costs of {revision}, which is approved but not marked as deployed."
        else:
            shown = f"The network is at step {self.step} of {self.step_count} in the rollout of {revision}."
        if not self.is_exact:
            return f"{shown} Other things in it have changed as well."
        return f"{shown} It has been there for over a day." if self.is_stalled else shown


def progress_of(plan: Plan, state: NetworkRevision) -> Progress | None:
    found = [*_arrivals(plan, state), *_steps_reached(plan, state)]
    return max(found, key=lambda progress: progress.is_exact, default=None)


def record_sightings(network: Network) -> None:
    """An approved revision is in force once an import shows one of its steps, whether or not anybody ticked it."""
    for revision in approved_revisions(network.pk):
        review, shown = _awaiting_deployment(revision.plan), progress_of(revision.plan, network.live)
        if review is None or review.run is None or shown is None or shown.revision != revision:
            continue
        # Somebody may have gone back since that import.
        if not revision.transitions.filter(moved_at__gte=network.live.links_shown_at).exists():
            transitions.record_sighting(review.run, shown.rollout, shown.step or None)
            Review.objects.filter(pk=review.pk).update(recheck=None, outdated="")


def _awaiting_deployment(plan: Plan) -> Review | None:
    if not plan.approved_number:
        return None
    return Review.objects.filter(
        revision__plan=plan, revision__number=plan.approved_number, state=Review.State.APPROVED
    ).first()


def _arrivals(plan: Plan, state: NetworkRevision) -> Iterator[Progress]:
    review = _awaiting_deployment(plan)
    if review is None or review.run is None:
        return
    changes = rollouts.changes_of(review.run)
    if not changes or not changes.items() <= networks.stored_costs(state).items():
        return
    if transitions.may_be_from_before(state, review.revision, changes.keys()):
        return
    replanned = rollouts.rollouts_of(review.run)[:MOST_ROLLOUTS_TRIED]
    starts = {review.run.network_revision, *(run.network_revision for run in replanned)}
    is_exact = any(networks.routes_alike(start, state, networks.stored_costs(start) | changes) for start in starts)
    yield Progress(review.revision, is_exact)


def _steps_reached(plan: Plan, state: NetworkRevision) -> Iterator[Progress]:
    is_stalled = state.created_at < timezone.now() - LONGEST_PAUSE
    for rollout in _sanctioned(plan):
        step, is_exact = transitions.step_seen(rollout, state) or (0, False)
        count = len(rollouts.steps_of(rollout).steps)
        if 0 < step < count:
            yield Progress(rollout.plan_revision, is_exact, rollout, step, count, is_stalled)


def _sanctioned(plan: Plan) -> list[Run]:
    """The rollouts of approved costs, and those that lead to the deployed revision and have not got there yet.

    Once a plan has held, a network that looks like one of its old steps has drifted.
    """
    planned = plan.runs.filter(kind=ROLLOUT, state=Run.State.DONE, findings__result__has_key="steps").order_by("-pk")
    found: list[Run] = []
    if (review := _awaiting_deployment(plan)) and review.run_id:
        found += planned.filter(inputs__run=review.run_id)[:MOST_ROLLOUTS_TRIED]
    if plan.deployed_number:
        deployed = plan.runs.filter(revision__number=plan.deployed_number)
        held = deployed.revalidations().filter(findings__drift_count=0).order_by("-pk").first()
        since = planned.filter(revision__number=plan.deployed_number, pk__gt=held.pk if held else 0)
        found += since[:MOST_ROLLOUTS_TRIED]
    return found
