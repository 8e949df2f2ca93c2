"""A diff for reading: one line that sums it up, the cost changes, and then the rest, condensed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from checker.core import Network, Plan
from checker.editing.diff import Diff, NetworkDiff
from checker.editing.diff_rows import Row, network_rows, rows, value_text
from checker.editing.prefix_diff import PrefixDiff, offers_text
from checker.prose.wording import Words, capital, counted

MOST_PREFIXES = 500
_PLURALS = {"prefix": "prefixes"}
CostChanges = Mapping[str, tuple[int | None, int | None]]


@dataclass(frozen=True)
class Section:
    title: str
    rows: tuple[Row, ...]
    holds_costs: bool = False


@dataclass(frozen=True)
class Digest:
    """With no sections, nothing differs."""

    summary: str
    sections: tuple[Section, ...]


def plan_digest(changes: Diff, old: Plan, new: Plan) -> Digest:
    counts = [
        (len(changes.intents), "intent", "changed"),
        (len(changes.entries), "next hop", "changed"),
        (len(changes.added), "SP-graph", "added"),
        (len(changes.removed), "SP-graph", "removed"),
        (len(changes.options), "option", "changed"),
    ]
    plain_rows = rows(replace(changes, network=_details(changes.network)), old, new)
    return _digest(changes.network, old.network, new.network, plain_rows, counts)


def network_digest(changes: NetworkDiff, old: Network, new: Network) -> Digest:
    return _digest(changes, old, new, network_rows(_details(changes), old, new), [])


def with_costs_found(digest: Digest, network: Network, costs: CostChanges, against: str) -> Digest:
    """Lead with the costs that a check found, where they differ from those that `against` names."""
    if not costs:
        return digest
    word = network.terms.cost
    title = f"{capital(word)}s found, against {against}"
    lead = f"{counted(len(costs), word)} to change, against {against}."
    if all(old is None for old, _ in costs.values()):
        title, lead = f"{capital(word)}s found", f"{counted(len(costs), word)} to set, where there was none."
    section = Section(title, tuple(_cost_rows(title, network, costs)), holds_costs=True)
    summary = f"{lead} {digest.summary}" if digest.sections else lead
    return Digest(summary, (section, *digest.sections))


def _digest(
    changes: NetworkDiff, old: Network, new: Network, plain_rows: list[Row], plan_counts: list[tuple[int, str, str]]
) -> Digest:
    costs = {change.id: (change.before, change.after) for change in changes.arcs if change.field == "cost"}
    added = _Parts(new, changes.nodes_added, changes.arcs_added, "added")
    removed = _Parts(old, changes.nodes_removed, changes.arcs_removed, "removed")
    details = _details(changes)
    counts = [
        (len(costs), new.terms.cost, "changed"),
        *plan_counts,
        *added.counts(),
        *removed.counts(),
        (len(details.nodes) + len(details.arcs) + len(details.properties), "network detail", "changed"),
        *((len(prefixes), "prefix", verb) for verb, prefixes in vars(changes.prefixes).items()),
    ]
    summary = ", ".join(f"{counted(count, noun, _PLURALS.get(noun))} {verb}" for count, noun, verb in counts if count)

    costs_title = f"{capital(new.terms.cost)}s"
    by_title = defaultdict(list)
    parts = *added.rows(), *removed.rows(), *_prefix_rows(changes.prefixes, old, new)
    for row in (*_cost_rows(costs_title, new, costs), *plain_rows, *parts):
        by_title[row.section].append(row)
    sections = tuple(Section(title, tuple(found), title == costs_title) for title, found in by_title.items())
    return Digest(f"{summary or 'No difference'}.", sections)


def _details(changes: NetworkDiff) -> NetworkDiff:
    """What is left when costs, and the parts that come and go, are told elsewhere."""
    arcs = tuple(change for change in changes.arcs if change.field != "cost")
    return NetworkDiff((), (), (), (), changes.nodes, arcs, changes.properties)


def _prefix_rows(changes: PrefixDiff, old: Network, new: Network) -> Iterator[Row]:
    earlier, later = Words(old), Words(new)
    for verb, prefixes in vars(changes).items():
        for prefix in prefixes[:MOST_PREFIXES]:
            yield Row(f"Prefixes {verb}", prefix, offers_text(earlier, prefix), offers_text(later, prefix))
        if more := len(prefixes[MOST_PREFIXES:]):
            yield Row(f"Prefixes {verb}", f"and {more:,} more", "", "")


def _cost_rows(section: str, network: Network, costs: CostChanges) -> Iterator[Row]:
    words = Words(network)
    for link in _links(network, costs):
        subject = words.path(link[:1])
        before, after = ([value_text(costs[arc][side]) for arc in link] for side in (0, 1))
        if len({costs[arc] for arc in link}) > 1:
            yield Row(section, f"{subject}, and back", " / ".join(before), " / ".join(after), arc=link[0])
        elif len(link) == 2:
            yield Row(section, f"{words.link(link[0])}, both ways", before[0], after[0], arc=link[0])
        else:
            yield Row(section, subject, before[0], after[0], arc=link[0])


def _links(network: Network, arcs: Iterable[str]) -> list[tuple[str, ...]]:
    """The arcs, each with its other half if that is among them."""
    chosen = set(arcs)
    return [halves for link in network.links if (halves := tuple(arc for arc in link if arc in chosen))]


class _Parts:
    """The nodes and arcs that only one of two networks has. A link goes under a node that came or went with it."""

    def __init__(self, network: Network, nodes: Iterable[str], arcs: Iterable[str], verb: str) -> None:
        self.network, self.words, self.verb = network, Words(network), verb
        self.links_at: dict[str, list[tuple[str, ...]]] = {node: [] for node in nodes}
        self.other_links = []
        for link in _links(network, arcs):
            arc = network.arc[link[0]]
            ends = [end for end in (arc.tail, arc.head) if end in self.links_at]
            for end in ends:
                self.links_at[end].append(link)
            if not ends:
                self.other_links.append(link)

    def counts(self) -> list[tuple[int, str, str]]:
        lans = len(self.network.lans & self.links_at.keys())
        return [
            (len(self.links_at) - lans, "router", self.verb),
            (lans, "LAN", self.verb),
            (len(self.other_links), "link", self.verb),
        ]

    def rows(self) -> Iterator[Row]:
        for node, links in self.links_at.items():
            kind = "LANs" if node in self.network.lans else "Routers"
            text = f"with {counted(len(links), 'link')}" if links else "with no link"
            details = tuple(f"{self._name(link)}: {self._costs(link)}" for link in links)
            row = self._row(kind, self.words.labels[node], text)
            yield replace(row, arc=links[0][0] if links else "", details=details)
        for link in self.other_links:
            yield replace(self._row("Links", self._name(link), self._costs(link)), arc=link[0])

    def _row(self, kind: str, subject: str, text: str) -> Row:
        before, after = ("", text) if self.verb == "added" else (text, "")
        return Row(f"{kind} {self.verb}", subject, before, after)

    def _name(self, link: tuple[str, ...]) -> str:
        return self.words.link(link[0]) if len(link) == 2 else f"{self.words.path(link)}, one way"

    def _costs(self, link: tuple[str, ...]) -> str:
        arcs = [self.network.arc[arc] for arc in link]
        costs = dict.fromkeys(value_text(arc.cost) for arc in arcs if arc.tail not in self.network.lans)
        return f"{self.network.terms.cost} {' / '.join(costs) or 0}"
