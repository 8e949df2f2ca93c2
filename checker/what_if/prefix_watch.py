"""Which prefixes one failure after another loses, and who changes exit. In one area the kernel does most of it."""

from dataclasses import replace

import numpy as np

from checker.core import Network
from checker.core.arrays import Array
from checker.core.result import PrefixImpact
from checker.prose.areas import area_faults
from checker.routing.kernel import Routing
from checker.routing.prefix_impact import PrefixChanges, PrefixTally, main_part
from checker.what_if.exit_watch import ExitWatch

ARCS_A_LINK = 2


class PrefixWatch:
    """It leaves `prefixes_moved` and `shifts` out, which a what-if of the same failure has."""

    def __init__(self, network: Network, costs: Array) -> None:
        self._network, self._net, self._costs = network, network.arrays, costs.astype(float)
        self._tally = PrefixTally(self._net)
        if not network.areas:
            self._everyone = ~self._net.is_lan
            main = main_part(self._net, self._costs, self._everyone)
            self._reached = self._tally.reached(self._costs, main)
            self._alive = self._tally.alive(self._costs, self._reached)
            self._exits = ExitWatch(self._tally, self._costs)
            self._hub = Routing.of(self._net, costs, np.flatnonzero(main & ~self._net.no_transit)[:1])
            self._is_two_way = len(network.opposite) == len(network.arcs)

    def outcome(
        self, costs: Array, routers: Array, *, cuts: bool, dropped: Array | None = None
    ) -> tuple[PrefixImpact, tuple[str, ...]]:
        """With what only the areas cause, in sentences. `cuts` says whether any route between routers is lost.

        `dropped` masks the routers that are lost although there may be a way to them, if that is known.
        """
        if self._network.areas:
            intact: Array | None = routers
            if cuts:
                intact = None if dropped is None else main_part(self._net, costs, routers) & ~dropped
            changes = PrefixChanges(self._tally, self._costs, costs, routers, intact=intact)
            found = replace(changes.summary(), prefixes_moved=0, shifts=())
            return found, tuple(area_faults(self._network, self._costs, costs, routers, changes.stuck))
        is_whole = not cuts and np.array_equal(routers, self._everyone)
        left = self._reached if is_whole else self._most_that_is_left(costs, routers)
        if left is None:
            lost = self._tally.lost(self._costs, costs, main_part(self._net, costs, routers))
        else:
            lost = self._alive & ~self._tally.alive(costs, left)
        # When a single link cuts some routers off, the routes of the others stay as they were.
        is_a_bridge = cuts and not self._net.has_no_transit and np.count_nonzero(costs != self._costs) <= ARCS_A_LINK
        if is_a_bridge and left is not None and self._exits.all_within(left, costs):
            changing = self._net.node_mask(())
        else:
            changing = self._exits.changing(self._costs, costs) & routers
        return self._tally.summary(np.zeros_like(lost), lost, changing), ()

    def _most_that_is_left(self, costs: Array, routers: Array) -> Array | None:
        """The quick way, where every link works both ways and most routers still reach one hub."""
        if not self._is_two_way:
            return None
        reached = np.asarray(np.isfinite(self._hub.after_few_changes(costs).distance).any(axis=0))
        return reached if 2 * np.count_nonzero(reached & routers) > np.count_nonzero(routers) else None
