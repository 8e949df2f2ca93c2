"""Which search meets a plan's intents. Those for routers in one area go straight to `results`.

All others first try a part or a model of the plan that is such a problem, whose proofs carry over. What is left goes to
a search by trial. Where that finds nothing, and the routers' preferences prove nothing, the verdict is "unknown".
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from checker.core import Plan
from checker.core.area_arrays import NO_AREA
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.errors import Undecided
from checker.core.intent_arrays import Pair
from checker.core.result import IntentConflict, Result
from checker.intents import one_area, results
from checker.intents.contradictions import first_contradiction
from checker.intents.judging import Jury
from checker.intents.out_of_reach import first_out_of_reach
from checker.intents.rooted import Rooted
from checker.intents.trials import Trials
from checker.prose.route_reasons import standby_sentences
from checker.routing.forwarding import routing_to, routings_to
from checker.routing.intent_checks import intents_hold
from checker.routing.verification import realises

SHARE_FOR_A_PART = 0.5
# The moved routes that decide between equal answers are counted towards about this many routers.
SAMPLED_ROUTERS = 100
MOST_ALTERNATIVES = 3
NOTHING_FOUND = "No costs were found that meet the intents. For prefixes or across areas, that is no proof."


def meet_intents(
    plan: Plan,
    weights: Array,
    budget: Budget,
    *,
    lower_bound: int = 0,
    alternatives: bool = False,
    thorough: bool = False,
) -> Result:
    """`weights` give the SP-graphs, and `lower_bound` is theirs. Raises `Undecided`."""
    budget.begin("looking for costs that meet the intents")
    found = _Meeting(budget, alternatives, thorough).costs(plan, weights, lower_bound)
    if isinstance(found, IntentConflict):
        return Result("conflict", conflicts=(found,), more_conflicts=False)
    return results.as_result(plan, found, with_alternatives=alternatives)


Outcome = results.Found | IntentConflict


@dataclass(frozen=True)
class _Meeting:
    budget: Budget
    alternatives: bool
    thorough: bool

    def costs(self, plan: Plan, weights: Array, lower_bound: int) -> Outcome:
        net = plan.network.arrays
        if all(net.by_shortest_paths(intent.destinations).all() for intent in plan.intent_arrays):
            return results.by_shortest_paths(plan, weights, self.budget, lower_bound, self.alternatives, self.thorough)
        jury = Jury(plan, self.budget)
        start = jury.variables.nearest(weights)
        pairs = jury.watch_more(start)
        if not pairs:
            return results.Found((results.verified(plan, jury.weights(start)),), lower_bound)
        if plan.objective == "min_changes" and np.array_equal(jury.weights(start), net.deployed):
            lower_bound = max(lower_bound, 1)
        if conflict := first_contradiction(plan):
            return conflict
        simpler = self._in_one_area(plan, weights, pairs) if net.has_areas else self._with_roots(plan, weights)
        if isinstance(simpler, IntentConflict):
            return simpler
        if simpler:
            lower_bound = max(lower_bound, simpler.lower_bound)
            if _is_sound(plan, simpler.answers[0]):
                others = (one for one in simpler.answers[1:] if _is_sound(plan, one))
                return results.Found((simpler.answers[0], *others), lower_bound)
        return first_out_of_reach(plan, pairs) or self._by_trial(jury, start, simpler, lower_bound)

    def _with_roots(self, plan: Plan, weights: Array) -> Outcome | None:
        rooted, count = Rooted(plan), len(weights)
        start = rooted.plan.network.arrays.vector(rooted.weights(plan.network.arrays.named(weights)))
        found = self._of_a_part(rooted.plan, start)
        if isinstance(found, IntentConflict):
            paths = tuple(tuple(arc for arc in path if arc in plan.network.arc) for path in found.paths)
            cycle = (
                found.cycle if found.cycle and _lies_in(plan, (*found.cycle.backward, *found.cycle.forward)) else None
            )
            prefixes = (prefix for name in found.intents for prefix in plan.intent[name].prefixes(plan.network))
            explanation = _with_standby(found.explanation, plan, prefixes)
            conflict = replace(found, explanation=explanation, paths=paths, cycle=cycle)
            return conflict if rooted.proves(found.intents) else None
        if found is None:
            return None
        is_bound = rooted.proves(plan.intent) and plan.objective == "min_changes"
        return results.Found(tuple(one[:count] for one in found.answers), found.lower_bound * is_bound)

    def _in_one_area(self, plan: Plan, weights: Array, pairs: list[Pair]) -> Outcome | None:
        network = plan.network
        homes = ((pair, one_area.area_of(network, pair.destination)) for pair in pairs)
        inner = (area for pair, area in homes if area != NO_AREA and network.area_arrays.members(area)[pair.source])
        area = next(inner, NO_AREA)
        part = None if area == NO_AREA else one_area.inside(plan, area)
        if part is None:
            return None
        own = network.area_arrays.of_arc == area
        found = self._of_a_part(part, weights[own])
        if not isinstance(found, results.Found):
            return found
        answers = tuple(_with_part(weights, own, answer) for answer in found.answers)
        return results.Found(answers, found.lower_bound * (plan.objective == "min_changes"))

    def _of_a_part(self, part: Plan, weights: Array) -> Outcome | None:
        try:
            return replace(self, budget=self.budget.quiet(SHARE_FOR_A_PART)).costs(part, weights, 0)
        except Undecided:
            return None

    def _by_trial(self, jury: Jury, basis: Array, nearly: results.Found | None, lower_bound: int) -> Outcome:
        """It starts from costs that `nearly` hold only if today's lead nowhere."""
        plan = jury.plan
        starts = [basis, *(jury.variables.nearest(one) for one in (nearly.answers[:1] if nearly else ()))]
        for trials in (Trials(jury, start, basis) for start in starts):
            while answers := trials.answers():
                best, *others = _gentlest_first(jury, answers)
                if pairs := jury.watch_more(best):
                    if conflict := first_out_of_reach(plan, pairs):
                        return conflict
                    continue
                wanted = 1 + MOST_ALTERNATIVES * self.alternatives
                sound = (one for one in map(jury.weights, (best, *others)) if _is_sound(plan, one))
                if found := tuple(islice(sound, wanted)):
                    return results.Found(found, lower_bound)
                break
        raise Undecided(_with_standby(NOTHING_FOUND, plan, plan.prefixes))


