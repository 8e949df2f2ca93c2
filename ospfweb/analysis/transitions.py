"""Rollouts under way, one on a network at a time, and the costs that are expected until an import shows them.

The caller has locked the network, for all that writes.
"""

from collections.abc import Set
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from ospfweb.analysis import force, rollouts
from ospfweb.analysis.models import Run, Transition
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.plans.models import Plan, PlanRevision
from ospfweb.teams.models import User

State = Transition.State
# A rollout that rests on one step for longer has been abandoned.
LONGEST_PAUSE = timedelta(hours=24)
# An import this soon after the last step may have been taken before it.
IMPORT_DELAY = timedelta(hours=1)


def open_on(network_id: int) -> QuerySet[Transition]:
    unseen = Transition.objects.filter(network=network_id).exclude(state=State.CLOSED)
    return unseen.select_related("revision__plan", "author", "rollout").order_by("pk")


def moving_on(network_id: int) -> Transition | None:
    return open_on(network_id).filter(state=State.MOVING).first()


def latest_of(rollout: Run) -> Transition | None:
    """Of the same costs, which may have been planned again on a later network."""
    return Transition.objects.filter(check_run=rollout.inputs["run"]).order_by("-pk").first()


def may_be_from_before(state: NetworkRevision, revision: PlanRevision, arcs: Set[str]) -> bool:
    """Whether a state has these arcs as they were before another revision's change, which no import has shown.

    It then only looks like the work of a revision that leads back to those costs.
    """
    costs = networks.stored_costs(state)
    for before, after in open_on(state.network_id).exclude(revision=revision).values_list("before", "after"):
        shared = {arc for arc in after.keys() & arcs if after[arc] != before.get(arc)}
        if shared and all(costs.get(arc) == before.get(arc) for arc in shared):
            return True
    return False


def step_seen(rollout: Run, state: NetworkRevision) -> tuple[int, bool] | None:
    """As `rollouts.step_shown`, for a state that is news of this rollout."""
    arcs = rollouts.steps_of(rollout).changes_after(0).keys()
    return None if may_be_from_before(state, rollout.plan_revision, arcs) else rollouts.step_shown(rollout, state)


def position(rollout: Run) -> int:
    """How many steps are made: by the live costs where they show it and are the latest word, else as people said."""
    latest = latest_of(rollout)
    tick = rollout.ticks.order_by("-number").first()
    said, said_at = (tick.number, tick.created_at) if tick else (0, None)
    if latest and latest.rollout_id == rollout.pk:
        said = len(rollouts.steps_of(rollout).steps) if latest.position is None else latest.position
        said_at = latest.moved_at
    live = Network.objects.get(pk=rollout.network_revision.network_id).live
    shown = step_seen(rollout, live)
    return shown[0] if shown and (said_at is None or live.links_shown_at > said_at) else said


def continued_by(rollout: Run) -> Transition | None:
    """The transition that a step of this rollout belongs to, unless another has begun since."""
    last = open_on(rollout.network_revision.network_id).last()
    moving = moving_on(rollout.network_revision.network_id)
    candidate = moving or last
    return candidate if candidate and candidate.check_run_id == rollout.inputs["run"] else None


def costs_made(network: Network, check: Run) -> dict[str, int]:
    """Those that no import has shown, with a check's own rollout only as far as it has come."""
    costs: dict[str, int] = {}
    for transition in open_on(network.pk):
        rollout = transition.rollout
        if transition.check_run_id != check.pk or rollout is None or rollout.result is None:
            costs |= transition.after
        elif transition.moved_at > network.live.links_shown_at:
            costs |= rollouts.steps_of(rollout).changes_after(position(rollout))
    return costs


def move(rollout: Run, *, done: int, going_back: bool, actor: User) -> Transition:
    """Record that the rollout stands after `done` steps, on its way to one of its ends."""
    steps = rollouts.steps_of(rollout)
    # Steps that were made before anybody said so belong to it too.
    start = position(rollout) if latest_of(rollout) or going_back else 0
    transition = continued_by(rollout) or _new(rollout, steps.changes_after(start), actor)
    goal = 0 if going_back else len(steps.steps)
    transition.rollout, transition.position, transition.is_way_back = rollout, done, going_back
    transition.after = transition.after | steps.changes_after(goal)
    transition.state = State.MADE if done == goal else State.MOVING
    transition.moved_at = timezone.now()
    transition.save()
    if not transition.is_repair and not going_back:
        force.bring_in(rollout.plan_revision, actor)
    elif not transition.is_repair and done == 0:
        _take_back(transition, actor)
    transition.network.unsettle()
    return transition


def record_deployment(check: Run, actor: User) -> None:
    """Somebody says that the routers have all of a check's costs."""
    revision = check.checked_revision
    plan = Plan.objects.get(pk=revision.plan_id)
    changes = rollouts.changes_of(check)
    known = Transition.objects.filter(revision=revision, is_repair=False).order_by("-pk").first()
    if known is None or known.is_way_back or plan.in_force_number != revision.number:
        present = networks.stored_costs(plan.network.current)
        start = networks.stored_costs(check.network_revision)
        # Where an import has shown the new cost already, the old one is the check's.
        before = {arc: start[arc] if present.get(arc) == cost else present.get(arc) for arc, cost in changes.items()}
        known = Transition(
            network=plan.network, revision=revision, before=before, earlier_number=plan.in_force_number, author=actor
        )
    if known.state != State.CLOSED or known.after != changes:
        known.check_run, known.after, known.state = check, changes, State.MADE
        known.rollout = known.rollout or rollouts.rollouts_of(check).first()
        known.position, known.moved_at = None, timezone.now()
        known.save()
    force.bring_in(revision, actor)
    if revision.is_ending:
        force.end(plan, actor)
    plan.network.unsettle()


