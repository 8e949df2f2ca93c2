"""The checks in order, the quick ones first."""

from collections.abc import Iterator, Mapping, Sequence

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget, Progress
from checker.core.errors import Undecided
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.core.result import OthersWish
from checker.counters import Measurement
from checker.in_force import Binding, Watch, binding
from checker.in_force.remarks import ways_lost
from checker.prose.intents import breach_sentence
from checker.prose.wording import Words, counted, some
from checker.reviewing import delay, failures, peaks, prefixes
from checker.reviewing.checklist import Check, Checklist, Finding
from checker.rollouts import Rollout, rollout
from checker.routing.from_costs import cost_vector
from checker.routing.intent_checks import breaches
from checker.routing.verification import count_misrouted_entries

NEED_TODAYS_COSTS = ("loops", "peak", "peak_on_the_way", "failures", "delay")
# The share of the time limit after which a looser ceiling on the peak will do.
CEILING_SHARE = 0.1


def review(
    plan: Plan,
    weights: Mapping[str, int],
    *,
    in_force: Sequence[Plan] = (),
    overrides: Sequence[OthersWish] = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    measurement: Measurement | None = None,
) -> Iterator[Checklist]:
    """Yield the list of checks again each time that one finishes. The last is final.

    :param plan: The network with today's costs, the wishes, and any demands.
    :param weights: The new cost of every arc.
    :param in_force: Other plans on the same network, without the wishes that this one overrides.
    :param overrides: Those wishes. Each is a broken one to the reviewer.
    :param time_limit: Seconds to spend on ordering the steps. If they run out, the checks of the way stay pending.
    :param progress: Called with each stage's name and the share of it that is done. What it raises ends the work.
    :param measurement: The counters that the demands were deduced from. The peak then has a ceiling beside it.

    >>> from checker import analyse, examples
    >>> plan = examples.geant_compatible()
    >>> *_, final = review(plan, analyse(plan).weights)
    >>> final.has_passed, [check.name for check in final.in_state("skipped")]
    (True, ['peak', 'peak_on_the_way', 'delay'])
    """
    checklist = Checklist.waiting()
    for check in _checks(plan, weights, in_force, overrides, Budget(time_limit, progress), progress, measurement):
        checklist = checklist.with_check(check)
        yield checklist


def _checks(
    plan: Plan,
    weights: Mapping[str, int],
    in_force: Sequence[Plan],
    overrides: Sequence[OthersWish],
    budget: Budget,
    progress: Progress | None,
    measurement: Measurement | None,
) -> Iterator[Check]:
    bound = binding(plan.network, in_force)
    watch = Watch(plan, bound.wishes)
    costs = cost_vector(plan.network, weights)
    own = _own_wishes(watch.plan, costs)
    yield own
    yield from peaks.own_limit(plan, costs)
    broken = watch.broken_by(costs)
    findings = [Finding(f'It overrides "{wish.plan}": {wish.sentence}') for wish in overrides]
    findings += (Finding(f'It breaks "{wish.about.plan}": {wish.about.sentence}') for wish in broken)
    findings += (Finding(warning.sentence) for warning in ways_lost(plan, bound.wishes, costs))
    if plan.network.costs is None:
        yield _plans_in_force(bound, findings)
        yield from (Check(name, "skipped", "Not considered: today's costs are unknown.") for name in NEED_TODAYS_COSTS)
        return
    peak = peaks.afterwards(plan, costs)
    yield peaks.with_ceiling(peak, plan, costs, measurement, budget.quiet(CEILING_SHARE)) if measurement else peak
    yield delay.largest_rise(plan.network, costs)
    theirs = [wish.intent for wish in bound.wishes if wish.intent and wish.is_maintenance]
    yield from prefixes.moved_or_lost(plan, theirs, costs)
    steps, why_not = None, "These costs are not rolled out, as they break a wish."
    if own.state == "passed" and not broken:
        try:
            steps = rollout(plan, weights, in_force=in_force, time_limit=budget.seconds, progress=progress)
        except Undecided as undecided:
            why_not = str(undecided)
    yield _plans_in_force(bound, findings + _broken_on_the_way(steps))
    yield _loops(steps) if steps else Check("loops", "pending", why_not)
    yield peaks.on_the_way(plan, steps) if steps else Check("peak_on_the_way", "pending", why_not)
    yield failures.single_failures(plan, theirs, costs, Budget(progress=progress))


def _own_wishes(plan: Plan, costs: Array) -> Check:
    words = Words.of(plan)
    findings = [Finding(breach_sentence(words, breach)) for breach in breaches(plan.intent_arrays, costs)]
    if entries := count_misrouted_entries(plan.arrays, costs):
        findings.append(Finding(f"{counted(entries, 'route differs', 'routes differ')} from the plan."))
    if findings:
        return Check("intents", "failed", "These costs do not give the plan.", tuple(findings))
    counts = {("intent",): len(plan.intents), ("set of exact paths", "sets of exact paths"): len(plan.sp_graphs)}
    wishes = some(counted(count, *nouns) for nouns, count in counts.items() if count)
    return Check("intents", "passed", f"{wishes} verified." if wishes else "The plan has none.")


def _broken_on_the_way(steps: Rollout | None) -> list[Finding]:
    first_steps: dict[str, int] = {}
    for number, step in enumerate(steps.steps if steps else (), 1):
        for name in step.broken_plans:
            first_steps.setdefault(name, number)
    return [Finding(f'Step {number} breaks "{name}", until a later step.') for name, number in first_steps.items()]


def _plans_in_force(bound: Binding, findings: list[Finding]) -> Check:
    if findings:
        return Check("in_force", "failed", findings[0].sentence, tuple(findings[1:]))
    if not bound.kept:
        return Check("in_force", "passed", "There is no other.")
    earlier = (Finding(f'Broken already in "{kept.name}": {one}') for kept in bound.kept for one in kept.already_broken)
    names = some((f'"{kept.name}"' for kept in bound.kept), most=3)
    return Check("in_force", "passed", f"It keeps {names}.", tuple(earlier))


def _loops(steps: Rollout) -> Check:
    if not steps.steps:
        return Check("loops", "passed", "Nothing changes.")
    if unsafe := steps.steps_that_can_loop:
        findings = tuple(Finding(f"Step {number}: {steps.steps[number - 1].loop}") for number in unsafe)
        return Check("loops", "failed", f"{counted(len(unsafe), 'step')} can loop, in the best order found.", findings)
    return Check("loops", "passed", f"None, in {counted(len(steps.steps), 'step')}.")
