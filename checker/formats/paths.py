"""Wanted paths as text, one a line: `A > B > C`, or `A [ge-0/0/1] > B` to choose among parallel links."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from checker.core import Arc, Intent, Network, Node, Plan, SPGraph, limits
from checker.core.decoding import count_lines
from checker.core.errors import InputError, printable, quote
from checker.core.field_rules import suggestion
from checker.formats import link_list
from checker.formats.links import Half, Notices, assemble
from checker.formats.sheet_errors import is_error, refuse_error
from checker.formats.tables import text_of
from checker.prose.wording import Words

MAX_HOPS = 20 * limits.MAX_ARCS
# The characters that are looked at to tell the format.
_SAMPLE = 100_000
_SPACED_ARROW = re.compile(r"\s([-=]*>|→)\s")
_COMMAND = re.compile(r"\S+> ?sho?w? +(ip|ipv6|ospf3?|isis)\b")
# An empty line, a spreadsheet's empty row, or the fence around a pasted block.
_FILLER = re.compile(r"[,; ]*|```\w*")
_LAST_COST = re.compile(r"[,;\t] *[\d.]+$")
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
    uncommented = (_COMMENT.sub("", raw).strip() for raw in text[:_SAMPLE].splitlines())
    lines = [line for line in uncommented if not _FILLER.fullmatch(line)]
    if not lines or lines[0][0] in "<{" or link_list.is_header(lines[0]):
        return False
    # A first line with separators and no arrow begins a table, whatever its cells hold.
    if re.search(r"[,;\t]", lines[0]) and not _is_path(lines[0]):
        return False
    return 2 * sum(map(_is_path, lines)) >= len(lines)


def _is_path(line: str) -> bool:
    """Names may hold commas, as "Portland, OR" does. A table's row with an arrow in a name ends in a cost."""
    if not _ARROW.search(line) or re.search(r"[<{]", line) or _COMMAND.match(line):
        return False
    is_row = len(re.findall(r"[,;\t]", line)) > 1 and _LAST_COST.search(line) and not _SPACED_ARROW.search(line)
    return not is_row


def parse(text: str, name: str = "") -> list[Path]:
    limits.require_within(count_lines(text), MAX_HOPS, "lines")
    limits.require_few(_ARROW.finditer(text), MAX_HOPS, "hops")
    paths = []
    for number, raw in enumerate(text.splitlines(), 1):
        place = f"line {number} of {printable(name)}" if name else f"line {number}"
        # Left alone, #N/A would pass for the start of a comment.
        for stop in filter(is_error, map(str.strip, _ARROW.split(raw))):
            refuse_error(stop, place)
        line = _unquoted(text_of(_COMMENT.sub("", raw)))
        if not _FILLER.fullmatch(line):
            stops = tuple(_unquoted(stop.strip()) for stop in _ARROW.split(line))
            if len(stops) < 2 or "" in stops:
                raise InputError(f"{quote(line)} is not a path such as A > B > C", place)
            paths.append(Path(stops, place))
    limits.require_within(sum(len(path.stops) for path in paths), MAX_HOPS, "hops")
    return paths


def _unquoted(text: str) -> str:
    """A spreadsheet saves a cell that holds a comma in quotes."""
    quoted = re.fullmatch(r'"([^"]+)"', text)
    return quoted[1] if quoted else text


def implied_network(paths: list[Path], notices: Notices) -> Network:
    notices.add("No network was given, so it is taken to hold only the links on these paths.")
    links = {tuple(sorted(hop)) for path in paths for hop in pairwise(path.stops)}
    nodes = {Node(stop) for path in paths for stop in path.stops}
    return assemble(nodes, [(Half(one, other), Half(other, one)) for one, other in links], notices)


