"""`ospfweb export`."""

from argparse import Namespace
from collections.abc import Sequence

from checker import InputError, Plan, read_plan
from checker.exit_metrics import exit_alternatives
from checker.exports import NEED_NO_COSTS, export
from checker.exports.exit_metrics import exit_metric_commands
from checker.exports.isolation import isolations
from checker.exports.vendors import vendor_named
from checker.in_force import Wish, binding
from checker.in_force.joining import beside
from checker.in_force.remarks import keeps
from checker.prose.impact import impact_sentence
from checker.routing.impact import impact_of
from checker.what_if.parts import find_router
from ospfweb.cli import costs
from ospfweb.cli.files import emit, emit_lines, read_document, read_in_force, tell


def run(options: Namespace) -> int:
    plan = read_document(options.plan, read_plan, options.encoding)
    if options.max_metric:
        return _print_isolations(plan, options)
    bound = binding(plan.network, read_in_force(options))
    if options.exit_metric:
        return _print_exit_metrics(plan, bound.wishes, options)
    weights = None
    if result := costs.stored_result(options):
        weights = costs.chosen_weights(plan, result, options)
    elif options.format not in NEED_NO_COSTS:
        try:
            weights = costs.solved_weights(plan, options)
        except costs.NoCosts as verdict:
            return verdict.exit_status
    choices = {key: getattr(options, key) for key in ("rollback", "router", "area", "process")}
    if weights and bound.wishes and not keeps(plan, bound.wishes, weights):
        raise InputError("these costs do not give the plan and keep those in force", options.result)
    exported = export(beside(plan, bound.wishes), weights, options.format, **choices)
    if weights and plan.network.costs and options.format not in NEED_NO_COSTS:
        tell([impact_sentence(impact_of(plan, plan.network.arrays.vector(weights)))], "impact")
    tell(exported.notices, "notice")
    tell(exported.problems, "by hand")
    emit(exported.text)
    return 0


def _print_exit_metrics(plan: Plan, wishes: Sequence[Wish], options: Namespace) -> int:
    offers = exit_alternatives(plan, wishes)
    if options.router:
        router = find_router(plan.network, options.router, "--router")
        offers = tuple(offer for offer in offers if offer.changes[0].router == router)
    if not offers:
        raise InputError("no change of one exit's external metrics is needed and enough", "--exit-metric")
    choices = {"process": options.process, "rollback": options.rollback}
    emit(exit_metric_commands(plan.network, offers[0], options.format, **choices).text)
    return 0


def _print_isolations(plan: Plan, options: Namespace) -> int:
    vendor = vendor_named(options.format, plan.network)
    found = isolations(plan, options.format, process=options.process)
    if not found:
        raise InputError("the plan takes no router out for maintenance", "--max-metric")
    for one in found:
        if not one.commands:
            raise InputError(f"no such command is known for {plan.network.terms.title} on {vendor.title}", "--format")
        title = f"Undo: {one.title}" if options.rollback else one.title
        emit_lines(
            [*vendor.paragraph(f"{title}. {one.risk}"), *(one.undo if options.rollback else one.commands).splitlines()]
        )
    return 0