def record_sighting(check: Run, rollout: Run | None, step: int | None) -> None:
    """An import shows that approved costs are on their way, or there, though nobody has ticked a step."""
    revision = check.checked_revision
    network, start = revision.plan.network, networks.stored_costs(check.network_revision)
    changes = rollouts.changes_of(check)
    Transition.objects.create(
        network=network,
        revision=revision,
        check_run=check,
        rollout=rollout or rollouts.rollouts_of(check).first(),
        state=State.MOVING if step and not moving_on(network.pk) else State.MADE,
        before={arc: start[arc] for arc in changes},
        after=changes,
        position=step,
        earlier_number=revision.plan.in_force_number,
        author=revision.author,
        moved_at=network.live.links_shown_at,
    )
    force.bring_in(revision, revision.author)


def abandon(transition: Transition, actor: User | None) -> None:
    """One that is moving stops where it is. One that is made is taken not to have been."""
    plan = transition.revision.plan
    if transition.is_moving and transition.rollout:
        reached = position(transition.rollout)
        transition.after |= rollouts.steps_of(transition.rollout).changes_after(reached)
        transition.state, transition.position, transition.moved_at = State.MADE, reached, timezone.now()
        if reached == 0 and not transition.is_repair:
            transition.is_way_back = True
            _take_back(transition, actor or transition.author)
        transition.save()
    else:
        _close(transition, networks.stored_costs(Network.objects.get(pk=transition.network_id).live))
    plan.log(actor, "rollout", f"gave up waiting for {transition}", transition.get_absolute_url())
    plan.network.unsettle()


def reconcile(network: Network) -> None:
    """Close what the live network shows, drop what it contradicts, and expect the rest."""
    for transition in open_on(network.pk):
        _follow_the_steps(transition, network)
    _close_the_seen(network)
    for transition in open_on(network.pk):
        if _is_given_up(transition, network):
            abandon(transition, None)
    _close_the_seen(network)
    unseen = list(open_on(network.pk))
    costs = {arc: cost for transition in unseen for arc, cost in transition.after.items()}
    networks.expect(network=network, costs=costs, author=unseen[-1].author if unseen else None)


def networks_with_a_stalled_rollout() -> QuerySet:
    stalled = Transition.objects.filter(state=State.MOVING, moved_at__lt=timezone.now() - LONGEST_PAUSE)
    return stalled.values("network")


def _new(rollout: Run, before: dict[str, int], actor: User) -> Transition:
    check = rollouts.check_of(rollout)
    revision: PlanRevision = rollout.plan_revision
    return Transition(
        network_id=rollout.network_revision.network_id,
        revision=revision,
        check_run=check,
        before=before,
        after={},
        is_repair=bool(check and check.revalidation),
        earlier_number=Plan.objects.get(pk=revision.plan_id).in_force_number,
        author=actor,
    )


def _take_back(transition: Transition, actor: User) -> None:
    """A rollout that was planned again halfway goes back only to there, which leaves the plan in force."""
    revision, check = transition.revision, transition.check_run
    start = networks.stored_costs(check.network_revision) if check else {}
    if not transition.after.items() <= start.items():
        return
    first = revision.transitions.exclude(earlier_number=revision.number).order_by("-pk").first()
    force.take_back(revision, first.earlier_number if first else None, actor)


def _follow_the_steps(transition: Transition, network: Network) -> None:
    rollout, live = transition.rollout, network.live
    if rollout is None or rollout.result is None or live.links_shown_at <= transition.moved_at:
        return
    step, _ = rollouts.step_shown(rollout, live) or (0, False)
    if 0 < step < len(rollouts.steps_of(rollout).steps) and step != transition.position:
        transition.position, transition.moved_at = step, live.links_shown_at
        if not moving_on(network.pk):
            transition.state = State.MOVING
        transition.save()


def _close_the_seen(network: Network) -> None:
    """A later transition may have set the same arcs again, so each is judged together with those before it."""
    live = network.live
    value, present = networks.load_unnamed(live), networks.stored_costs(live)
    waiting: list[Transition] = []
    for transition in open_on(network.pk):
        waiting.append(transition)
        # Costs from before a rollout began say nothing of it.
        if transition.is_moving and live.links_shown_at <= transition.moved_at:
            continue
        related = [one for one in waiting if one is transition or one.after.keys() & transition.after.keys()]
        costs = {arc: cost for one in related for arc, cost in one.after.items()}
        if networks.settable(value, costs).items() <= present.items():
            for one in related:
                # The cost of an arc in max-metric was most likely never set.
                _close(one, {arc: one.before.get(arc) for arc in one.after if arc in value.fixed})
                waiting.remove(one)


def _is_given_up(transition: Transition, network: Network) -> bool:
    if transition.is_moving:
        return bool(transition.revision.plan.archived_at) or transition.moved_at < timezone.now() - LONGEST_PAUSE
    last_import = max(filter(None, (network.last_seen_at, network.live.links_shown_at)))
    return last_import > transition.moved_at + IMPORT_DELAY


def _close(transition: Transition, really: dict[str, int | None]) -> None:
    """`really` has the costs that the routers were left with, where those may be others than were meant."""
    transition.after = {arc: really.get(arc) or cost for arc, cost in transition.after.items()}
    transition.state = State.CLOSED
    transition.save(update_fields=["after", "state"])
