"""What plans in force add to a check, a sweep and a review."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle, islice

from benchmarks.instances import middle_sized
from benchmarks.intents import Sampler, cpu_seconds
from benchmarks.measure import Table, median, seconds
from checker import Intent, Network, Plan, analyse, read_plan, write_plan
from checker.reviewing import review
from checker.routing.kernel import warm_up
from checker.what_if import failures

PLANS_IN_FORCE = 20
SAMPLES = 9
KINDS = ("maintenance", "drain", "avoid", "via")


def in_force() -> None:
    warm_up()
    name, network = middle_sized()
    network, others = _with_plans_in_force(network)
    table = Table(f"{len(others)} plans in force on {name}", ["Question", "Alone", "With them", "Ratio", "Target"])
    for kind in KINDS:
        plans = list(islice((plan for plan in _plans(network, kind, seed=1) if _has_costs(plan, others)), SAMPLES))
        _row(table, f"Check one `{kind}`", partial(analyse, alternatives=True), plans, others, target=3)
    _row(table, "The sweep over all links", failures, [Plan(network)] * 3, others, target=3)
    work = next(plan for plan in _plans(network, "maintenance", seed=1) if _has_costs(plan, others))
    weights = analyse(work, in_force=others).weights or {}
    _row(table, "The review of a maintenance", lambda plan, **more: list(review(plan, weights, **more)), [work], others)


def _plans(network: Network, kind: str, seed: int) -> Iterator[Plan]:
    """A maintenance is of a link that some route takes, and a drain of a router."""
    sampled = Sampler(network, seed).plans("avoid" if kind == "maintenance" else kind)
    if kind == "maintenance":
        sampled = (
            replace(plan, intents=(Intent("Work", "maintenance", arcs=plan.intents[0].arcs),)) for plan in sampled
        )
    return islice(sampled, 20 * SAMPLES)


def _has_costs(plan: Plan, others: Sequence[Plan]) -> bool:
    return all(analyse(plan, in_force=kept).weights for kept in (others, ()))


def _with_plans_in_force(network: Network) -> tuple[Network, list[Plan]]:
    """Each is found and deployed in turn, with those before it in force."""
    deployed: list[Plan] = []
    for seed, kind in enumerate(cycle(KINDS), 100):
        plan = replace(next(_plans(network, kind, seed)), name=f"Plan {seed}")
        if weights := analyse(plan, in_force=deployed, time_limit=20).weights:
            network = replace(network, arcs=tuple(replace(arc, cost=weights[arc.id] or None) for arc in network.arcs))
            deployed = [replace(one, network=network) for one in (*deployed, plan)]
        if len(deployed) == PLANS_IN_FORCE:
            break
    return network, deployed


def _row(
    table: Table, question: str, work: Callable[..., object], plans: list[Plan], others: list[Plan], target: int = 0
) -> None:
    def spent(plan: Plan, kept: list[Plan]) -> float:
        # As in a worker, nothing is left over from an earlier question.
        fresh = read_plan(write_plan(plan))
        return cpu_seconds(partial(work, fresh, in_force=[replace(one, network=fresh.network) for one in kept]))

    alone, together = (median(spent(plan, kept) for plan in plans) for kept in ([], others))
    verdict = table.target(f"within {target}", together <= target * alone) if target else ""
    table.row(question, seconds(alone), seconds(together), f"{together / alone:.2g}", verdict)
