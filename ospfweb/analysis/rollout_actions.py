"""What people do with a rollout: ask for one, start it, and tick its steps off."""

from dataclasses import replace

from django.db import transaction

from checker import InputError
from checker.core.errors import quote
from checker.in_force import Watch, binding
from checker.in_force.watch import plans_of
from checker.prose.wording import listing
from ospfweb.analysis import queue, rollout_proofs, rollouts, transitions
from ospfweb.analysis.in_force import Others
from ospfweb.analysis.models import ROLLOUT, Run, Tick
from ospfweb.analysis.what_if import Basis
from ospfweb.errors import Refused
from ospfweb.networks import services as networks
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network
from ospfweb.plans import loading
from ospfweb.plans.services import lock_with_network
from ospfweb.teams.models import User


@transaction.atomic
def plan_rollout(*, check: Run, author: User, on_live: bool = False) -> Run:
    """A rollout that stands, or is being planned, is kept, so that everybody follows the same steps."""
    network = lock(Network, check.network_revision.network_id)
    latest = rollouts.rollouts_of(check).first()
    on = check.network_revision
    if on_live:
        on = networks.live_with(network=network, costs=transitions.costs_made(network, check), author=author)
    elif latest:
        on = latest.network_revision
    stands = latest and latest.network_revision_id == on.pk and (latest.active or latest.result)
    if latest and stands and not (on_live and rollouts.looping_steps(latest, on)):
        return latest
    rollouts.destination(check, on)
    return queue.request(
        kind=ROLLOUT,
        on=on,
        user=author,
        inputs={"run": check.pk},
        revision=check.checked_revision,
        traffic=Basis.of_run(check).traffic,
    )


def obstacle(rollout: Run, *, going_back: bool = False) -> str | None:
    """Why its next step must not be made now. Once it is under way, the network is its own."""
    if transitions.continued_by(rollout):
        return rollout_proofs.disproof(rollout, going_back=going_back)
    network = Network.objects.get(pk=rollout.network_revision.network_id)
    if moving := transitions.moving_on(network.pk):
        return f"{moving.author} has started {moving}. One rollout at a time is safe, so this one has to wait."
    steps, start = rollouts.steps_of(rollout), rollout.network_revision
    state = network.live if _repairs_its_own_deployment(rollout) else network.current
    here = networks.stored_costs(start) | steps.changes_after(transitions.position(rollout))
    if not networks.routes_alike(start, state, here):
        way_on = "End the plan instead." if going_back else "Plan them again first."
        return f"The network has changed since these steps were verified, so they could loop. {way_on}"
    if reason := rollout_proofs.disproof(rollout, going_back=going_back):
        return reason
    value = networks.load(state)
    others = Others(state, rollout.revision).plans
    target = (value.costs or {}) | steps.changes_after(0 if going_back else len(steps.steps))
    watch = Watch(
        replace(loading.load_without_graphs(rollout.plan_revision, state), network=value), binding(value, others).wishes
    )
    if broken := plans_of(watch.broken_by(value.arrays.vector(target))):
        names = listing(map(quote, broken))
        return f"These steps would break {names}, which has come into force since. Check again first."
    return None


@transaction.atomic
def start(*, rollout: Run, author: User) -> None:
    """Take the network before the first command is entered, so that nobody else starts meanwhile."""
    plan = lock_with_network(rollout.plan_revision.plan)
    plan.require_active()
    done = transitions.position(rollout)
    if transitions.continued_by(rollout) or done == len(rollouts.steps_of(rollout).steps):
        return
    _move(rollout, done, False, author)
    plan.log(author, "rollout", f"started the rollout of {rollout.revision}", rollout.get_absolute_url())


@transaction.atomic
def tick_off(*, rollout: Run, done: int, author: User, going_back: bool = False) -> None:
    """Say that the first `done` steps have been made, and no others. With none made, the rollout is undone."""
    count = len(rollouts.steps_of(rollout).steps)
    if not 0 <= done <= count:
        raise InputError(f"expected a step from 0 to {count}, not {done}", "done")
    plan = lock_with_network(rollout.plan_revision.plan)
    plan.require_active()
    before = transitions.position(rollout)
    if done != before or transitions.continued_by(rollout):
        _move(rollout, done, going_back or done == 0, author)
    ticked = rollout.ticks.count()
    rollout.ticks.filter(number__gt=done).delete()
    Tick.objects.bulk_create(Tick(rollout=rollout, number=n, author=author) for n in range(ticked + 1, done + 1))
    if done != before or done != ticked:
        verb = "went back to" if done < before else "ticked off"
        text = f"{verb} step {done} of {count} in the rollout of {rollout.revision}"
        plan.log(author, "rollout", text, rollout.get_absolute_url())


def _move(rollout: Run, done: int, going_back: bool, author: User) -> None:
    """Once it is under way, a tick is never refused: it records what the routers have been told already."""
    is_new = not transitions.continued_by(rollout)
    if is_new and (reason := obstacle(rollout, going_back=going_back)):
        raise Refused(reason)
    if is_new and _repairs_its_own_deployment(rollout):
        for unmade in transitions.open_on(rollout.network_revision.network_id):
            transitions.abandon(unmade, author)
    transitions.move(rollout, done=done, going_back=going_back, actor=author)


def _repairs_its_own_deployment(rollout: Run) -> bool:
    """Then the costs that are expected were never made, as the import that calls for the repair shows."""
    check = rollouts.check_of(rollout)
    unseen = transitions.open_on(rollout.network_revision.network_id)
    return bool(check and check.revalidation) and not unseen.exclude(revision__plan=rollout.plan_id).exists()
