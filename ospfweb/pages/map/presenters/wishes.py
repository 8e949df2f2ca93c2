"""What the draft wants, and what it and the failures that are tried come to."""

import json
from typing import Any

from checker import InputError
from checker.drafting import listing
from checker.drafting.graphs import fault_of
from checker.editing.cells import Key
from ospfweb.errors import Refused
from ospfweb.pages.map.lookups import Asked
from ospfweb.pages.plans.presenters import outcomes

MOST_LISTED = 200


def trial(asked: Asked) -> dict[str, Any]:
    draft, plan = asked.draft, asked.draft.plan
    context: dict[str, Any] = {"drafted": plan, "highest_cost": plan.options.highest_cost(plan.network)}
    context["problems"] = [fault.sentence for graph in draft.edited_graphs if (fault := fault_of(asked.network, graph))]
    lines = [*listing.wishes(plan), *listing.other_edits(draft)][:MOST_LISTED]
    rows: dict[Key, dict[str, Any]] = {key: {"key": json.dumps(key), "text": text} for key, text in lines}
    context["wishes"] = rows.values()
    if not asked.is_priced:
        return context
    costs = asked.tried_costs
    if not (costs or plan.intents or asked.ends or "down" in asked.query):
        return context
    try:
        simulation = asked.basis.simulate(asked.query.getlist("down"), costs, plan)
    except (InputError, Refused) as error:
        return context | {"error": error}
    broken = {breach.intent for breach in simulation.broken_intents}
    for key in (key for key in rows if key[0] == "intent"):
        rows[key] |= {"is_judged": True, "fails": key[1] in broken}
    down = [part.reference for part in simulation.parts]
    context["failed"] = [
        (part, [other for other in down if other != part.reference] or "") for part in simulation.parts
    ]
    query = [*(("down", part) for part in down), *(("cost", f"{arc}={cost}") for arc, cost in costs.items())]
    context["impact_url"] = asked.place.url("impact", [*query, *zip(("from", "to"), asked.ends or (), strict=False)])
    ends = None if asked.address and not asked.network.prefixes.longest_match(asked.address) else asked.ends
    return context | outcomes.simulation_view(simulation, ends) | {"selectable": True}
