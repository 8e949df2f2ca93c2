"""The areas of level 1, whose LSPs all go by the one level."""

from collections import defaultdict

from checker.core import Network
from checker.core.areas import LEVEL_2
from checker.formats.lsdb.records import Lsa


def areas_of(lsps: list[Lsa], earlier: Network | None) -> dict[str, list[Lsa]]:
    """What is linked, or has one area address, is one area. It keeps the name that its routers had `earlier`."""
    # It is slow to load, and only this needs it.
    import networkx as nx

    graph = nx.Graph()
    for lsp in lsps:
        neighbours = (lsp.origin, *lsp.attached, *(link.target for link in lsp.links))
        graph.add_edges_from((lsp.id, other) for other in neighbours)
        if lsp.area_address:
            graph.add_edge(lsp.id, ("address", lsp.area_address))
    part_of = {node: number for number, nodes in enumerate(nx.connected_components(graph)) for node in nodes}
    parts = defaultdict(list)
    for lsp in lsps:
        parts[part_of[lsp.id]].append(lsp)
    known = {arc.tail: arc.area for arc in earlier.arcs if arc.area and arc.area != LEVEL_2} if earlier else {}
    areas: dict[str, list[Lsa]] = defaultdict(list)
    for part in (part for part in parts.values() if any(lsp.is_router and not lsp.flushed for lsp in part)):
        mark = min((lsp.area_address for lsp in part if lsp.area_address), default=min(lsp.origin for lsp in part))
        areas[next((known[lsp.id] for lsp in part if lsp.id in known), f"level 1 {mark}")] += part
    return dict(areas)
