"""A result as plain text for a terminal."""

from collections.abc import Iterable, Iterator

from checker.core import Plan
from checker.core.errors import printable
from checker.core.result import Certificate, Conflict, Fix, HeldBack, IntentConflict, Result
from checker.prose.impact import impact_lines, impact_sentence
from checker.prose.loads import curve_lines
from checker.prose.prefixes import exit_alternative_sentence
from checker.prose.wording import Words, counted, listing

MOST_SIDE_EFFECTS = 20


def report(plan: Plan, result: Result) -> str:
    write = {"compatible": _costs, "conflict": _conflicts, "unknown": _unknown}[result.verdict]
    verdict, *details = write(plan, result)
    # Below a long table of costs they would be missed.
    warnings = [f"Warning: {warning.sentence}" for warning in result.warnings or ()]
    lines = [verdict, *warnings, *_kept(result), *details, *_exit_alternatives(plan, result)]
    return "".join(printable(line) + "\n" for line in lines)


def optimality(objective: str | None, value: int, lower_bound: int | None) -> str:
    """How good the costs are on their objective, as a sentence."""
    if objective == "min_changes":
        if not value:
            return "No deployed cost has to change."
        claim, best = f"{counted(value, 'cost changes', 'costs change')}", "the fewest possible"
    else:
        claim, best = f"The costs add up to {value:,}", "the smallest possible"
    if value == lower_bound:
        return f"{claim}, proven to be {best}."
    return f"{claim}, not proven to be {best}" + (f"; no costs do better than {lower_bound:,}." if lower_bound else ".")


def held_back_sentence(words: Words, held: HeldBack) -> str:
    plans = listing(f'"{plan}"' for plan in held.plans) or "the plans in force"
    return f"{words.interface(held.arc)} is left at {held.cost} instead of {held.earlier}, for {plans}."


def standing(fix: Fix) -> str:
    """A fix's size, and whether a smaller one can exist, as a sentence."""
    entries = counted(fix.size, "planned route")
    costs = "" if fix.costs_changed is None else counted(fix.costs_changed, "cost")
    if fix.overrides or fix.raise_anyway or fix.drop_pins:
        return f"Changes {costs}." if costs else ""
    if fix.drop_intents:
        intents = counted(len(fix.drop_intents), "intent")
        return f"Gives up {intents} and changes {costs}." if costs else f"Gives up {intents}."
    if fix.drop:
        return f"Gives up {entries}{costs and ' and changes '}{costs}."
    proof = "proven smallest" if fix.smallest else f"the lower bound is {counted(fix.lower_bound, 'route')}"
    return f"Changes {entries}{costs and ' and '}{costs}; {proof}."


def _unknown(plan: Plan, result: Result) -> Iterator[str]:
    yield f"Unknown. {result.reason}"


def _costs(plan: Plan, result: Result) -> Iterator[str]:
    words, weights = Words.of(plan), result.weights or {}
    yield "Compatible: these costs give the planned routing, confirmed by an exact shortest-path search."
    if result.optimisation:
        yield from curve_lines(result.optimisation)
    elif result.held_back is not None:
        yield from (held_back_sentence(words, held) for held in result.held_back)
    else:
        yield optimality(result.objective, result.value or 0, result.lower_bound)
    arcs = [arc for arc in plan.network.arcs if arc.tail not in plan.network.lans]
    if result.objective == "min_changes":
        arcs = [arc for arc in arcs if arc.cost != weights[arc.id]]
    width = max((len(arc.id) for arc in arcs), default=0)
    if arcs:
        yield ""
    for arc in arcs:
        remark = f"  (today {arc.cost})" if arc.cost not in (None, weights[arc.id]) else ""
        if plan.network.node[arc.tail].max_metric:
            remark = "  (max-metric: do not configure)"
        yield f"  {arc.id:<{width}}  {weights[arc.id]:>5}{remark}"
    if result.impact and (result.changes or result.impact.loads):
        yield ""
        yield from impact_lines(words, result.impact)
    for number, other in enumerate(result.alternatives or (), 1):
        yield ""
        yield f"Alternative {number}. {counted(len(other.changes), 'change')}. {impact_sentence(other.impact)}"
        yield from (f"  {change.arc}  {change.new}  (today {change.old})" for change in other.changes)
    if result.side_effects and result.side_effects.count:
        yield ""
        yield f"Side effects: {counted(result.side_effects.count, 'route')} outside the plan would move."
        for moved in result.side_effects.routes[:MOST_SIDE_EFFECTS]:
            yield f"  {words.moved(moved.destination, moved.router, moved.before, moved.after)}"
        if result.side_effects.count > MOST_SIDE_EFFECTS:
            yield f"  … and {result.side_effects.count - MOST_SIDE_EFFECTS:,} more."


def _conflicts(plan: Plan, result: Result) -> Iterator[str]:
    yield "Conflict: no costs give the planned routing."
    yield from _numbered(result.conflicts or ())
    if result.more_conflicts:
        yield from ("", f"The list stops at {len(result.conflicts or ())}; the plan may hold more valid cycles.")
    for number, fix in enumerate(result.fixes or (), 1):
        yield from ("", f"Fix {number}. {standing(fix)}")
        yield from (f"   {sentence}" for sentence in fix.sentences)
        if fix.impact:
            yield f"   {impact_sentence(fix.impact)}"
    if result.fixes_note:
        yield from ("", result.fixes_note)
    yield from _numbered(result.lock_conflicts or ())
    for relaxation in result.relaxations or ():
        yield from ("", relaxation.sentence)


def _numbered(conflicts: Iterable[Conflict]) -> Iterator[str]:
    for number, conflict in enumerate(conflicts, 1):
        yield ""
        if isinstance(conflict, Certificate):
            yield f"{number}. These cannot all hold:"
            yield from (f"   - {comparison.sentence}" for comparison in conflict.comparisons)
            yield from (f"   - {restriction.sentence}" for restriction in conflict.restrictions)
            yield f"   {conflict.conclusion}"
            if not conflict.minimal:
                yield "   The proof is exact, but was not cut down to the end: fewer SP-graphs may do."
        else:
            yield f"{number}. {conflict.explanation}"
        if isinstance(conflict, IntentConflict) and not conflict.minimal:
            yield "   The proof is exact, but does not say whether fewer of these intents conflict too."


def _exit_alternatives(plan: Plan, result: Result) -> Iterator[str]:
    for offer in result.exit_alternatives or ():
        yield ""
        yield f"With no {plan.network.terms.cost} changed: {exit_alternative_sentence(Words.of(plan), offer)}"
        yield "  `ospfweb export --exit-metric` has its commands."


def _kept(result: Result) -> Iterator[str]:
    if result.kept and result.weights:
        yield f"Kept in force: {listing(kept.name for kept in result.kept)}."
    for kept in result.kept or ():
        yield from (f"Broken already in {kept.name}: {sentence}" for sentence in kept.already_broken)
    yield from (f"Clashes with {wish.plan}: {wish.sentence}" for wish in result.clashes or ())
