"""The other way to move an exit: change its external metric, and no cost."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import astuple, replace

import numpy as np

from checker.core import Announcement, Plan, Prefixes
from checker.core.destination_parts import Destination
from checker.core.intent_arrays import IntentArrays
from checker.core.limits import MAX_EXTERNAL_METRIC
from checker.core.result import ExitAlternative, MetricChange
from checker.in_force import Watch, Wish
from checker.in_force.remarks import keeps
from checker.prose.explain import fingerprint
from checker.routing.exits import changing_exit, exits_by_row
from checker.routing.forwarding import Forwarding
from checker.routing.intent_checks import broken_hop_by_hop, intents_hold
from checker.routing.shortest_paths import without
from checker.routing.verification import realises

MOST_OFFERED = 2
MOST_EXITS_TRIED = 8


def exit_alternatives(plan: Plan, wishes: Sequence[Wish]) -> tuple[ExitAlternative, ...]:
    """Each changes the metrics at one exit as little as it can. Those that move the fewest routers come first."""
    network, net = plan.network, plan.network.arrays
    if not plan.prefixes or network.costs is None or not realises(plan.arrays, net.deployed):
        return ()
    watch = Watch(plan, wishes)
    intents = (*watch.plan.intent_arrays, *watch.intents.values())
    broken = [one for one in (_Prefix(plan, prefix, intents) for prefix in plan.prefixes) if not one.holds()]
    numbers = [one.number for one in broken]
    rest = (replace(one, destinations=np.setdiff1d(one.destinations, numbers)) for one in intents)
    if not broken or not intents_hold(rest, net.deployed):
        return ()
    offers = filter(None, (_at(router, broken) for router in broken[0].exits[:MOST_EXITS_TRIED]))
    best = sorted(offers, key=lambda offer: offer.routers_changing_exit)[:MOST_OFFERED]
    # A changed prefix leaves its group, which a maintenance knows by its first. Across areas others may follow it.
    return tuple(one for one in best if keeps(with_metrics(plan, one.changes), wishes, network.costs))


def with_metrics(plan: Plan, changes: Sequence[MetricChange]) -> Plan:
    new = {(change.prefix, change.router): change.new for change in changes}
    announcements = (
        one._replace(metric=new.get((one.prefix, one.router), one.metric)) if one.is_external else one
        for one in plan.network.prefixes.announcements
    )
    return replace(plan, network=plan.network.announcing(Prefixes(announcements)))


def _at(router: str, broken: Sequence["_Prefix"]) -> ExitAlternative | None:
    alike: dict[Hashable, list[_Prefix]] = defaultdict(list)
    for prefix in broken:
        alike[prefix.likeness].append(prefix)
    changes: list[MetricChange] = []
    changing = broken[0].net.node_mask(())
    for prefix, *others in alike.values():
        change = prefix.mended_at(router)
        if change is None:
            return None
        changes += (replace(change, prefix=one.prefix) for one in (prefix, *others))
        (before,), (after,) = (exits_by_row(prefix.routing(router, metric)) for metric in (change.old, change.new))
        moved = changing_exit(before, after)
        changing |= False if moved is None else moved
    return ExitAlternative(fingerprint(*map(astuple, changes)), tuple(changes), int(changing.sum()))


class _Prefix:
    def __init__(self, plan: Plan, prefix: str, intents: Sequence[IntentArrays]) -> None:
        self.prefix, self.net, self._table = prefix, plan.network.arrays, plan.network.destinations
        self.number = self._table.number(prefix)
        self._offers = plan.network.prefixes.offers[prefix]
        self._intents = [intent for intent in intents if self.number in intent.destinations]
        # What a border router translates has a metric that cannot be foreseen.
        can_change = not any(offer.relayed for offer in self._offers)
        self.exits = [
            one.router for one in self._offers if one.is_external and can_change and one.router in plan.network.node
        ]

    @property
    def likeness(self) -> Hashable:
        """Prefixes that share it need the same change."""
        bound = tuple((intent, intent.bound(np.array([self.number])).tobytes()) for intent in self._intents)
        return self._table[self.number], bound

    def holds(self, router: str = "", metric: int = 0) -> bool:
        return not any(broken_hop_by_hop(one, self.routing(router, metric, one)).any() for one in self._intents)

    def routing(self, router: str, metric: int, intent: IntentArrays | None = None) -> Forwarding:
        offers = tuple(one._replace(metric=metric) if one is self._offer_of(router) else one for one in self._offers)
        usual = self._table[self.number]
        parts = Destination((self._table.entries.entry(self.prefix, offers), *usual.entries[1:]), usual.origins)
        costs = without(self.net.deployed, intent.down) if intent else self.net.deployed
        return Forwarding.towards(self.net, costs, np.array([self.number]), [parts])

    def mended_at(self, router: str) -> MetricChange | None:
        offer = self._offer_of(router)
        if offer is None or router not in self.exits:
            return None
        old = offer.metric or 0
        found = _nearest(old, (1, MAX_EXTERNAL_METRIC), lambda metric: self.holds(router, metric))
        new = min(found, key=lambda metric: abs(metric - old), default=None)
        return None if new is None else MetricChange(self.prefix, router, offer.kind, old, new)

    def _offer_of(self, router: str) -> Announcement | None:
        return next((offer for offer in self._offers if offer.is_external and offer.router == router), None)


def _nearest(old: int, bounds: Sequence[int], holds: Callable[[int], bool]) -> Iterator[int]:
    for holding in filter(holds, bounds):
        failing = old
        while abs(holding - failing) > 1:
            middle = (holding + failing) // 2
            holding, failing = (middle, failing) if holds(middle) else (holding, middle)
        yield holding
