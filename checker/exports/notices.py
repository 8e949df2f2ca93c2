"""What an engineer must know about an export as a whole, also of routers where no cost changes."""

from collections.abc import Iterator, Mapping

from checker.core import Network, Plan
from checker.core.errors import printable
from checker.exports.all_at_once import loop_at_once
from checker.exports.scope import Scope
from checker.exports.vendors import VENDORS, PathLimit
from checker.prose.loops import loop_sentence
from checker.prose.warnings import find_warnings, name_splits
from checker.prose.wording import Words, some
from checker.routing.loops import Loop
from checker.routing.splits import Splits

OF_THE_ROUTERS = ("max_metric", "zero_metric")


def export_notices(
    plan: Plan, weights: Mapping[str, int], format: str, *, process: str | None = None, rollback: bool = False
) -> tuple[str, ...]:
    """They are worked out anew, as a stored result may be older than a kind of warning."""
    notices = lasting_notices(plan, weights, format, process=process, rollback=rollback)
    if format in VENDORS and (loop := loop_at_once(plan.network, weights, rollback=rollback)):
        return loop_notice(plan.network, loop), *notices
    return notices


def loop_notice(network: Network, loop: Loop) -> str:
    sentence = loop_sentence(Words(network), loop)
    return printable(f"Made all at once, this change can loop. {sentence} A rollout has no such moment.")


def lasting_notices(
    plan: Plan, weights: Mapping[str, int], format: str, *, process: str | None = None, rollback: bool = False
) -> tuple[str, ...]:
    """Those that hold in whatever order the changes are made."""
    notices: list[str] = []
    vendor = VENDORS.get(format)
    # A rollback leaves the planned routing, so only what is said of the routers themselves matters to it.
    warnings = find_warnings(plan, weights)
    notices += [warning.sentence for warning in warnings if not rollback or warning.kind in OF_THE_ROUTERS]
    notices += _max_metric(plan)
    # IOS has a higher limit for OSPFv3.
    if not rollback and vendor and vendor.path_limit and (format, plan.network.protocol) != ("ios", "ospfv3"):
        notices += _beyond_default(plan, weights, vendor.path_limit)
    if format == "frr" and plan.network.protocol == "isis":
        notices += _unequal_parallel_links(plan.network, weights)
    if vendor and (vendor.has_instances or vendor.has_vprns):
        notices += _unnamed_instance(Scope(plan.network, chosen_process=process))
    return tuple(map(printable, notices))


def _max_metric(plan: Plan) -> Iterator[str]:
    labels = Words(plan.network).labels
    if routers := [labels[node.id] for node in plan.network.nodes if node.max_metric]:
        yield (
            f"No cost is set for {some(routers)}, where max-metric hides the configured costs. "
            "Those come back when max-metric ends, so import the network and check the plan again then."
        )


def _unequal_parallel_links(network: Network, weights: Mapping[str, int]) -> Iterator[str]:
    """FRR pairs its own LSP's entries with its adjacencies by their order, which a flap changes."""
    words, pairs = Words(network), []
    for (tail, head), arcs in network.between.items():
        metrics = {(arc.area, arc.cost, weights[arc.id]) for arc in arcs}
        is_unequal = len(metrics) > len({arc.area for arc in arcs})
        if is_unequal and network.lans.isdisjoint((tail, head)):
            pairs.append(f"{words.labels[tail]} to {words.labels[head]}")
    if pairs:
        yield (
            "FRR can mix up the metrics of parallel point-to-point links once one has flapped, and then sends all "
            f"traffic over the dearer one (FRR issue 19470). Look at the route's interface from {some(pairs)}. "
            'If it is wrong, no metric helps: take the dearer link out of IS-IS with "isis passive".'
        )


def _beyond_default(plan: Plan, weights: Mapping[str, int], limit: PathLimit) -> Iterator[str]:
    """A router that states its `max_paths` is known not to rely on the default."""
    network = plan.network
    splits = Splits(plan, network.arrays.vector(weights)).wider_than(limit.paths)
    if wide := [split for split in splits if not network.node[split.router].max_paths]:
        yield f"{limit.fact}, and the plan has more at {name_splits(Words(network), wide)}. {limit.remedy}"


def _unnamed_instance(scope: Scope) -> Iterator[str]:
    if scope.vrf and not scope.chosen_vrf:
        yield (
            f"The network was read from VRF {scope.vrf}, but these commands are for the main routing instance. "
            'If the protocol runs in another one on these routers, name it (on the command line, --process "vrf NAME").'
        )
