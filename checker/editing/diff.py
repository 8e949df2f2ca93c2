"""What differs between two plans, or two networks."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from checker.core import Arc, Network, Plan, SPGraph
from checker.core.areas import area_title
from checker.core.document import intent_to_document
from checker.core.result import Edit, plain
from checker.editing.prefix_diff import PrefixDiff, prefix_diff
from checker.prose.areas import area_summary

_PROPERTIES = ("name", "area", "process", "source", "protocol", "level", "narrow_metrics", "topology", "rfc1583")


@dataclass(frozen=True)
class EntryChange:
    sp_graph: str
    node: str
    before: tuple[str, ...]
    after: tuple[str, ...]
    locked_before: bool
    locked_after: bool


@dataclass(frozen=True)
class FieldChange:
    """`id` is a node's or an arc's, and empty for the plan or network as a whole."""

    id: str
    field: str
    before: Any
    after: Any


@dataclass(frozen=True)
class IntentChange:
    """The intent's document before and after, or None where it is not there."""

    name: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None


@dataclass(frozen=True)
class NetworkDiff:
    nodes_added: tuple[str, ...]
    nodes_removed: tuple[str, ...]
    arcs_added: tuple[str, ...]
    arcs_removed: tuple[str, ...]
    nodes: tuple[FieldChange, ...]
    arcs: tuple[FieldChange, ...]
    properties: tuple[FieldChange, ...]
    prefixes: PrefixDiff = field(default_factory=PrefixDiff)


@dataclass(frozen=True)
class Diff:
    """An SP-graph whose root, direction or failure changed counts as removed and added."""

    edits: tuple[Edit, ...]
    entries: tuple[EntryChange, ...]
    added: tuple[str, ...]
    removed: tuple[str, ...]
    options: tuple[FieldChange, ...]
    network: NetworkDiff
    intents: tuple[IntentChange, ...] = ()

    def to_document(self) -> dict[str, Any]:
        return plain(asdict(self))


def diff(old: Plan, new: Plan) -> Diff:
    """What differs between two plans, their networks included.

    :param old: The earlier plan.
    :param new: The later plan.

    >>> from checker.examples import geant_compatible, geant_conflict
    >>> edits = diff(geant_compatible(), geant_conflict()).edits
    >>> "UK>NL" in next(edit.add for edit in edits if edit.sp_graph == "to IT")
    True
    """
    kept = {graph.name for graph in new.sp_graphs if _same_heading(old.sp_graph.get(graph.name), graph)}
    edits = []
    entries: list[EntryChange] = []
    for after in new.sp_graphs:
        if after.name not in kept or after == old.sp_graph[after.name]:
            continue
        before = old.sp_graph[after.name]
        add = tuple(sorted(set(after.arcs) - set(before.arcs)))
        remove = tuple(sorted(set(before.arcs) - set(after.arcs)))
        if add or remove:
            edits.append(Edit(after.name, add, remove))
        entries += _entry_changes(before, old.network, after, new.network)
    return Diff(
        edits=tuple(edits),
        entries=tuple(entries),
        added=tuple(name for name in new.sp_graph if name not in kept),
        removed=tuple(name for name in old.sp_graph if name not in kept),
        options=(*_changes_of("", old, new, ["name"]), *_field_changes("", old.options, new.options)),
        network=network_diff(old.network, new.network),
        intents=tuple(_intent_changes(old, new)),
    )


def network_diff(old: Network, new: Network) -> NetworkDiff:
    """An arc whose id stays but whose ends change counts as removed and added."""
    nodes = [node for node in new.node if node in old.node]
    arcs = dict.fromkeys(arc.id for arc in new.arcs if _same_ends(old.arc.get(arc.id), arc))
    return NetworkDiff(
        nodes_added=tuple(node for node in new.node if node not in old.node),
        nodes_removed=tuple(node for node in old.node if node not in new.node),
        arcs_added=tuple(arc for arc in new.arc if arc not in arcs),
        arcs_removed=tuple(arc for arc in old.arc if arc not in arcs),
        nodes=tuple(change for node in nodes for change in _field_changes(node, old.node[node], new.node[node])),
        arcs=tuple(change for arc in arcs for change in _field_changes(arc, old.arc[arc], new.arc[arc])),
        properties=(*_changes_of("", old, new, _PROPERTIES), *_area_changes(old, new)),
        prefixes=prefix_diff(old.prefixes, new.prefixes),
    )


def _area_changes(old: Network, new: Network) -> Iterator[FieldChange]:
    before, after = ({area.id: area_summary(network, area) for area in network.areas} for network in (old, new))
    for area in before | after:
        if before.get(area) != after.get(area):
            yield FieldChange("", area_title(area), before.get(area), after.get(area))


def _same_heading(old: SPGraph | None, new: SPGraph) -> bool:
    return old is not None and (old.direction, old.root, set(old.down)) == (new.direction, new.root, set(new.down))


def _same_ends(old: Arc | None, new: Arc) -> bool:
    return old is not None and (old.tail, old.head) == (new.tail, new.head)


def _entry_changes(before: SPGraph, earlier: Network, after: SPGraph, later: Network) -> Iterator[EntryChange]:
    were, are = before.entries(earlier), after.entries(later)
    for node in sorted(were.keys() | are.keys()):
        old = tuple(sorted(were.get(node, ())))
        new = tuple(sorted(are.get(node, ())))
        if old != new or before.is_locked(node) != after.is_locked(node):
            yield EntryChange(after.name, node, old, new, before.is_locked(node), after.is_locked(node))


def _intent_changes(old: Plan, new: Plan) -> Iterator[IntentChange]:
    for name in old.intent | new.intent:
        before = intent_to_document(old.intent[name]) if name in old.intent else None
        after = intent_to_document(new.intent[name]) if name in new.intent else None
        if _in_any_order(before) != _in_any_order(after):
            yield IntentChange(name, before, after)


def _in_any_order(document: dict[str, Any] | None) -> dict[str, Any]:
    return {key: set(value) if isinstance(value, list) else value for key, value in (document or {}).items()}


def _field_changes(item: str, old: Any, new: Any) -> Iterator[FieldChange]:
    if old != new:
        yield from _changes_of(item, old, new, [one.name for one in fields(old)])


def _changes_of(item: str, old: Any, new: Any, names: Sequence[str]) -> Iterator[FieldChange]:
    for name in names:
        if getattr(old, name) != getattr(new, name):
            yield FieldChange(item, name, getattr(old, name), getattr(new, name))
