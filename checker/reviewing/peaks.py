"""The checks of utilisation. A link counts against a change if it passes the limit anew, or further."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.counters import Latest, Measurement
from checker.prose.loads import percent, without_capacity
from checker.prose.wording import Words
from checker.reviewing.checklist import Check, Finding
from checker.rollouts import Rollout
from checker.rollouts.steps import PEAK_NOISE
from checker.routing.loads import Loads, count_without_capacity

FULL = 1.0


def limit_of(plan: Plan) -> float:
    return plan.options.max_utilisation or FULL


def why_unmeasured(plan: Plan) -> str | None:
    if plan.offered is None:
        return "there is no traffic matrix"
    return None if any(arc.capacity for arc in plan.network.arcs) else "no link has a capacity"


def worse_than(before: Array, after: Array, limit: float) -> Array:
    """The arcs that count against the change, the fullest first."""
    arcs = np.flatnonzero(after > np.maximum(before, limit) + PEAK_NOISE)
    return arcs[np.argsort(-after[arcs], kind="stable")]


def own_limit(plan: Plan, costs: Array) -> Iterator[Check]:
    """Unlike the others, it fails even where the links are no fuller than today."""
    limit = plan.options.max_utilisation
    if limit is None:
        return
    if reason := why_unmeasured(plan):
        yield Check("limit", "failed", f"{percent(limit)} cannot be checked, as {reason}.")
        return
    peak = float(_utilisation(plan, costs).max())
    is_met = peak <= limit + PEAK_NOISE
    figure = f"{percent(peak)}, {'within' if is_met else 'past'} the limit of {percent(limit)}."
    yield Check("limit", "passed" if is_met else "failed", figure)


def afterwards(plan: Plan, costs: Array) -> Check:
    if reason := why_unmeasured(plan):
        return Check("peak", "skipped", f"Not considered: {reason}.")
    net = plan.network.arrays
    before, after = _utilisation(plan, net.deployed), _utilisation(plan, costs)
    worse = _findings(plan, before, after)
    unknown = count_without_capacity(net)
    caveats = (Finding(without_capacity(unknown)),) if unknown else ()
    figure = f"{percent(before.max())} → {percent(after.max())}."
    return Check("peak", "failed" if worse else "passed", figure, (*caveats, *worse))


def with_ceiling(check: Check, plan: Plan, costs: Array, measurement: Measurement, budget: Budget) -> Check:
    """The check of the peak, where the demands are deduced. The ceiling informs, and fails nothing."""
    if why_unmeasured(plan):
        return check
    ceiling = _ceiling(plan, costs, measurement, budget)
    caveats = []
    if ceiling > limit_of(plan) and check.state == "passed":
        caveats.append(f"The counters cannot rule out that a link passes {percent(limit_of(plan))}.")
    if plan.network.prefixes or plan.network.areas:
        caveats.append("Deduced demands lead to routers, so neither figure follows traffic that changes its exit.")
    check = replace(check, figure=f"{check.figure} {_ceiling_text(ceiling, measurement)}")
    if measurement.latest:
        check = _with_the_latest(check, plan, costs, measurement.latest, budget)
    return replace(check, findings=(*check.findings, *map(Finding, (*caveats, *measurement.counters.notices))))


def _with_the_latest(check: Check, plan: Plan, costs: Array, latest: Latest, budget: Budget) -> Check:
    """The busy hour has the most traffic in all, but a single link may be fuller now."""
    now, deployed = replace(plan, demands=latest.demands), plan.network.arrays.deployed
    if now.offered is None:
        return check
    before, after = _utilisation(now, deployed), _utilisation(now, costs)
    worse = _findings(plan, before, after)
    was_hotter = before.max() > _utilisation(plan, deployed).max() + PEAK_NOISE
    is_hotter = was_hotter or after.max() > _utilisation(plan, costs).max() + PEAK_NOISE
    fails_anew = bool(worse) and latest.adds_up and check.state == "passed"
    if not is_hotter and not fails_anew:
        return check
    doubt = "" if latest.adds_up else ", which do not add up"
    figure = f"{check.figure} Under the latest counters{doubt}: {percent(before.max())} → {percent(after.max())}."
    ceiling = _ceiling_text(_ceiling(now, costs, latest.measurement, budget), latest.measurement)
    findings = (*check.findings, *(worse if fails_anew else ()), Finding(ceiling))
    return replace(check, state="failed" if fails_anew else check.state, figure=figure, findings=findings)


def _ceiling(plan: Plan, costs: Array, measurement: Measurement, budget: Budget) -> float:
    # It loads Numba, which must not slow the import of this package.
    from checker.counters.ceiling import highest_peak

    return max(highest_peak(measurement, plan.network, costs, budget), float(_utilisation(plan, costs).max()))


def _ceiling_text(ceiling: float, measurement: Measurement) -> str:
    from checker.counters.ceiling import TOLERANCE

    counters = f"the counters of {measurement.time}" if measurement.time else "the counters"
    if np.isinf(ceiling):
        return f"No ceiling was found, as {counters} leave too much of the traffic unseen."
    condition = ", if every edge port is counted" if measurement.counters.edges else ""
    return f"At most {percent(ceiling)} under any demands that fit {counters} within {percent(TOLERANCE)}{condition}."


def on_the_way(plan: Plan, steps: Rollout) -> Check:
    if reason := why_unmeasured(plan):
        return Check("peak_on_the_way", "skipped", f"Not considered: {reason}.")
    if len(steps.steps) < 2:
        return Check("peak_on_the_way", "passed", "There is no state between the two ends.")
    net, today = plan.network.arrays, plan.network.costs or {}
    highest = np.zeros(net.arc_count)
    for count in range(1, len(steps.steps)):
        highest = np.maximum(highest, _utilisation(plan, net.vector(today | steps.changes_after(count))))
    worse = _findings(plan, _utilisation(plan, net.deployed), highest)
    figure = f"{percent(highest.max())}, in the best order found." if worse else f"{percent(highest.max())} at most."
    return Check("peak_on_the_way", "failed" if worse else "passed", figure, worse)


def _utilisation(plan: Plan, costs: Array) -> Array:
    assert plan.offered is not None
    return Loads.of(plan.network.arrays, costs, plan.offered).utilisation


def _findings(plan: Plan, before: Array, after: Array) -> tuple[Finding, ...]:
    words, arcs = Words(plan.network), plan.network.arrays.arc_ids
    return tuple(
        Finding(f"{words.path([arcs[arc]])} goes from {percent(before[arc])} to {percent(after[arc])}.")
        for arc in worse_than(before, after, limit_of(plan))
    )
