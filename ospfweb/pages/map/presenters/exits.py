"""The prefix that was chosen, and the exit by which each router leaves for it."""

from typing import Any

import numpy as np

from checker.editing.prefix_diff import offer_details
from checker.routing.exits import exits_by_row
from checker.what_if.paths import routing_towards
from ospfweb.pages.map.lookups import Asked

# More exits than there are colours share the last one.
COLOURS = 6
MOST_LISTED = 20


def exits(asked: Asked) -> dict[str, Any]:
    if not asked.address or not asked.is_priced:
        return {}
    network, labels, net = asked.network, asked.words.labels, asked.network.arrays
    costs = asked.basis.simulate(asked.query.getlist("down"), asked.tried_costs).after
    routing, prefix = routing_towards(network, costs, asked.address)
    users = {net.node_ids[node]: marks for node, marks in exits_by_row(routing)[0].items()}
    offers = {offer.router: offer for offer in network.prefixes.offers[prefix or ""] if not offer.relayed}
    uses = np.sum([np.zeros(net.node_count), *users.values()], axis=0)
    rows, groups = [], []
    for number, router in enumerate(sorted(users | {one: None for one in offers if one in network.node})):
        marks = users.get(router, net.node_mask(()))
        tone = f"exit-{min(number, COLOURS - 1)}"
        row = {"router": router, "name": labels[router], "tone": tone, "count": max(int(marks.sum()) - 1, 0)}
        is_taken = bool(
            asked.sender and marks[net.node_number[asked.sender]] and uses[net.node_number[asked.sender]] == 1
        )
        rows.append(row | {"details": offer_details(offers[router]) if router in offers else "", "is_taken": is_taken})
        groups.append(_group(asked, marks & (uses == 1), tone, f"By {labels[router]}"))
    groups.append(_group(asked, uses > 1, "exit-split", "By several"))
    groups.append(_group(asked, (uses == 0) & ~net.is_lan, "exit-none", "Does not arrive"))
    scene = {
        "groups": [group for group in groups if group["nodes"]],
        "roots": [[row["router"], row["tone"]] for row in rows],
    }
    sender = asked.sender and labels[asked.sender]
    return {"prefix": prefix, "exits": rows[:MOST_LISTED], "count": len(rows), "sender": sender, "scene": scene}


def _group(asked: Asked, marks: np.ndarray, tone: str, label: str) -> dict[str, Any]:
    return {"nodes": [asked.network.nodes[node].id for node in np.flatnonzero(marks)], "tone": tone, "label": label}
