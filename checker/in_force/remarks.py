"""What a result says of the plans in force, and making other costs its answer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, replace

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.intent_arrays import IntentArrays
from checker.core.result import Alternative, PlanWarning, Result
from checker.in_force.joining import beside
from checker.in_force.watch import Watch
from checker.in_force.wishes import Binding, Wish
from checker.prose.explain import fingerprint
from checker.prose.maintenance import staying_traffic
from checker.prose.warnings import find_warnings
from checker.prose.wording import Words
from checker.routing.intent_checks import breaches
from checker.routing.outcome import compatible
from checker.routing.verification import verify


def with_remarks(plan: Plan, bound: Binding, result: Result) -> Result:
    """The result with its warnings, and the plans that it kept."""
    aware = beside(plan, bound.wishes)
    warnings = find_warnings(aware, result.weights)
    if result.weights is not None:
        warnings += tuple(ways_lost(plan, bound.wishes, plan.network.arrays.vector(result.weights)))
    return replace(
        result, warnings=warnings or None, kept=bound.kept or None, out_of_service=aware.out_of_service or None
    )


def keeps(plan: Plan, wishes: Sequence[Wish], weights: Mapping[str, int]) -> bool:
    """Whether the costs give the plan and break none of the wishes."""
    watch = Watch(plan, wishes)
    return verify(watch.plan, weights) and not watch.broken_by(plan.network.arrays.vector(weights))


def with_costs(plan: Plan, bound: Binding, result: Result, weights: Mapping[str, int]) -> Result | None:
    """The result with these costs as its answer and its own as an alternative. None if they do not keep everything."""
    if not keeps(plan, bound.wishes, weights):
        return None
    chosen = compatible(plan, plan.network.arrays.vector(weights), result.lower_bound)
    others = list(result.alternatives or ())
    if result.changes is not None and result.impact:
        others.insert(0, Alternative(fingerprint(*map(astuple, result.changes)), result.changes, result.impact))
    alternatives = tuple(other for other in others if other.changes != chosen.changes)
    return with_remarks(
        plan, bound, replace(chosen, alternatives=alternatives, exit_alternatives=result.exit_alternatives)
    )


def ways_lost(plan: Plan, wishes: Sequence[Wish], weights: Array) -> Iterator[PlanWarning]:
    """Where a drained place carries traffic only because the ways around it are in maintenance."""
    drains = [intent for intent in plan.intents if intent.kind == "drain"]
    unaware = replace(plan, intents=tuple(drains), sp_graphs=(), demands=(), out_of_service=())
    judged: list[IntentArrays] = []
    if plan.maintenances or beside(plan, wishes).out_of_service:
        judged += unaware.intent_arrays
    if plan.maintenances:
        judged += (arrays for arrays in Watch(unaware, wishes).intents.values() if arrays.kind == "drain")
    words = Words(plan.network)
    for intent in judged:
        whole = replace(intent, destinations=intent.net.routers) if intent.is_for_all_pairs else intent
        for breach in breaches([whole], weights):
            sentence = (
                f'The place that "{intent.name}" drains carries {staying_traffic(words, breach)}, '
                "as the ways around it are in maintenance."
            )
            yield PlanWarning("traffic_stays", sentence, (breach.source,))
