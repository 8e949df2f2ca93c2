"""A network as the map draws it."""

from typing import Any

import checker
from checker.prose.wording import Words, capital
from ospfweb.networks import layout


def map_data(network: checker.Network, positions: dict[str, list[float]]) -> dict[str, Any]:
    words = Words(network)
    nodes = [
        {"id": node.id, "label": words.labels[node.id], "lan": node.kind == "lan", "at": positions[node.id]}
        | {"noTransit": node.no_transit}
        for node in network.nodes
    ]
    arcs = [
        {
            "id": arc.id,
            "from": arc.tail,
            "to": arc.head,
            "cost": arc.cost,
            "opposite": network.opposite.get(arc.id),
            "over": words.among_parallels(arc),
            "interface": arc.interface,
            "address": arc.address,
        }
        for arc in network.arcs
    ]
    data = {"nodes": nodes, "arcs": arcs, "projection": layout.land_projection(network, positions)}
    return data | {"areas": _areas(network)} if network.areas else data


def _areas(network: checker.Network) -> list[dict[str, Any]]:
    ids, seats = network.arrays.node_ids, network.area_arrays
    return [
        {"title": capital(area.title), "nodes": [ids[node] for node in seats.node_of_seat[stretch].tolist()]}
        for area, stretch in zip(network.areas, seats.stretch, strict=True)
    ]
