"""Stored revisions as `checker` values."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import checker
from checker.core import Direction
from checker.core.document import intent_from_document, options_from_document
from checker.drafting import Draft
from checker.editing.cells import Cells
from checker.editing.remains import Missing, missing_from, remains
from ospfweb.networks import services as networks
from ospfweb.networks import traffic
from ospfweb.networks.models import NetworkRevision, TrafficRevision
from ospfweb.plans.models import OPTIMISED, PlanRevision, SPGraphVersion


class Broken(checker.InputError):
    """Not even what is left of the revision fits another state of its network."""


def load(
    revision: PlanRevision, on: NetworkRevision | None = None, *, leaving_out: Collection[int] = ()
) -> checker.Plan:
    """The revision on its own network, or what is left of it on another state of that, which may raise `Broken`."""
    return load_with_losses(revision, on, leaving_out=leaving_out)[0]


def load_with_losses(
    revision: PlanRevision, on: NetworkRevision | None = None, *, leaving_out: Collection[int] = ()
) -> tuple[checker.Plan, Missing | None]:
    graphs = load_graphs(pk for pk in revision.sp_graphs if pk not in leaving_out)
    plan = checker.Plan(load_network(revision), graphs, load_options(revision), revision.name, load_intents(revision))
    if on is None or on.pk == revision.network_revision_id:
        return plan, None
    try:
        network = load_network(revision, on)
        return remains(plan, network), missing_from(plan, network)
    except checker.InputError as error:
        raise Broken(f"The plan no longer fits the network: {error.cause}.") from None


def load_without_graphs(revision: PlanRevision, on: NetworkRevision | None = None) -> checker.Plan:
    """For questions about intents and costs, which need not wait for hundreds of SP-graphs to load."""
    return load(revision, on, leaving_out=set(revision.sp_graphs))


def load_intents(revision: PlanRevision) -> tuple[checker.Intent, ...]:
    return tuple(map(intent_from_document, revision.intents))


def load_network(revision: PlanRevision, on: NetworkRevision | None = None) -> checker.Network:
    """The network with the plan's bounds on its arcs."""
    return with_bounds(networks.load(on or revision.network_revision), revision.bounds)


def load_options(revision: PlanRevision) -> checker.Options:
    return options_from_document(revision.options)


def load_graphs(ids: Iterable[int]) -> tuple[checker.SPGraph, ...]:
    ids = list(ids)
    versions = SPGraphVersion.objects.in_bulk(ids)
    return tuple(as_graph(versions[pk]) for pk in ids)


def as_graph(version: SPGraphVersion) -> checker.SPGraph:
    locked = version.locked if isinstance(version.locked, bool) else tuple(version.locked)
    direction: Direction = "out" if version.direction == "out" else "in"
    root = version.root or None
    return checker.SPGraph(
        version.name, tuple(version.arcs), direction if root else None, root, locked, tuple(version.down)
    )


def with_bounds(network: checker.Network, bounds: dict[str, dict[str, int]]) -> checker.Network:
    if not bounds:
        return network
    arcs = []
    for arc in network.arcs:
        if arc.id in bounds and arc.id not in network.fixed:
            arc = replace(arc, min=bounds[arc.id].get("min"), max=bounds[arc.id].get("max"))
        arcs.append(arc)
    return replace(network, arcs=tuple(arcs))


def bounds_of(network: checker.Network) -> dict[str, dict[str, int]]:
    given = {
        arc.id: {key: value for key, value in (("min", arc.min), ("max", arc.max)) if value} for arc in network.arcs
    }
    return {arc: bounds for arc, bounds in given.items() if bounds and arc not in network.fixed}


def load_whole(revision: PlanRevision) -> checker.Plan:
    """With the demands of its document. An estimate is left out, as a document could not say that it is one."""
    own = traffic.by_id(revision.traffic_id)
    return traffic.with_demands(load(revision), None if own is None or own.is_estimate else own)


def traffic_for(revision: PlanRevision, *, newest: bool = False) -> TrafficRevision | None:
    """The revision's own traffic, or the newest of that matrix; or else the network's default."""
    own = traffic.by_id(revision.traffic_id)
    if own is None:
        return traffic.default_of(revision.plan.network)
    return own.matrix.newest if newest else own


def current_basis(revision: PlanRevision) -> NetworkRevision:
    """What an edit of the revision starts from: the network's current costs, if nothing but costs has changed."""
    own = revision.network_revision
    if own.is_imagined or own.is_current:
        return own
    current = own.network.current
    return current if networks.wired_alike(own, current) else own


def optimised_pins(revision: PlanRevision) -> set[str]:
    """The arcs whose pins a search for a lower peak has set, and nobody has changed since."""
    if not revision.bounds:
        return set()
    picks = revision.plan.revisions.filter(number__lte=revision.number, origin__kind=OPTIMISED)
    found = set()
    for origin, bounds in picks.values_list("origin", "bounds"):
        found |= {arc for arc in origin["bounds_before"] if bounds.get(arc) == revision.bounds.get(arc)}
    return found


def draft_of(saved: checker.Plan, revision: PlanRevision | None, cells: Cells) -> Draft:
    """`saved` is the revision without its SP-graphs, each of which is loaded only if the draft needs it."""
    network, stored = saved.network, SPGraphVersion.objects.filter(pk__in=revision.sp_graphs if revision else ())
    headings = []
    for name, direction, root, locked, down in stored.values_list("name", "direction", "root", "locked", "down"):
        if not root or root in network.node:
            left = [arc for arc in down if arc in network.arc]
            headings.append(
                as_graph(SPGraphVersion(name=name, direction=direction, root=root, locked=locked, down=left, arcs=[]))
            )
    return Draft(saved, cells, headings, lambda name: stored.get(name=name).arcs)
