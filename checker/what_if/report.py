"""A what-if and a sweep as plain text for a terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from checker.core import Network
from checker.prose.impact import impact_lines
from checker.prose.intents import breach_sentence
from checker.prose.loads import percent, without_capacity
from checker.prose.prefixes import prefix_sentence
from checker.prose.route_reasons import KIND_NAMES
from checker.prose.wording import Words, capital, counted, some
from checker.routing.routes import TableRoute
from checker.what_if.paths import Paths
from checker.what_if.simulation import Simulation
from checker.what_if.sweep import Scenario, Sweep

MOST_SCENARIOS = 20
MOST_LINKS = 10


def simulation_lines(simulation: Simulation, path: Sequence[str] | None) -> Iterator[str]:
    words = Words.of(simulation.plan)
    differs = bool(simulation.parts or simulation.changes)
    if simulation.parts:
        yield f"Down: {some(part.name for part in simulation.parts)}."
    for change in simulation.changes:
        yield f"{words.interface(change.arc)}: cost {change.old} → {change.new}."
    if differs or not path:
        yield from impact_lines(words, simulation.impact)
    yield from simulation.area_faults
    yield from (breach_sentence(words, breach) for breach in simulation.broken_intents)
    yield from (f'It breaks the plan "{wish.plan}": {wish.sentence}' for wish in simulation.broken_plans)
    for both in simulation.paths(*path).values() if path else ():
        yield ""
        if both["before"] == both["after"]:
            yield from _path_lines(words, both["before"], ", unchanged" if differs else "")
        else:
            yield from _path_lines(words, both["before"], ", before")
            yield from _path_lines(words, both["after"], ", after")


def sweep_lines(sweep: Sweep, words: Words) -> Iterator[str]:
    critical = sweep.single_points_of_failure
    yield f"Tried {counted(len(sweep.scenarios), 'failure')}."
    if critical:
        count = counted(len(critical), "single point of failure", "single points of failure")
        yield f"{count}: {some(scenario.name for scenario in critical)}."
    else:
        yield "None of them cuts any router off."
    yield ""
    yield f"{'Lost':>9}  {'Moved':>9}  What fails"
    for scenario in sweep.scenarios[:MOST_SCENARIOS]:
        name = f"{kind_title(words.network, scenario)} {scenario.name}"
        line = f"{scenario.routes_lost:>9,}  {scenario.routes_moved:>9,}  {name}"
        if scenario.max_utilisation is not None:
            line += f"; peak {percent(scenario.max_utilisation)}"
        if scenario.demands_without_path:
            line += f"; {counted(scenario.demands_without_path, 'demand')} with no path"
        if sentence := prefix_sentence(scenario.prefixes):
            line += f"; {sentence.removesuffix('.')}"
        if scenario.broken_intents:
            line += f"; breaks {some(scenario.broken_intents)}"
        if scenario.broken_plans:
            line += f"; breaks the plan {some(scenario.broken_plans)}"
        yield line
        yield from (f"{'':>22}{fault}" for fault in scenario.area_faults)
    if len(sweep.scenarios) > MOST_SCENARIOS:
        yield f"… and {len(sweep.scenarios) - MOST_SCENARIOS:,} more; --json lists all."
    if sweep.links:
        yield ""
        yield f"{'Usually':>9}  {'At worst':>9}  Link"
    for link in sweep.links[:MOST_LINKS]:
        cause = f", when {link.cause} fails" if link.cause else ""
        yield f"{percent(link.utilisation):>9}  {percent(link.worst):>9}  {words.path([link.arc])}{cause}"
    if sweep.arcs_without_capacity:
        yield without_capacity(sweep.arcs_without_capacity)


def kind_title(network: Network, scenario: Scenario) -> str:
    if scenario.kind == "router" and scenario.part.removeprefix("router:") in network.lans:
        return "LAN"
    return "Shared risk" if scenario.kind == "group" else capital(scenario.kind)


def _path_lines(words: Words, paths: Paths, remark: str) -> Iterator[str]:
    title = f"{words.labels[paths.source]} to {words.labels[paths.destination]}{remark}"
    if paths.cost is None:
        yield f"{title}: no path."
        yield from paths.remarks
        return
    yield f"{title}: cost {paths.cost:,}, {counted(paths.count, 'path')}."
    for hop in paths.hops:
        share = f", {hop.share:.0%} of the traffic" if hop.share < 1 else ""
        yield f"  {words.path([hop.arc])}: {hop.cost}{share}"
    if paths.exits:
        yield f"It lies in {paths.prefix}, and leaves by {some(words.labels[router] for router in paths.exits)}."
    yield from paths.remarks


def table_lines(words: Words, routes: Sequence[TableRoute]) -> Iterator[str]:
    width = max((len(route.prefix) for route in routes), default=0)
    for router, own in groupby(routes, key=lambda route: route.router):
        yield f"{words.labels[router]}:"
        for route in own:
            yield f"  {route.prefix:<{width}}  {KIND_NAMES[route.kind]:<15} {route.cost:>8}  {next_hops(words, route)}"
    if not routes:
        yield "No route." if words.network.prefixes else "The network has no prefixes."


def next_hops(words: Words, route: TableRoute) -> str:
    if not route.arcs:
        return "its own"
    names = []
    for router, arc in zip(route.next_routers, route.arcs, strict=True):
        over = words.network.arc[arc].interface or words.among_parallels(words.network.arc[arc])
        names.append(f"{words.labels[router]} ({over})" if over else words.labels[router])
    return ", ".join(names)
