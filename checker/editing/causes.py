"""Which of the network's changes is the likely reason that a plan no longer holds."""

from collections.abc import Mapping

from checker.core import Network, Plan
from checker.core.arrays import Array
from checker.editing.diff import network_diff
from checker.editing.prefix_diff import changes_to_named
from checker.prose.wording import Words
from checker.routing.from_costs import cost_vector
from checker.routing.intent_checks import breaches
from checker.routing.shortest_paths import DOWN
from checker.routing.verification import count_misrouted_entries, off_their_pins

MOST_TRIED = 30
MOST_NAMED = 3


def likely_causes(plan: Plan, earlier: Network) -> list[str]:
    """The changes since `earlier`, where the plan held, whose undoing helps most. Both networks have all costs."""
    network, net = plan.network, plan.network.arrays
    changes = network_diff(earlier, network)
    words = Words(network)
    # For each change, the costs that undo it.
    undoing: dict[str, dict[str, float]] = {}
    for change in changes.arcs:
        if change.field == "cost" and change.before and change.after:
            undoing[f"{words.interface(change.id)}: cost {change.before} → {change.after}"] = {change.id: change.before}
    for link in network.links:
        if link[0] in changes.arcs_added:
            undoing[f"the link {words.link(link[0])} is new"] = dict.fromkeys(link, DOWN)

    costs = cost_vector(network).astype(float)

    def faults_without(sentences: list[str]) -> int:
        undone = costs.copy()
        for sentence in sentences:
            for arc, cost in undoing[sentence].items():
                undone[net.arc_number[arc]] = cost
        return _faults(plan, undone)

    # Too many to try one by one are halved, keeping the half whose undoing helps more.
    suspects = list(undoing)
    while len(suspects) > MOST_TRIED:
        middle = len(suspects) // 2
        suspects = min(suspects[:middle], suspects[middle:], key=faults_without)
    now = faults_without([])
    left = {sentence: faults_without([sentence]) for sentence in suspects}
    helpful = sorted((sentence for sentence in left if left[sentence] < now), key=left.__getitem__)
    announced = list(changes_to_named(earlier, network, plan.prefixes))
    if helpful:
        return [*announced, *helpful][:MOST_NAMED]
    # No one undoing helps: a link is gone, or several changes work together.
    was = Words(earlier)
    gone = [f"the link {was.link(link[0])} is gone" for link in earlier.links if link[0] in changes.arcs_removed]
    return [*announced, *_transit_changes(words, earlier), *gone, *suspects][:MOST_NAMED]


def _transit_changes(words: Words, earlier: Network) -> list[str]:
    network = words.network
    changed = sorted((network.no_transit ^ earlier.no_transit) & network.node.keys())
    states = {True: network.terms.no_transit, False: "takes transit traffic again"}
    return [f"{words.labels[node]} {states[node in network.no_transit]}" for node in changed]


def needed_undoing(plan: Plan, earlier: Mapping[str, int]) -> dict[str, int]:
    """The `earlier` costs, but with today's wherever the plan holds with those too."""
    today, net = plan.network.costs or {}, plan.network.arrays
    weights = dict(earlier)
    for arc in [arc for arc, cost in today.items() if cost != earlier[arc]][:MOST_TRIED]:
        kept = weights | {arc: today[arc]}
        if not _faults(plan, net.vector(kept).astype(float)):
            weights = kept
    return weights


def _faults(plan: Plan, costs: Array) -> int:
    pairs = sum(breach.pairs or 1 for breach in breaches(plan.intent_arrays, costs))
    return pairs + count_misrouted_entries(plan.arrays, costs) + len(off_their_pins(plan, costs))
