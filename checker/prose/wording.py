"""Paths, next hops and SP-graphs in the operator's words."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from checker.core import Arc, Network, Plan, SPGraph
from checker.core.addresses import span_of


def listing(items: Iterable[str], word: str = "and") -> str:
    *rest, last = list(items) or [""]
    return f"{', '.join(rest)} {word} {last}" if rest else last


def some(items: Iterable[str], most: int = 8, word: str = "and") -> str:
    """A listing that stops after `most` items and counts the rest."""
    names = list(items)
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return listing(names, word)


def counted(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


class _Labels(dict[str, str]):
    """A prefix or an address is its own label."""

    def __missing__(self, destination: str) -> str:
        if not isinstance(destination, str) or span_of(destination) is None:
            raise KeyError(destination)
        return destination


class Words:
    """Names things so that no two of them read alike."""

    def __init__(self, network: Network, graphs: Iterable[SPGraph] = ()) -> None:
        self.network = network
        uses = Counter(node.label for node in network.nodes)
        self.labels = _Labels(
            (node.id, f"{node.name} ({node.id})" if node.name and uses[node.label] > 1 else node.label)
            for node in network.nodes
        )
        self._joiner = " > " if any(mark in label for label in uses for mark in "- .") else "-"
        self._roots = Counter((graph.direction, graph.root, frozenset(graph.down)) for graph in graphs)

    @classmethod
    def of(cls, plan: Plan) -> "Words":
        return cls(plan.network, plan.sp_graphs)

    def context(self, graph: SPGraph) -> str:
        """Towards D, from S, or the SP-graph's name if it has no root."""
        if graph.root is None:
            return f'in "{graph.name}"'
        phrase = f"{'from' if graph.direction == 'out' else 'towards'} {self.labels[graph.root]}"
        if graph.down:
            phrase = f"{phrase} {self.failure(graph.down)}"
        alike = self._roots[graph.direction, graph.root, frozenset(graph.down)]
        return f'{phrase} ("{graph.name}")' if alike > 1 else phrase

    def place(self, nodes: Iterable[str], arcs: Iterable[str], word: str = "and") -> str:
        """A, the link B-C and the direction D-E."""
        return some([*(self.labels[node] for node in nodes), *self._links(arcs)], word=word)

    def failure(self, down: Collection[str]) -> str:
        """When the link A-B is down."""
        parts = self.failed_parts(down)
        return f"when {some(parts)} {'is' if len(parts) == 1 else 'are'} down"

    def failed_parts(self, down: Collection[str]) -> list[str]:
        """A shared risk or a router is named in place of its links."""
        network, left = self.network, dict.fromkeys(down)
        for group, arcs in network.groups.items():
            if len(arcs) > 2 and left.keys() == set(arcs):
                return [f"the shared risk {group}"]
        ends = dict.fromkeys(network.arc[arc].tail for arc in down)
        nodes = [node for node in ends if len(network.arcs_at(node)) > 2 and left.keys() >= set(network.arcs_at(node))]
        with_nodes = {arc for node in nodes for arc in network.arcs_at(node)}
        return [*(self.labels[node] for node in nodes), *self._links(arc for arc in left if arc not in with_nodes)]

    def _links(self, arcs: Iterable[str]) -> list[str]:
        chosen = dict.fromkeys(arcs)
        names: dict[str, str] = {}
        for arc in chosen:
            other = self.network.opposite.get(arc)
            if other not in names:
                is_whole = other is None or other in chosen
                names[arc] = f"the link {self.link(arc)}" if is_whole else f"the direction {self.path([arc])}"
        return list(names.values())

    def link(self, arc_id: str) -> str:
        """As `path` names it, but with no arrow, as both directions are meant."""
        arc = self.network.arc[arc_id]
        joiner = "-" if self._joiner == "-" else " \N{EN DASH} "
        return self.labels[arc.tail] + joiner + self.labels[arc.head] + self._over([arc])

    def path(self, arcs: Sequence[str]) -> str:
        """A-B-C, with the link named wherever there are parallel ones."""
        steps = [self.network.arc[arc] for arc in arcs]
        nodes = self._joiner.join(self.labels[node] for node in (steps[0].tail, *(step.head for step in steps)))
        return nodes + self._over(steps)

    def interface(self, arc_id: str) -> str:
        """Oslo et-0/0/1, or else the router and where the interface leads."""
        arc = self.network.arc[arc_id]
        if arc.interface:
            return f"{self.labels[arc.tail]} {arc.interface}{f' in {arc.area}' if arc.twin else ''}"
        return f"{self.labels[arc.tail]} to {self.labels[arc.head]}{self._over([arc])}"

    def paths(self, paths: Iterable[Sequence[str]]) -> str:
        return " + ".join(map(self.path, paths))

    def hops(self, arcs: Iterable[str], *, entering: bool = False) -> str:
        """The neighbours that an entry's arcs lead to, or come from."""
        steps = [self.network.arc[arc] for arc in arcs]
        # Where the arcs go on through a LAN, the routers beyond it are the next hops.
        crossed = {arc.tail for arc in steps if arc.tail in self.network.lans and not entering}
        steps = [arc for arc in steps if arc.head not in crossed]
        bundles: dict[str, list[Arc]] = {}
        for arc in steps:
            bundles.setdefault(arc.tail if entering else arc.head, []).append(arc)
        return listing(self.labels[neighbour] + self._over(bundle) for neighbour, bundle in bundles.items())

    def moved(self, destination: str, router: str, before: Sequence[str], after: Sequence[str]) -> str:
        return f"Towards {self.labels[destination]}, {self.change(router, before, after)}."

    def change(self, node: str, before: Sequence[str], after: Sequence[str], *, entering: bool = False) -> str:
        """Malmö goes via Göteborg instead of Linköping."""
        name, verb = self.labels[node], "is reached via" if entering else "goes via"
        old, new = (self.hops(arcs, entering=entering) for arcs in (before, after))
        if not before:
            return f"{name} {verb} {new}"
        if old == new and not entering:
            # The neighbours stay the same, so only the LANs on the way tell the two apart.
            return f"{name} uses {self._steps(node, after)} instead of {self._steps(node, before)}"
        if set(after) < set(before) and self.network.lans.isdisjoint(self.network.arc[arc].tail for arc in before):
            dropped = self.hops([arc for arc in before if arc not in after], entering=entering)
            return f"{name} stops using {dropped} and keeps {new}" if after else f"{name} stops using {dropped}"
        if set(before) < set(after) and not entering:
            return f"{name} splits its traffic over {new} instead of using only {old}"
        return f"{name} {verb} {new} instead of {old}"

    def contexts(self, graphs: Sequence[SPGraph]) -> str:
        """Towards A, B and C."""
        phrases = [self.context(graph).split(" ", 1) for graph in graphs]
        words = dict.fromkeys(word for word, _ in phrases)
        return listing(f"{word} {some(rest for first, rest in phrases if first == word)}" for word in words)

    def _steps(self, node: str, arcs: Sequence[str]) -> str:
        """A-B and A-LAN-B: the paths from a node to its next hops."""
        steps, paths = [self.network.arc[arc] for arc in arcs], []
        for first in steps:
            if first.tail == node:
                onward = [[first.id, second.id] for second in steps if second.tail == first.head]
                paths += onward or [[first.id]]
        return listing(map(self.path, paths))

    def _over(self, arcs: list[Arc]) -> str:
        names = [name for arc in arcs if (name := self.among_parallels(arc))]
        return f" (over {listing(names)})" if names else ""

    def among_parallels(self, arc: Arc) -> str | None:
        parallels = self.network.between[arc.tail, arc.head]
        if len(parallels) == 1:
            return None
        if arc.twin and len(parallels) == 2:
            return arc.area
        for key in ("interface", "address", "link"):
            names = [getattr(other, key) for other in parallels]
            if (name := getattr(arc, key)) and names.count(name) == 1:
                # Importers name a nameless link after its ends, which would only repeat them here.
                stem, _, number = name.partition("#")
                return (
                    f"link {number or 1}" if stem in (f"{arc.tail}-{arc.head}", f"{arc.head}-{arc.tail}") else str(name)
                )
        return arc.id


def split_paths(network: Network, arcs: Iterable[str]) -> list[list[str]]:
    """Join arcs that share no start and no end into the longest paths they make."""
    leaving = {network.arc[arc].tail: network.arc[arc] for arc in arcs}
    paths = []
    for node in sorted(leaving.keys() - {arc.head for arc in leaving.values()}):
        paths.append(list[str]())
        while node in leaving:
            paths[-1].append(leaving[node].id)
            node = leaving[node].head
    return paths
