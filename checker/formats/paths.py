"""Wanted paths as text, one a line: `A > B > C`, or `A [ge-0/0/1] > B` to choose among parallel links."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

from checker import limits
from checker.errors import InputError, printable, quote
from checker.formats.links import Half, Notices, assemble
from checker.formats.tables import text_of
from checker.model import Arc, Network, Node, Plan, SPGraph
from checker.validation import suggestion
from checker.wording import Words

_ARROW = re.compile(r"(?<=\s)[-=]+>|->|>|→")
_STOP = re.compile(r"(.*\S)\s*\[([^\[\]]+)\]")
_COMMENT = re.compile(r"(^|\s)#.*")
# For each node, its arcs and the line that asks for them.
Entries = dict[str, tuple[frozenset[str], str]]


@dataclass(frozen=True)
class Path:
    stops: tuple[str, ...]
    place: str


def recognises(text: str) -> bool:
    lines = [line for raw in text[:100_000].splitlines() if (line := _COMMENT.sub("", raw).strip())]
    with_arrows = sum(bool(_ARROW.search(line)) and not re.search(r"[<{]|>.*[,;\t].*[,;\t]", line) for line in lines)
    return (
        2 * with_arrows >= len(lines) > 0
        and lines[0][0] not in "<{"
        and not re.search(r"[,;\t]", lines[0].partition(">")[0].strip())
    )


def parse(text: str, name: str = "") -> list[Path]:
    paths = []
    for number, raw in enumerate(text.splitlines(), 1):
        if line := text_of(_COMMENT.sub("", raw)):
            place, stops = (
                f"line {number}" + f" of {printable(name)}" * bool(name),
                tuple(map(str.strip, _ARROW.split(line))),
            )
            if len(stops) < 2 or "" in stops:
                raise InputError(f"{quote(line)} is not a path such as A > B > C", place)
            paths.append(Path(stops, place))
    limits.require_within(sum(len(path.stops) for path in paths), 20 * limits.MAX_ARCS, "hops")
    return paths


def implied_network(paths: list[Path], notices: Notices) -> Network:
    notices.add("No network was given, so it is taken to hold only the links on these paths.")
    links = {tuple(sorted(hop)) for path in paths for hop in pairwise(path.stops)}
    nodes = {Node(stop) for path in paths for stop in path.stops}
    return assemble(nodes, [(Half(one, other), Half(other, one)) for one, other in links], notices)


def add_paths(plan: Plan, paths: list[Path], notices: Notices) -> Plan:
    """Merge the paths into in-graphs. Where the plan has one already, they replace its entries and lock them."""
    graphs = list(plan.sp_graphs)
    for root, entries in merged(plan.network, paths, notices).items():
        arcs = {arc for chosen, _ in entries.values() for arc in chosen}
        number = next((n for n, g in enumerate(graphs) if (g.direction, g.root) == ("in", root)), None)
        if number is None:
            graphs.append(SPGraph(f"to {root}", tuple(sorted(arcs)), "in", root))
            continue
        old = graphs[number]
        arcs |= {arc for arc in old.arcs if plan.network.arc[arc].tail not in entries}
        locked = old.locked is True or tuple(sorted({*(old.locked or ()), *entries}))
        graphs[number] = replace(old, arcs=tuple(sorted(arcs)), locked=locked)
    return replace(plan, sp_graphs=tuple(graphs))


def merged(network: Network, paths: list[Path], notices: Notices) -> dict[str, Entries]:
    """For each destination, the entries that the paths ask for. Lines with the same ends add up to ECMP."""
    resolver, flows = _Resolver(network), defaultdict[tuple[str, str], Entries](dict)
    for path in paths:
        source, root, arcs = resolver.resolve(path)
        for arc in arcs:
            chosen, place = flows[source, root].get(arc.tail, (frozenset[str](), path.place))
            flows[source, root][arc.tail] = chosen | {arc.id}, place
    notices.about(resolver.parallel, "Of parallel links, today's cheapest are used; write A [interface] > B to choose")
    words, by_root = Words(network), defaultdict[str, Entries](dict)
    for (_, root), entries in flows.items():
        for node, (arcs_here, place) in entries.items():
            earlier, earlier_place = by_root[root].setdefault(node, (arcs_here, place))
            if earlier != arcs_here:
                cause = (
                    f"towards {words.labels[root]}, {words.labels[node]} goes via {words.hops(sorted(arcs_here))} here"
                )
                raise InputError(printable(f"{cause} but via {words.hops(sorted(earlier))} in {earlier_place}"), place)
    return dict(sorted(by_root.items()))


class _Resolver:
    def __init__(self, network: Network) -> None:
        self.network, self.parallel = network, list[str]()
        self.leaving, self.folded = defaultdict[str, list[Arc]](list), defaultdict[str, set[str]](set)
        for arc in network.arcs:
            self.leaving[arc.tail].append(arc)
        for node_id, label in Words(network).labels.items():
            for name in (node_id, label, network.node[node_id].label):
                self.folded[_fold(name)].add(node_id)

    def resolve(self, path: Path) -> tuple[str, str, list[Arc]]:
        stops = [self._stop(text, path.place) for text in path.stops]
        nodes = [node for node, _ in stops]
        if len(set(nodes)) < len(nodes):
            twice = next(node for number, node in enumerate(nodes) if node in nodes[:number])
            raise InputError(
                f"the path has a loop: it passes {quote(self.network.node[twice].label)} twice", path.place
            )
        hops = (self._hop(tail, over, head, path.place) for (tail, over), (head, _) in pairwise(stops))
        return nodes[0], nodes[-1], [arc for hop in hops for arc in hop]

    def _stop(self, text: str, place: str) -> tuple[str, str | None]:
        bracket = None if _fold(text) in self.folded else _STOP.fullmatch(text)
        name, over = (bracket[1], bracket[2].strip()) if bracket else (text, None)
        found = {name} if name in self.network.node else self.folded.get(_fold(name), set())
        if not found:
            hint = suggestion(name, (node.label for node in self.network.nodes))
            raise InputError(f"unknown router {quote(name)}{hint}", place)
        if len(found) > 1:
            raise InputError(f"{quote(name)} is ambiguous; use one of {', '.join(map(quote, sorted(found)))}", place)
        return next(iter(found)), over

    def _hop(self, tail: str, over: str | None, head: str, place: str) -> list[Arc]:
        """Straight there, or across a LAN."""
        network = self.network
        ways = [[arc] for arc in self.leaving[tail] if arc.head == head]
        for arc in (arc for arc in self.leaving[tail] if arc.head in network.lans):
            ways += [[arc, onward] for onward in network.between.get((arc.head, head), [])]
        ways = [way for way in ways if over in (None, way[0].interface, way[0].address, way[0].link, way[0].id)]
        ends = f"{quote(network.node[tail].label)} to {quote(network.node[head].label)}"
        if not ways:
            raise InputError(f"there is no link from {ends}" + f" over {quote(over)}" * bool(over), place)
        self.parallel += [ends] * (len(ways) > 1)
        cheapest = min(way[0].cost or 0 for way in ways)
        return [arc for way in ways if not cheapest or way[0].cost == cheapest for arc in way]


def _fold(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
