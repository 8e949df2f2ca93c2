"""A run's result, arranged for its page."""

from dataclasses import asdict
from itertools import product
from typing import Any
from urllib.parse import urlencode

import checker
from checker.exports.exit_metrics import exit_metric_commands
from checker.prose.intents import sentence
from checker.prose.prefixes import exit_alternative_sentence
from checker.prose.report import optimality
from checker.prose.wording import Words, capital, counted
from ospfweb.analysis.models import Run
from ospfweb.analysis.what_if import MOST_PARTS
from ospfweb.networks.models import Network
from ospfweb.pages.networks.presenters.router_commands import platform_of
from ospfweb.pages.plans.presenters import conflict_cards
from ospfweb.pages.plans.presenters.outcomes import change_rows, impact_layers, impact_view
from ospfweb.plans import loading
from ospfweb.plans.models import PlanRevision, SPGraphVersion

MOST_CHANGES = 200
MOST_CHANGES_OF_AN_ALTERNATIVE = 8


def graph_index(revision: PlanRevision, network: checker.Network) -> list[dict[str, Any]]:
    """The revision's SP-graphs without their arcs, which the map loads on demand."""
    versions = SPGraphVersion.objects.defer("arcs").in_bulk(revision.sp_graphs)
    # On a later network, an SP-graph's root or a failed arc may be gone.
    ordered = [versions[pk] for pk in revision.sp_graphs if not versions[pk].root or versions[pk].root in network.node]
    graphs = [conflict_cards.heading(version, network) for version in ordered]
    words = Words(network, graphs)
    return [
        {"id": version.pk, "name": graph.name, "root": graph.root, "direction": graph.direction}
        | {"label": capital(words.context(graph)), "locked": version.locked, "down": graph.down}
        for version, graph in zip(ordered, graphs, strict=True)
    ]


def intent_list(plan: checker.Plan, run: Run | None = None) -> list[dict[str, Any]]:
    """Each intent as a sentence, with a pair that shows it: one that today's costs break, if there is one."""
    words = Words(plan.network)
    is_known = run is not None and run.drift_count is not None
    broken = {wish.intent: (wish.source, wish.destination) for wish in run.drift.wishes} if run else {}
    rows = []
    for intent in plan.intents:
        pairs = product(intent.sources or (), intent.destinations or ())
        ends = broken.get(intent.name) or next((pair for pair in pairs if pair[0] != pair[1]), None)
        query = [*zip(("from", "to"), ends or (), strict=False), *(("down", f"link:{arc}") for arc in intent.down)]
        rows.append(
            {
                "name": intent.name,
                "sentence": sentence(words, intent),
                "holds_today": is_known and intent.name not in broken,
                "query": urlencode(query) if ends and len(intent.down) <= MOST_PARTS else "",
                "place": {"arcs": intent.arcs, "nodes": intent.nodes},
            }
        )
    return rows


def summary(network: checker.Network, run: Run) -> dict[str, Any]:
    """Of an answer that has costs."""
    words, result = Words(network), run.answer
    moved = result.side_effects.routes if result.side_effects else ()
    claim = optimality(result.objective, result.value or 0, result.lower_bound)
    if result.changes and loading.optimised_pins(run.checked_revision):
        # Its pins leave the check no choice, so its proof says nothing of other answers.
        claim = (
            f"{counted(len(result.changes), 'cost changes', 'costs change')}, as picked from a search for a lower peak."
        )
    return {
        "optimality": claim,
        "traffic": run.remarks.traffic,
        "side_effects": [words.moved(**vars(route)) for route in moved],
        "cost_changes": change_rows(words, (result.changes or ())[:MOST_CHANGES]),
        "impact": impact_of(network, result),
        "alternatives": [
            vars(offer) | {"rows": change_rows(words, offer.changes[:MOST_CHANGES_OF_AN_ALTERNATIVE])}
            for offer in result.alternatives or ()
        ],
    }


def exit_offers(network: checker.Network, result: checker.Result, stored: Network) -> list[dict[str, Any]]:
    words, platform = Words(network), platform_of(stored)
    vendor = platform.vendor if platform else "frr"
    return [
        {
            "sentence": exit_alternative_sentence(words, offer),
            "commands": exit_metric_commands(network, offer, vendor).text,
        }
        for offer in result.exit_alternatives or ()
    ]


def impact_of(network: checker.Network, result: checker.Result) -> dict[str, Any] | None:
    return impact_view(Words(network), result.impact) if result.changes and result.impact else None


def offers(result: checker.Result) -> dict[str, Any]:
    """For the map: the changes and impact of the answer, which has the empty id, and of each alternative."""
    found = {"": _offer(result)}
    return found | {offer.id: _offer(offer) for offer in result.alternatives or ()}


def _offer(offer: checker.Result | checker.Alternative) -> dict[str, Any]:
    layers = impact_layers(offer.impact) if offer.impact else []
    return {"changes": [asdict(change) for change in offer.changes or ()], "layers": layers}


def conflict_list(network: checker.Network, revision: PlanRevision, result: checker.Result) -> dict[str, Any]:
    """The context of plans/runs/conflicts.html."""
    conflicts = result.conflicts
    if not conflicts:
        return {}
    summaries = conflict_cards.summaries_of(network, revision, conflicts)
    return {"conflict_causes": conflict_cards.causes(summaries, conflicts)}
