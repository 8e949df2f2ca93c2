"""What happens to prefixes and their exits, in sentences."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest

import numpy as np

from checker.core import Network, Plan
from checker.core.addresses import is_host
from checker.core.arrays import Array
from checker.core.result import ExitAlternative, ExitShift, PlanWarning, PrefixImpact
from checker.prose.areas import gates_to_the_unseen
from checker.prose.wording import Words, capital, counted, listing, some
from checker.routing.exits import exits_used
from checker.routing.forwarding import routings_to
from checker.routing.intent_checks import broken_pairs

MOST_NAMED = 3
# The prefixes that a warning offers to move.
MOST_OFFERED = 200


def named(prefixes: Sequence[str], count: int | None = None) -> str:
    """A, B, C and 4 more prefixes. `count` is how many there are, if these are only the first."""
    more = (len(prefixes) if count is None else count) - min(len(prefixes), MOST_NAMED)
    rest = [counted(more, "more prefix", "more prefixes")] if more else []
    return listing([*prefixes[:MOST_NAMED], *rest])


def prefix_sentence(impact: PrefixImpact | None) -> str:
    """Empty if nothing happens to any."""
    if impact is None:
        return ""
    counts = [
        (impact.prefixes_moved, "prefix moves", "prefixes move"),
        (impact.prefixes_lost, "prefix is lost", "prefixes are lost"),
        (impact.routers_changing_exit, "router changes exit", "routers change exit"),
    ]
    found = [counted(*count) for count in counts if count[0]]
    return f"{listing(found)}." if found else ""


def prefix_details(words: Words, impact: PrefixImpact | None) -> Iterator[str]:
    if impact is None:
        return
    yield from (shift_sentence(words, shift) for shift in impact.shifts[:MOST_NAMED])
    if impact.lost:
        yield f"Lost: {named(impact.lost, impact.prefixes_lost)}."


def shift_sentence(words: Words, shift: ExitShift) -> str:
    old, new = (some(map(words.labels.__getitem__, exits), MOST_NAMED) for exits in (shift.leaving, shift.joining))
    change = f"by {new} instead of {old}"
    if not old or not new:
        change = f"by {new} too" if new else f"no longer by {old}"
    routers = counted(shift.routers, "router leaves", "routers leave")
    return f"Towards {named([shift.prefix], shift.alike + 1)}, {routers} {change}."


def exit_alternative_sentence(words: Words, offer: ExitAlternative) -> str:
    changes = some((f"{one.prefix} from {one.old:,} to {one.new:,}" for one in offer.changes), MOST_NAMED)
    moved = counted(offer.routers_changing_exit, "router changes", "routers change")
    return f"At {words.labels[offer.changes[0].router]}, set the external metric of {changes}. Then {moved} exit."


def shared_prefixes(network: Network, router: str) -> tuple[str, ...]:
    """Those that this router and another both announce."""
    groups = (group for group in network.destinations.groups if group.may_change_exit)
    own = (group for group in groups if router in {offer.router for offer in group.offers if not offer.relayed})
    return _to_offer(group.prefixes for group in own if len({offer.router for offer in group.offers}) > 1)


def _to_offer(groups: Iterable[list[str]]) -> tuple[str, ...]:
    """Costs move a whole group, so each group's first comes first. An exit's metric moves only those that are named."""
    in_turn = (prefix for turn in zip_longest(*groups) for prefix in turn if prefix)
    return tuple(islice(in_turn, MOST_OFFERED))


def exit_warnings(plan: Plan, weights: Array) -> Iterator[PlanWarning]:
    """What still arrives at a router that is to be emptied, because it announces it."""
    network = plan.network
    emptying = (one for one in plan.intents if one.kind in ("drain", "maintenance") and one.destinations is None)
    routers = dict.fromkeys(node for intent in emptying if intent.owner is None for node in intent.nodes)
    for router in routers if network.prefixes else ():
        yield from _as_one_exit(plan, weights, router)
        if any(router in intent.nodes for intent in plan.maintenances):
            yield from _as_the_only_exit(plan, router)


def _as_one_exit(plan: Plan, weights: Array, router: str) -> Iterator[PlanWarning]:
    net, table = plan.network.arrays, plan.network.destinations
    node = net.node_number[router]
    shared = (one for one in table.groups if one.may_change_exit and any(o.router == router for o in one.offers))
    groups = {table.number_of(group): group for group in shared}
    users, prefixes = np.zeros(net.node_count, bool), list[list[str]]()
    for routing in routings_to(net, weights, np.array(list(groups), np.intp)):
        for row, exit_node, marks in exits_used(routing):
            if exit_node == node and np.count_nonzero(marks) > 1:
                users |= marks
                prefixes.append(groups[int(routing.destinations[row])].prefixes)
    if not prefixes:
        return
    every = [prefix for group in prefixes for prefix in group]
    count = counted(int(np.count_nonzero(users)) - 1, "router still leaves", "routers still leave")
    sentence = f"{Words(plan.network).labels[router]} is an exit: {count} by it towards {named(every)}."
    yield PlanWarning("exit_in_place", sentence, (router,), _to_offer(prefixes))


def _as_the_only_exit(plan: Plan, router: str) -> Iterator[PlanWarning]:
    """Its own addresses go without saying."""
    prefixes = []
    for offers, group in plan.network.prefixes.groups.items():
        if all(offer.router == router and not offer.arc for offer in offers if not offer.relayed):
            prefixes += [prefix for prefix in group if not is_host(prefix)]
    if prefixes:
        name = Words(plan.network).labels[router]
        sentence = f"Only {name} announces {named(prefixes)}. That traffic stays, and is lost once the work begins."
        yield PlanWarning("only_exit", sentence, (router,))


def staying_prefix_warnings(plan: Plan, weights: Array) -> Iterator[PlanWarning]:
    """In one area a drain is for routers, and exempts an exit that lies behind the place. Its prefixes may not."""
    net = plan.network.arrays
    if net.has_areas or not net.has_prefixes:
        return
    for intent, arrays in zip(plan.intents, plan.intent_arrays, strict=True):
        if intent.kind != "drain" or intent.destinations is not None or intent.owner is not None:
            continue
        of_prefixes = replace(arrays, destinations=net.routers[:0]).with_prefixes_outside()
        staying = (numbers[broken.any(axis=1)] for numbers, broken in broken_pairs(of_prefixes, weights))
        if prefixes := [net.destination_name(number) for numbers in staying for number in numbers]:
            sentence = (
                f'Traffic towards {named(prefixes)} still crosses what "{intent.name}" drains, though it could leave '
                "by another exit. A drain is for routers; a maintenance covers prefixes too."
            )
            yield PlanWarning("prefix_stays", sentence, (), tuple(prefixes[:MOST_OFFERED]))


def unseen_warnings(plan: Plan, weights: Array) -> Iterator[PlanWarning]:
    network = plan.network
    gates = gates_to_the_unseen(network)
    if gates and not np.array_equal(weights, network.arrays.deployed):
        names = some(map(Words(network).labels.__getitem__, gates), MOST_NAMED)
        sentence = (
            f"{capital(network.terms.cost)}s here set what {names} tell the areas behind them, which are unseen. "
            "What moves there, or comes in by another border router for it, is not considered."
        )
        yield PlanWarning("unseen_areas", sentence, tuple(gates))
