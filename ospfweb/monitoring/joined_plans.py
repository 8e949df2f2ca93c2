"""The plans of stored areas, as plans of the domain that those are joined into."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils import timezone

import checker
from checker.prose.wording import Words, counted, some
from ospfweb.analysis import submissions, transitions
from ospfweb.analysis.held_costs import Held, held_costs
from ospfweb.analysis.models import Run, Transition
from ospfweb.monitoring import triggers
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network
from ospfweb.plans import loading
from ospfweb.plans.models import OPTIMISED, Plan, PlanRevision, SPGraphVersion
from ospfweb.reviews.models import Review
from ospfweb.teams.models import User

LONGEST_MESSAGE = 200
_SETTINGS = ("watch_only", "window_start", "window_end", "window_zone", "reminded_at")


@dataclass(frozen=True)
class Copy:
    """`value` is the revision on the domain, and `traffic_id` the copy of the demands that it is measured by."""

    source: PlanRevision
    value: checker.Plan
    traffic_id: int | None


def revisions_to_copy(part: Network) -> list[PlanRevision]:
    return [plan.in_force or plan.newest for plan in _open_plans(part)]


def obstacle(part: Network) -> str | None:
    """Why the costs that its plans hold cannot be handed over now."""
    if unseen := transitions.open_on(part.pk).first():
        return f"No import of {part} has shown the end of {unseen}. Finish or abandon it, and import again."
    for plan in _open_plans(part).exclude(in_force_number=None):
        if plan.in_force_number != plan.deployed_number:
            return f"The plan {plan} is in force, but not marked as deployed. Mark it so, or end it, first."
    return None


def caveats(part: Network) -> Iterator[str]:
    """What a join leaves behind."""
    for revision in revisions_to_copy(part):
        plan = revision.plan
        if revision.number != plan.newest_number:
            yield f"Of the plan {plan}, only the deployed revision {revision.number} is copied."
        if plan.approved_number == revision.number and not plan.in_force_number:
            yield f"The plan {plan} has to be approved again."
        if rootless := SPGraphVersion.objects.filter(pk__in=revision.sp_graphs, root="").count():
            yield f"The plan {plan} loses {counted(rootless, 'SP-graph')} with no root, as a domain can have none."
    copied = set(_open_plans(part).values_list("pk", flat=True))
    if orphans := {arc: held for arc, held in held_costs(part.pk).items() if copied.isdisjoint(held.set_by)}:
        yield from _costs_left(part, orphans)


def _costs_left(part: Network, orphans: Mapping[str, Held]) -> Iterator[str]:
    network = networks.load(part.live)
    words, today = Words(network), network.costs or {}
    left = [arc for arc, held in orphans.items() if today.get(arc) == held.cost != held.original]
    if left:
        costs = some(f"{words.interface(arc)} (it was {orphans[arc].original})" for arc in left)
        yield f"No plan of the domain will give back what an ended or archived plan has set: {costs}."


def carry_over(*, domain: Network, copies: Sequence[Copy], arc_ids: Mapping[str, str], author: User) -> None:
    """Those of one area. A deployed plan stays so, with the costs that it has to give back, and is checked anew."""
    made = {copy.source.plan_id: _store(domain, copy, arc_ids, author) for copy in copies}
    deployed = [copy.source for copy in copies if copy.source.plan.in_force_number]
    for source in deployed:
        _mark_as_deployed(made[source.plan_id], source)
    for copy in copies:
        _carry_overrides(copy.source, made, arc_ids)
    if deployed:
        _hand_over_costs(held_costs(deployed[0].plan.network_id), made, arc_ids)
    for source in deployed:
        triggers.revalidate(made[source.plan_id].plan, Run.Trigger.NETWORK)


def _open_plans(part: Network) -> QuerySet[Plan]:
    return part.plans.filter(archived_at=None, ended_at=None).order_by("pk")


def _store(domain: Network, copy: Copy, arc_ids: Mapping[str, str], author: User) -> PlanRevision:
    plan = copy.source.plan
    optimised: dict[str, dict] = {arc_ids.get(arc, arc): {} for arc in loading.optimised_pins(copy.source)}
    run = submissions.submit_plan(
        team=domain.team,
        network=domain,
        author=author,
        value=copy.value,
        message=f"Copy from {plan.network}"[:LONGEST_MESSAGE],
        origin={"kind": OPTIMISED, "bounds_before": optimised} if optimised else None,
        traffic_id=copy.traffic_id,
    )
    Plan.objects.filter(pk=run.checked_revision.plan_id).update(**{name: getattr(plan, name) for name in _SETTINGS})
    return run.checked_revision


def _mark_as_deployed(revision: PlanRevision, source: PlanRevision) -> None:
    """The review has no run, as nobody has approved any costs that a check of the domain may ask for."""
    numbers = dict.fromkeys(("approved_number", "deployed_number", "in_force_number"), revision.number)
    Plan.objects.filter(pk=revision.plan_id).update(**numbers)
    earlier = source.review
    Review.objects.create(
        revision=revision, state=Review.State.DEPLOYED, proposed_by=earlier.proposed_by, decided_by=earlier.decided_by
    )


def _carry_overrides(source: PlanRevision, made: Mapping[int, PlanRevision], arc_ids: Mapping[str, str]) -> None:
    overrides = []
    for override in (one for one in source.overrides if one["plan_id"] in made):
        name = arc_ids.get(override["name"], override["name"]) if override["kind"] == "pin" else override["name"]
        overrides.append(override | {"plan_id": made[override["plan_id"]].plan_id, "name": name})
    PlanRevision.objects.filter(pk=made[source.plan_id].pk).update(overrides=overrides)


def _hand_over_costs(held: Mapping[str, Held], made: Mapping[int, PlanRevision], arc_ids: Mapping[str, str]) -> None:
    """As closed transitions, in which each arc passes from holder to holder in the same order as it did."""
    turns: dict[tuple[int, int], dict[str, tuple[int, int]]] = defaultdict(dict)
    for arc, entry in held.items():
        previous = entry.original
        holders = [(plan, cost) for plan, cost in entry.set_by.items() if plan in made]
        for turn, (plan, cost) in enumerate(holders):
            # A transition that changes nothing would make no holder.
            turns[turn, plan][arc_ids.get(arc, arc)] = (entry.original if previous == cost else previous, cost)
            previous = cost
    for (_, plan), costs in sorted(turns.items()):
        revision = made[plan]
        Transition.objects.create(
            network_id=revision.plan.network_id,
            revision=revision,
            state=Transition.State.CLOSED,
            before={arc: old for arc, (old, _) in costs.items()},
            after={arc: new for arc, (_, new) in costs.items()},
            author=revision.author,
            moved_at=timezone.now(),
        )
