"""Where real routers would not do what a verdict says. A warning never changes the verdict.

Each cause gives one sentence, with a few examples, however many routers it concerns.
"""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from checker.core import Arc, Network, Plan
from checker.core.arrays import Array
from checker.core.result import PlanWarning
from checker.prose.loads import percent
from checker.prose.maintenance import maintenance_warnings
from checker.prose.prefixes import exit_warnings, staying_prefix_warnings, unseen_warnings
from checker.prose.wording import Words, counted, listing, some
from checker.routing.loads import Loads
from checker.routing.splits import LanTie, Split, Splits

# What Junos and BIRD install by default. It is assumed of a router that has no `max_paths`.
USUAL_MAX_PATHS = 16
MOST_EXAMPLES = 3
LOAD_NOISE = 1e-9


def find_warnings(plan: Plan, weights: Mapping[str, int] | None = None) -> tuple[PlanWarning, ...]:
    """The warnings for a plan, and for costs that give it, if there are any.

    >>> from checker.examples import paper_section_7
    >>> find_warnings(paper_section_7())
    ()
    """
    words, found = Words(plan.network), list[PlanWarning]()
    if weights is not None:
        splits = Splits(plan, plan.network.arrays.vector(weights))
        found += _lan_ties(words, splits.lan_ties())
        found += _wide_splits(words, splits)
        found += _changes_at_the_ceiling(words, weights)
        found += over_limit(plan, plan.network.arrays.vector(weights))
        found += maintenance_warnings(plan, plan.network.arrays.vector(weights))
        found += exit_warnings(plan, plan.network.arrays.vector(weights))
        found += staying_prefix_warnings(plan, plan.network.arrays.vector(weights))
        found += unseen_warnings(plan, plan.network.arrays.vector(weights))
    found += _max_metric_transit(plan, words)
    found += _zero_metrics(words)
    if plan.options.symmetric:
        found += _unpaired_arcs(words)
    return tuple(found)


def over_limit(plan: Plan, costs: Array) -> Iterator[PlanWarning]:
    limit = plan.options.max_utilisation
    if limit is None or plan.offered is None:
        return
    net, words = plan.network.arrays, Words(plan.network)
    utilisation = Loads.of(net, costs, plan.offered).utilisation
    arcs = [arc for arc in np.argsort(-utilisation, kind="stable") if utilisation[arc] > limit + LOAD_NOISE]
    if arcs:
        names = (f"{words.path([net.arc_ids[arc]])} ({percent(utilisation[arc])})" for arc in arcs)
        sentence = f"Past the plan's limit of {percent(limit)}: {some(names, MOST_EXAMPLES)}."
        yield PlanWarning("over_limit", sentence, tuple(dict.fromkeys(net.node_ids[net.tail[arc]] for arc in arcs)))


def name_splits(words: Words, splits: Iterable[Split]) -> str:
    """A (17 next hops towards C) and B (17 next hops towards C)."""
    labels = words.labels
    names = (f"{labels[one.router]} ({one.width} next hops towards {labels[one.destination]})" for one in splits)
    return some(names, MOST_EXAMPLES)


def _lan_ties(words: Words, ties: list[LanTie]) -> Iterator[PlanWarning]:
    if not ties:
        return
    labels, examples = words.labels, []
    for tie in ties:
        where = f"towards {labels[tie.destination]}, over {labels[tie.lan]}"
        examples.append(f"{labels[tie.router]} would not use {labels[tie.neighbour]} ({where})")
    if len(examples) > MOST_EXAMPLES:
        examples[MOST_EXAMPLES:] = [f"{counted(len(ties) - MOST_EXAMPLES, 'more router')} would lose a next hop"]
    sentence = (
        "A router that reaches a LAN directly and, at the same cost, through a neighbour installs only the direct "
        f"next hop on FRR and BIRD, though the plan has both: {listing(examples)}."
    )
    yield PlanWarning("lan_tie", sentence, tuple(tie.router for tie in ties))