def _with_standby(sentence: str, plan: Plan, prefixes: Iterable[str]) -> str:
    """The paths that a sentence speaks of are those to the exits that win."""
    return " ".join([sentence, *islice(standby_sentences(plan.network, prefixes), 1)])


def _lies_in(plan: Plan, arcs: tuple[str, ...]) -> bool:
    return all(arc in plan.network.arc for arc in arcs)


def _with_part(weights: Array, own: Array, part: Array) -> Array:
    whole = weights.copy()
    whole[own] = part
    return whole


def _is_sound(plan: Plan, weights: Array) -> bool:
    """Where border routers do not pass everything on, other costs can also draw traffic to where it is dropped."""
    if not realises(plan.arrays, weights) or not intents_hold(plan.intent_arrays, weights):
        return False
    net = plan.network.arrays
    holds_back = any(one.ranges or one.exceptions for one in net.areas.borders.values()) or net.areas.transit_areas
    if not holds_back or plan.network.costs is None:
        return True
    return not any(today.count_moves(weights)[1] for today in routings_to(net, net.deployed))


def _gentlest_first(jury: Jury, answers: list[Array]) -> list[Array]:
    net = jury.net
    if len(answers) == 1 or jury.plan.network.costs is None:
        return answers
    today = routing_to(net, net.deployed, net.routers[:: 1 + len(net.routers) // SAMPLED_ROUTERS])
    return sorted(answers, key=lambda values: today.count_moves(jury.weights(values))[0])
