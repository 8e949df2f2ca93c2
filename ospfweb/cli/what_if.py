"""`ospfweb simulate`, `routes` and `failures`."""

from argparse import Namespace

from checker import InputError, read_plan
from checker.core.errors import quote
from checker.prose.wording import Words
from checker.what_if import failures, simulate
from checker.what_if.parts import KINDS
from checker.what_if.report import simulation_lines, sweep_lines, table_lines
from ospfweb.cli.check import weights_of_result
from ospfweb.cli.files import emit_document, emit_lines, read_document, read_in_force


def run_simulation(options: Namespace) -> int:
    plan = read_document(options.plan, read_plan, options.encoding)
    costs = dict(map(_arc_and_cost, options.cost))
    simulation = simulate(
        plan, down=options.down, costs=costs, weights=_weights(options), in_force=read_in_force(options)
    )
    if options.json:
        emit_document(simulation.to_document(options.path))
    else:
        emit_lines(simulation_lines(simulation, options.path))
    return 0


def run_routes(options: Namespace) -> int:
    plan = read_document(options.plan, read_plan, options.encoding)
    costs = dict(map(_arc_and_cost, options.cost))
    routes = simulate(plan, down=options.down, costs=costs, weights=_weights(options)).tables(
        options.router, options.to
    )
    if options.json:
        emit_document({"routes": [vars(route) for route in routes]})
    else:
        emit_lines(table_lines(Words(plan.network), routes))
    return 0


def run_sweep(options: Namespace) -> int:
    plan = read_document(options.plan, read_plan, options.encoding)
    sweep = failures(
        plan, weights=_weights(options), kinds=KINDS if options.all else ["link"], in_force=read_in_force(options)
    )
    if options.json:
        emit_document(sweep.to_document())
    else:
        emit_lines(sweep_lines(sweep, Words(plan.network)))
    return 0


def _weights(options: Namespace) -> dict[str, int] | None:
    if not options.result:
        return None
    weights = read_document(options.result, weights_of_result, options.encoding)
    if not weights:
        raise InputError("this result has no costs", options.result)
    return weights


def _arc_and_cost(text: str) -> tuple[str, int]:
    arc, _, cost = text.rpartition("=")
    if not arc or not (cost.isascii() and cost.isdecimal()) or len(cost) > 20:
        raise InputError(f"expected an arc's id, = and a whole number, not {quote(text)}", "--cost")
    return arc, int(cost)