def _wide_splits(words: Words, splits: Splits) -> Iterator[PlanWarning]:
    limits = {node.id: node.max_paths for node in words.network.nodes if node.max_paths}
    wide = splits.wider_than(min([USUAL_MAX_PATHS, *limits.values()]))
    beyond_own = [split for split in wide if split.router in limits and split.width > limits[split.router]]
    beyond_usual = [split for split in wide if split.router not in limits and split.width > USUAL_MAX_PATHS]
    if beyond_own:
        sentence = (
            f"The plan has more next hops than max_paths allows at {name_splits(words, beyond_own)}, "
            "so only some of them would be installed."
        )
        yield PlanWarning("wide_split", sentence, tuple(split.router for split in beyond_own))
    if beyond_usual:
        sentence = (
            f"Many routers install at most {USUAL_MAX_PATHS} next hops, and the plan has more at "
            f"{name_splits(words, beyond_usual)}. Check the limit there, and state it as max_paths."
        )
        yield PlanWarning("wide_split", sentence, tuple(split.router for split in beyond_usual))


def _changes_at_the_ceiling(words: Words, weights: Mapping[str, int]) -> Iterator[PlanWarning]:
    """Routers that look as if they were in max-metric, in a network that does not say so."""
    network = words.network
    arcs = [arc for arc in network.arcs if arc.id not in network.fixed]
    below = {arc.tail for arc in arcs if arc.cost != network.cost_ceiling}
    changed = {arc.tail for arc in arcs if weights[arc.id] != network.cost_ceiling}
    if routers := _in_order(network, changed - below):
        sentence = (
            f"A cost changes at {_names(words, routers)}, where every link costs {network.cost_ceiling} today. "
            "If that comes from max-metric, the new cost has no effect: import the network again, or set max_metric."
        )
        yield PlanWarning("max_metric", sentence, routers)


def _max_metric_transit(plan: Plan, words: Words) -> Iterator[PlanWarning]:
    arrays, net = plan.arrays, plan.network.arrays
    in_max_metric = np.array([node.max_metric for node in plan.network.nodes])
    if not in_max_metric.any():
        return
    crossed = np.zeros(net.node_count, dtype=bool)
    for graphs, _ in arrays.blocks():
        own = arrays.own[graphs]
        # A LAN neither sends nor takes traffic of its own, unless it is the root.
        ends = ~net.is_lan | (np.arange(net.node_count) == arrays.root[graphs, None])
        sends = ends | net.at_nodes(own, outward=True)
        takes = ends | net.at_nodes(own, outward=False)
        entered = net.at_nodes(own & sends[:, net.tail], outward=True)
        left = net.at_nodes(own & takes[:, net.head], outward=False)
        crossed |= (entered & left).any(axis=0)
    if routers := tuple(net.node_ids[node] for node in np.flatnonzero(crossed & in_max_metric)):
        sentence = (
            f"The plan routes traffic through {_names(words, routers)}, in spite of max-metric there. "
            "A router is put in max-metric to keep traffic off it, and its costs cannot be changed until that ends."
        )
        yield PlanWarning("max_metric", sentence, routers)


def _zero_metrics(words: Words) -> Iterator[PlanWarning]:
    if arcs := [arc for arc in words.network.arcs if arc.zero_metric]:
        sentence = (
            f"The metric 0 of {some(words.interface(arc.id) for arc in arcs)} is modelled as 1, so no route that "
            "passes it, or ties with one that does, is promised. Set it to 1 on the router, and import again."
        )
        yield PlanWarning("zero_metric", sentence, _in_order(words.network, {arc.tail for arc in arcs}))


def _unpaired_arcs(words: Words) -> Iterator[PlanWarning]:
    network = words.network
    arcs = [arc for arc in network.arcs if _lacks_its_pair(network, arc)]
    if arcs:
        sentence = (
            f"Symmetry is not applied to {some(words.path([arc.id]) for arc in arcs)}, because it is not known which "
            "directions make one link. Give the two directions of each link the same link name."
        )
        routers = _in_order(network, {end for arc in arcs for end in (arc.tail, arc.head)})
        yield PlanWarning("unpaired_arcs", sentence, routers)


def _lacks_its_pair(network: Network, arc: Arc) -> bool:
    """Whether symmetry would apply to the arc, if it were known which arc leads back."""
    if arc.id in network.opposite or arc.id in network.fixed:
        return False
    if arc.tail in network.lans or arc.head in network.lans:
        return False
    return any(back.id not in network.fixed for back in network.between.get((arc.head, arc.tail), ()))


def _in_order(network: Network, routers: set[str]) -> tuple[str, ...]:
    return tuple(router for router in network.routers if router in routers)


def _names(words: Words, routers: Iterable[str]) -> str:
    return some(words.labels[router] for router in routers)
