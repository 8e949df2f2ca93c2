"""From the plans in force to the wishes that bind. What today's costs break already binds nobody, but maintenance."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from checker.core import Intent, Network, Plan, SPGraph
from checker.core.errors import InputError, quote
from checker.core.result import KeptPlan, OthersWish, WishKind
from checker.editing.remains import remains
from checker.prose.intents import breach_sentence, sentence
from checker.prose.wording import Words, capital, counted
from checker.routing.intent_checks import breaches, broken_pairs, intents_hold
from checker.routing.top_cost import top_costs
from checker.routing.verification import deviations

LONGEST_PART_OF_A_LABEL = 400


@dataclass(frozen=True, eq=False)
class Wish:
    """`costs` are those that it pins. Its `intent` or `graph` is named so that it can stand in another plan."""

    about: OthersWish
    intent: Intent | None = None
    graph: SPGraph | None = None
    costs: Mapping[str, int] = field(default_factory=dict)

    @property
    def label(self) -> str | None:
        named = self.intent or self.graph
        return named.name if named else None

    @property
    def is_maintenance(self) -> bool:
        return self.intent is not None and self.intent.kind == "maintenance"


@dataclass(frozen=True)
class Binding:
    wishes: tuple[Wish, ...] = ()
    kept: tuple[KeptPlan, ...] = ()


def binding(network: Network, in_force: Sequence[Plan], returning: Sequence[Plan] = ()) -> Binding:
    """The plans may rest on other states of the network. Those that are `returning` bind even where they are broken."""
    plans = [_carried_over(plan, network) for plan in (*in_force, *returning)]
    closed = dict.fromkeys(arc for plan in plans for one in plan.maintenances for arc in one.own_arcs(network))
    wishes: list[Wish] = []
    kept = []
    for number, (plan, name) in enumerate(zip(plans, _distinct_names(in_force, returning), strict=True)):
        reader = _Reader(replace(plan, out_of_service=tuple(closed)), name, is_lenient=number < len(in_force))
        wishes += reader.wishes()
        kept.append(KeptPlan(name, tuple(reader.already_broken)))
    # Maintenance always binds, so it wins over another plan's pin on the same arc.
    wishes = [wish for wish in wishes if wish.about.kind != "pin" or wish.about.name not in closed]
    return Binding(tuple(wishes), tuple({plan.name: plan for plan in reversed(kept)}.values())[::-1])


def out_of_service(network: Network, wishes: Iterable[Wish]) -> tuple[str, ...]:
    places = (wish.intent for wish in wishes if wish.intent and wish.is_maintenance)
    return tuple(dict.fromkeys(arc for place in places for arc in place.own_arcs(network)))


def _distinct_names(in_force: Sequence[Plan], returning: Sequence[Plan]) -> list[str]:
    """A plan that is returning in part keeps the name that the rest of it has."""
    names: list[str] = []
    for plan in in_force:
        stem = plan.name or "Unnamed plan"
        choices = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
        names.append(next(name for name in choices if name not in names))
    return [*names, *(plan.name for plan in returning)]


def _carried_over(plan: Plan, network: Network) -> Plan:
    """What is left of it on this network, with its own bounds."""
    if plan.network is network:
        return plan
    if plan.network.node.keys().isdisjoint(network.node):
        raise InputError(f"the plan {quote(plan.name)} is for another network: they share no router", "in_force")
    bounds = {arc.id: (arc.min, arc.max) for arc in plan.network.arcs if arc.id not in plan.network.fixed}
    arcs = []
    for arc in network.arcs:
        low, high = (arc.min, arc.max) if arc.id in network.fixed else bounds.get(arc.id, (None, None))
        arcs.append(arc if (low, high) == (arc.min, arc.max) else replace(arc, min=low, max=high))
    own = network if tuple(arcs) == network.arcs else replace(network, arcs=tuple(arcs))
    has_its_prefixes = all(prefix in own.prefixes for prefix in plan.prefixes)
    if plan.network.arcs == own.arcs and plan.network.nodes == own.nodes and has_its_prefixes:
        return replace(plan, network=own, demands=())
    return remains(replace(plan, demands=()), own)


class _Reader:
    def __init__(self, plan: Plan, name: str, *, is_lenient: bool) -> None:
        self.plan, self.name = plan, name
        self.net = plan.network.arrays
        self.words = Words.of(plan)
        self.excuses = is_lenient and plan.network.costs is not None
        self.already_broken: list[str] = []

    def wishes(self) -> Iterator[Wish]:
        for intent in self.plan.intents:
            yield self._maintenance(intent) if intent.kind == "maintenance" else self._intent(intent)
        yield from self._graphs()
        yield from self._pins()

    def _about(self, kind: WishKind, name: str, text: str) -> OthersWish:
        return OthersWish(self.name, kind, name, text)

    def _label(self, name: str) -> str:
        return f"{name[:LONGEST_PART_OF_A_LABEL]}, of the plan {self.name[:LONGEST_PART_OF_A_LABEL]}"

    def _as_wish(self, intent: Intent, binds: Intent, costs: Mapping[str, int]) -> Wish:
        about = self._about("intent", intent.name, sentence(self.words, intent))
        return Wish(about, intent=replace(binds, name=self._label(intent.name), owner=self.name), costs=costs)

    def _is_broken(self, intent: Intent) -> bool:
        found = list(breaches([self.plan.arrays_of(intent)], self.net.deployed))
        self.already_broken += (breach_sentence(self.words, breach) for breach in found)
        return bool(found)

    def _intent(self, intent: Intent) -> Wish:
        if not self.excuses or not self._is_broken(intent):
            return self._as_wish(intent, intent, {})
        names, excused = self.net.node_ids, set()
        for destinations, broken in broken_pairs(self.plan.arrays_of(intent), self.net.deployed):
            ends = [self.net.destination_name(destination) for destination in destinations.tolist()]
            excused |= {(names[source], ends[row]) for row, source in np.argwhere(broken)}
        return self._as_wish(intent, replace(intent, excused=frozenset(excused)), {})

    def _maintenance(self, intent: Intent) -> Wish:
        """Costs that do the job stay as they are. Where not even the top would, the top is all that it binds to."""
        costs, today = top_costs(self.plan, intent), self.plan.network.costs
        if today is None:
            return self._as_wish(intent, intent, costs)
        if not self._is_broken(intent):
            return self._as_wish(intent, intent, {arc: today[arc] for arc in costs})
        top_suffices = intents_hold([self.plan.arrays_of(intent)], self.net.vector(today | costs))
        return self._as_wish(intent, replace(intent, anyway=intent.anyway or not top_suffices), costs)

    def _graphs(self) -> Iterator[Wish]:
        astray: dict[str, set[str]] = {}
        for deviation in deviations(self.plan) if self.excuses and self.plan.sp_graphs else ():
            astray.setdefault(deviation.sp_graph, set()).add(deviation.node)
        if entries := sum(map(len, astray.values())):
            self.already_broken.append(f"{counted(entries, 'route differs', 'routes differ')} from the plan.")
        for graph in self.plan.sp_graphs:
            held = _without_entries(graph, self.plan.network, astray.get(graph.name, set()))
            if held.arcs:
                about = self._about("sp_graph", graph.name, f"The exact paths {self.words.context(graph)}.")
                yield Wish(about, graph=replace(held, name=self._label(graph.name), locked=True))

    def _pins(self) -> Iterator[Wish]:
        network = self.plan.network
        for arc in network.arcs:
            if not arc.min or arc.min != arc.max or arc.id in network.fixed or arc.tail in network.lans:
                continue
            subject = f"the {network.terms.cost} of {self.words.interface(arc.id)}"
            if self.excuses and arc.cost != arc.min:
                self.already_broken.append(f"{capital(subject)} is {arc.cost} instead of {arc.min}.")
            else:
                yield Wish(self._about("pin", arc.id, f"Keep {subject} at {arc.min}."), costs={arc.id: arc.min})


def _without_entries(graph: SPGraph, network: Network, nodes: set[str]) -> SPGraph:
    """Every entry that leads through one of them goes too, whole: a part of it would forbid arcs that are in use."""
    if not nodes:
        return graph
    if graph.root is None:
        return replace(graph, arcs=())
    entries = graph.entries(network)
    while nodes:
        entries = {node: arcs for node, arcs in entries.items() if node not in nodes}
        leads_on = {graph.root, *entries}
        nodes = {
            node for node, arcs in entries.items() if any(graph.near_end(network.arc[a]) not in leads_on for a in arcs)
        }
    return replace(graph, arcs=tuple(arc for arcs in entries.values() for arc in arcs))
