"""From steps that are safe for routers in one area to steps that are safe for everything.

Few destinations ask for a shorter step than the routers do. So those are found by trying, and only they are followed.
"""

from collections import defaultdict
from collections.abc import Callable

from checker.core.network_arrays import NetworkArrays
from checker.rollouts.ordering import Path, in_the_same_order
from checker.rollouts.prefix_loops import Found, PrefixLoops
from checker.routing.loops import Loop

# Up to this many arcs, a search for the order is quick enough to be made again.
SMALL_NETWORK = 120
FOLLOWED_FROM_A_STEP = 8


def safe_for_all(net: NetworkArrays, search: Callable[[], Path], prefixes: PrefixLoops) -> tuple[Path, dict[int, Loop]]:
    """With a loop for each step, by number from 0, for which no safe ones were found."""
    path = search()
    while prefixes.destinations.size:
        found = _loops_on(net, path, prefixes)
        fresh = _to_follow(found, set(path.states.followed.tolist()))
        if not fresh:
            return path, {number: loop for number, _, loop in found}
        path.states.follow(fresh)
        path = search() if net.arc_count <= SMALL_NETWORK else in_the_same_order(path)
    return path, {}


def _loops_on(net: NetworkArrays, path: Path, prefixes: PrefixLoops) -> list[Found]:
    states = path.states
    if not net.has_areas:
        return list(prefixes.in_one_area(map(states.routing, path.passed)))
    return prefixes.across_areas([states.costs(state) for state in path.passed], set(states.followed.tolist()))


def _to_follow(found: list[Found], followed: set[int]) -> list[int]:
    by_step = defaultdict(list)
    for number, destination, _ in found:
        if destination not in followed:
            by_step[number].append(destination)
    return [one for fresh in by_step.values() for one in fresh[:: 1 + len(fresh) // FOLLOWED_FROM_A_STEP]]
