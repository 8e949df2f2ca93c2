"""What a change does to the prefixes. It fails only if the new costs themselves lose some, as areas can."""

from collections.abc import Iterator, Sequence

from checker.core import Intent, Plan
from checker.core.arrays import Array
from checker.prose.areas import area_faults
from checker.prose.prefixes import exit_warnings, named, prefix_details, prefix_sentence, unseen_warnings
from checker.prose.wording import Words
from checker.reviewing.checklist import Check, Finding
from checker.routing.cuts import taken_out
from checker.routing.impact import RouteChanges
from checker.routing.prefix_impact import PrefixChanges, PrefixTally
from checker.routing.shortest_paths import without


def moved_or_lost(plan: Plan, theirs: Sequence[Intent], costs: Array) -> Iterator[Check]:
    """`theirs` are the maintenances of the plans in force."""
    network = plan.network
    if not network.prefixes:
        return
    impact = RouteChanges(network.arrays, network.arrays.deployed, costs).prefixes.summary()
    sentences = list(prefix_details(Words(network), impact))
    sentences += (warning.sentence for warning in (*exit_warnings(plan, costs), *unseen_warnings(plan, costs)))
    sentences += _once_the_work_begins(plan, theirs, costs)
    figure, findings = prefix_sentence(impact) or "None moves.", tuple(map(Finding, sentences))
    yield Check("prefixes", "failed" if impact.prefixes_lost else "passed", figure, findings)


def _once_the_work_begins(plan: Plan, theirs: Sequence[Intent], costs: Array) -> Iterator[str]:
    if not plan.maintenances:
        return
    network = plan.network
    down, routers = taken_out(network, [*theirs, *plan.maintenances])
    before, after = without(costs, taken_out(network, theirs)[0]), without(costs, down)
    changes = PrefixChanges(PrefixTally(network.arrays), before, after, routers)
    impact = changes.summary()
    if impact.lost:
        yield f"The work itself takes away {named(impact.lost, impact.prefixes_lost)}."
    yield from area_faults(network, before, after, routers, changes.stuck)
