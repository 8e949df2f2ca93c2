"""A domain's areas, what is unseen of it, and how our routes compare with the routers' own."""

from datetime import datetime
from typing import Any

import checker
from checker.prose.areas import border_settings, kind_name, unseen_sentence
from checker.prose.wording import Words, capital
from ospfweb.monitoring import domains
from ospfweb.networks import sightings
from ospfweb.networks.models import Network


def areas_context(network: Network, value: checker.Network) -> dict[str, Any]:
    labels, seen, stale = Words(value).labels, sightings.last_seen(network), sightings.stale_areas(network)
    areas = []
    for number, area in enumerate(value.areas):
        seats = value.area_arrays
        borders = (border for seat, border in seats.borders.items() if seats.area_of_seat[seat] == number)
        areas.append(
            {
                "area": area,
                "title": capital(area.title),
                "kind": kind_name(value, area),
                "routers": int((seats.members(number) & ~value.arrays.is_lan).sum()),
                "settings": list(border_settings(value, area)),
                "borders": [vars(border) | {"name": labels[border.router]} for border in borders],
                "seen": seen.get(area.id),
                "is_stale": area.id in stale,
                "is_behind": area.id in network.areas_behind,
            }
        )
    audits = (audit for router, audit in network.table_audits.items() if router in value.node)
    return {
        "areas": areas,
        "unseen_areas": unseen_sentence(value),
        **({} if value.areas else _joining(network)),
        "audits": [one | {"name": labels[one["router"]], "at": datetime.fromisoformat(one["at"])} for one in audits],
    }


def _joining(network: Network) -> dict[str, Any]:
    others = domains.other_areas_of(network)
    if not others:
        return {}
    parts = [network, *others]
    return {"joinable": others, "join_obstacle": domains.obstacle(parts), "join_caveats": domains.caveats(parts)}