def add_paths(plan: Plan, paths: list[Path], notices: Notices) -> Plan:
    """Merge the paths into in-graphs. Where the plan has one already, they replace its entries and lock them."""
    graphs, resolver = list(plan.sp_graphs), Resolver(plan.network)
    followed = {path: intent for path in paths if (intent := resolver.as_intent(path))}
    plan = replace(plan, intents=tuple((plan.intent | _joined(followed.values())).values()))
    for root, entries in merged(plan.network, [path for path in paths if path not in followed], notices).items():
        arcs = {arc for chosen, _ in entries.values() for arc in chosen}
        number = next((n for n, g in enumerate(graphs) if (g.direction, g.root) == ("in", root) and not g.down), None)
        if number is None:
            graphs.append(SPGraph(f"to {root}", tuple(sorted(arcs)), "in", root))
            continue
        old = graphs[number]
        arcs |= {arc for arc in old.arcs if plan.network.arc[arc].tail not in entries}
        locked = old.locked is True or tuple(sorted({*(old.locked or ()), *entries}))
        graphs[number] = replace(old, arcs=tuple(sorted(arcs)), locked=locked)
    return replace(plan, sp_graphs=tuple(graphs))


def _joined(intents: Iterable[Intent]) -> dict[str, Intent]:
    """Paths with the same ends add up."""
    found: dict[str, Intent] = {}
    for intent in intents:
        earlier = found.get(intent.name, intent)
        found[intent.name] = replace(intent, arcs=tuple(dict.fromkeys((*earlier.arcs, *intent.arcs))))
    return found


def merged(network: Network, paths: list[Path], notices: Notices) -> dict[str, Entries]:
    """For each destination, the entries that the paths ask for. Lines with the same ends add up to ECMP."""
    resolver = Resolver(network)
    flows = defaultdict[tuple[str, str], Entries](dict)
    for path in paths:
        source, root, arcs = resolver.resolve(path)
        for arc in arcs:
            chosen, place = flows[source, root].get(arc.tail, (frozenset[str](), path.place))
            flows[source, root][arc.tail] = chosen | {arc.id}, place
    notices.about(resolver.parallel, "Of parallel links, today's cheapest are used; write A [interface] > B to choose")
    words = Words(network)
    by_root = defaultdict[str, Entries](dict)
    for (_, root), entries in flows.items():
        for node, (arcs_here, place) in entries.items():
            earlier, earlier_place = by_root[root].setdefault(node, (arcs_here, place))
            if earlier != arcs_here:
                cause = (
                    f"towards {words.labels[root]}, {words.labels[node]} goes via {words.hops(sorted(arcs_here))} here"
                )
                raise InputError(printable(f"{cause} but via {words.hops(sorted(earlier))} in {earlier_place}"), place)
    return dict(sorted(by_root.items()))


class Resolver:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.parallel: list[str] = []
        self.leaving = defaultdict[str, list[Arc]](list)
        self.folded = defaultdict[str, set[str]](set)
        for arc in network.arcs:
            self.leaving[arc.tail].append(arc)
        for node_id, label in Words(network).labels.items():
            for name in (node_id, label, network.node[node_id].label):
                self.folded[_fold(name)].add(node_id)

    def knows(self, stop: str) -> bool:
        bracket = _STOP.fullmatch(stop)
        is_router = _fold(stop) in self.folded or (bracket is not None and _fold(bracket[1]) in self.folded)
        return is_router or self.network.prefixes.find(stop) is not None

    def as_intent(self, path: Path) -> Intent | None:
        """A path that ends in a prefix, or lies in a domain, is no part of an SP-graph."""
        network = self.network
        prefix = network.prefix_named(path.stops[-1])
        if prefix is None and not network.areas:
            return None
        source, last, arcs = self.resolve(Path(path.stops[:-1], path.place) if prefix else path)
        if not arcs:
            raise InputError(f"name at least two routers before {quote(prefix)}", path.place)
        if prefix and last not in {offer.router for offer in network.prefixes.offers[prefix]}:
            raise InputError(
                f"{quote(network.node[last].label)} does not announce {prefix}; go on to one that does", path.place
            )
        name = f"{network.node[source].label} to {prefix or network.node[last].label}"
        return Intent(name, "follow", (source,), (prefix or last,), arcs=tuple(arc.id for arc in arcs))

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
            wanted = f"{ends} over {quote(over)}" if over else ends
            raise InputError(f"there is no link from {wanted}", place)
        if len(ways) > 1:
            self.parallel.append(ends)
        cheapest = min(way[0].cost or 0 for way in ways)
        return [arc for way in ways if not cheapest or way[0].cost == cheapest for arc in way]


def _fold(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
