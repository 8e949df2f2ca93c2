"""A plan with unsaved cells, and the edits that add to them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from typing import Any

from checker.core import Arc, Direction, Intent, Plan, SPGraph
from checker.core.document import graph_from_document, graph_to_document, intent_to_document, object_fields
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_ids, check_known
from checker.core.plan_rules import check_headings
from checker.editing.cells import Cells, Key, applied, with_entry
from checker.routing.from_costs import route

LONGEST_NAME = 200


class Draft:
    """`saved` has no SP-graphs. `headings` has those without their arcs, and `arcs_of` loads the arcs of one.

    An SP-graph may have a loop or a dead end on the way to what is wanted. All else must be valid after each edit.
    """

    def __init__(
        self, saved: Plan, cells: Cells, headings: Iterable[SPGraph], arcs_of: Callable[[str], Sequence[str]]
    ) -> None:
        self.saved, self.network, self.cells = saved, saved.network, dict(cells)
        self._saved_graphs = {graph.name: graph for graph in headings}
        self._arcs_of = cache(arcs_of)

    @property
    def plan(self) -> Plan:
        """Without SP-graphs."""
        cells = {key: value for key, value in self.cells.items() if key[0] not in ("graph", "entry")}
        return applied(self.saved, cells, self.saved) if cells else self.saved

    @property
    def headings(self) -> dict[str, SPGraph]:
        graphs = dict(self._saved_graphs)
        for name in (key[1] for key in self.cells if key[0] == "graph"):
            graphs.pop(name, None)
            if self.cells["graph", name] is not None:
                graphs[name] = self.graph_before(name)
        return graphs

    @property
    def edited_graphs(self) -> list[SPGraph]:
        names = dict.fromkeys(key[1] for key in self.cells if key[0] == "entry")
        return [self.graph(name) for name in names if name in self.headings]

    def graph_before(self, name: str) -> SPGraph:
        """As it was saved or added, without the edits of its entries."""
        if document := self.cells.get(("graph", name)):
            added = replace(graph_from_document(document), name=name)
            check_ids(added.arcs, self.network.arc, "arc", quote(name), "cells")
            check_headings(self.network, [added])
            return added
        check_known(name, self._saved_graphs, "SP-graph", "the edit", "graph")
        arcs = tuple(arc for arc in self._arcs_of(name) if arc in self.network.arc)
        return replace(self._saved_graphs[name], arcs=arcs)

    def graph(self, name: str) -> SPGraph:
        graph = self.graph_before(name)
        for key, entry in self.cells.items():
            if key[:2] == ("entry", name):
                graph = with_entry(self.network, graph, key[2], object_fields(entry, "entry", ("arcs", "locked"), ()))
        return graph

    def add_intent(self, intent: Intent) -> None:
        """Its name gets a number if it is taken. An intent that the plan has already is not added twice."""
        present = self.plan.intents
        if not any(replace(other, name=intent.name) == intent for other in present):
            name = _free_name(intent.name, {*self.saved.intent, *(other.name for other in present)})
            self.cells["intent", name] = intent_to_document(replace(intent, name=name))

    def set_bounds(self, arc: str, low: int | None, high: int | None) -> None:
        check_known(arc, self.network.arc, "arc", "the edit", "arc")
        self._set(("bounds", arc), [low, high], [self.network.arc[arc].min, self.network.arc[arc].max])

    def set_option(self, option: str, value: object) -> None:
        if option == "name":
            self._set(("name",), value, self.saved.name)
        else:
            self._set(("option", option), value, vars(self.saved.options).get(option))

    def remove(self, key: Key) -> None:
        """Take an intent or a bound out of the plan, or take any other edit back."""
        match key:
            case ("intent", name) if name in self.saved.intent:
                self.cells[key] = None
            case ("bounds", arc):
                self.set_bounds(arc, None, None)
            case ("graph", name) if self.cells.get(key):
                self.remove_graph(name)
            case _:
                self.cells.pop(key, None)

    def add_graph(self, root: str, direction: Direction, down: Sequence[str] = (), *, as_today: bool = False) -> str:
        """The name of the SP-graph for this root and failure, which is added unless the plan has it."""
        for graph in self.headings.values():
            if (graph.root, graph.direction, set(graph.down)) == (root, direction, set(down)):
                return graph.name
        stem = f"{'from' if direction == 'out' else 'to'} {root}"
        graph = SPGraph(_free_name(stem, {*self._saved_graphs, *self.headings}), (), direction, root, down=tuple(down))
        check_headings(self.network, [graph])
        if as_today:
            left = self.network.with_parts(self.network.nodes, (arc for arc in self.network.arcs if arc.id not in down))
            graph = replace(graph, arcs=next((one.arcs for one in route(left, roots=[root], direction=direction)), ()))
        self.cells["graph", graph.name] = graph_to_document(graph)
        return graph.name

    def remove_graph(self, name: str) -> None:
        own = (("entry", name), ("graph", name))
        self.cells = {key: value for key, value in self.cells.items() if key[:2] not in own}
        if name in self._saved_graphs:
            self.cells["graph", name] = None

    def set_entry(self, name: str, node: str, arcs: Iterable[str], locked: bool | None = None) -> None:
        """Unless `locked` says otherwise, next hops that differ from the saved ones are locked."""
        before, wanted = self.graph_before(name), sorted(set(arcs))
        saved = {"arcs": sorted(before.entries(self.network).get(node, ())), "locked": before.is_locked(node)}
        if locked is None:
            locked = before.is_locked(node) if wanted == saved["arcs"] else bool(wanted)
        entry = {"arcs": wanted, "locked": locked}
        with_entry(self.network, before, node, entry)
        self._set(("entry", name, node), entry, saved)

    def set_path(self, arcs: Sequence[Arc], chosen: SPGraph | None) -> str:
        """It goes into the chosen SP-graph if it has that root, and else into the one towards its last router."""
        if not arcs:
            raise InputError("Name at least two routers, as A > B > C.")
        source, destination = arcs[0].tail, arcs[-1].head
        if chosen is None or chosen.root != (source if chosen.direction == "out" else destination):
            chosen = self.graph(self.add_graph(destination, "in"))
        for node, hops in replace(chosen, arcs=tuple(arc.id for arc in arcs)).entries(self.network).items():
            self.set_entry(chosen.name, node, hops, locked=True)
        return chosen.name

    def _set(self, key: Key, value: Any, saved: Any) -> None:
        if value == saved:
            self.cells.pop(key, None)
        else:
            self.cells[key] = value


def _free_name(stem: str, taken: set[str]) -> str:
    stem = stem[:LONGEST_NAME]
    names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)
