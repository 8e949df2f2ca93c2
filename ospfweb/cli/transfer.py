"""`ospfweb import`."""

import sys
from argparse import Namespace
from dataclasses import replace

from checker import InputError, Plan, read_plan, write_plan
from checker.counters.deducing import DEDUCED, deduce
from checker.editing.filling import fill_costs, filling_report
from checker.formats import import_files, read_counters
from checker.prose.wording import counted, listing
from checker.traffic.gravity import ESTIMATE, gravity_demands
from ospfweb.cli.files import emit, read, read_document, tell


def run_import(options: Namespace) -> int:
    imported = import_files(
        [(path, read(path, bytes)) for path in options.files],
        area=options.area,
        process=options.process,
        level=options.level,
        topology=options.topology,
        protocol=options.protocol,
        encoding=options.encoding,
        routing=options.routing and not options.fill_costs,
        like=read_document(options.like, read_plan, options.encoding).network if options.like else None,
        names=[(path, read(path, bytes)) for path in options.names],
        demands=[(path, read(path, bytes)) for path in options.demands],
        interval=options.interval,
    )
    if options.gravity and options.counters:
        raise InputError("counters tell more than an estimate; give one of the two", "--gravity")
    plan = _with_estimate(imported.plan) if options.gravity else imported.plan
    if options.fill_costs:
        plan = _with_costs_filled(plan, options)
    network = plan.network
    tell(imported.notices, "notice")
    if options.counters:
        plan = _with_deduced(plan, options)
    counts = [counted(len(network.routers), "router"), counted(len(network.arcs), "arc")]
    if network.prefixes:
        counts.append(counted(len(network.prefixes), "prefix", "prefixes"))
    print(f"Read {listing(counts)}: {imported.format}.", file=sys.stderr)
    emit(write_plan(plan))
    return 0


def _with_costs_filled(plan: Plan, options: Namespace) -> Plan:
    rule, number = options.fill_costs
    try:
        filled = replace(plan, network=fill_costs(plan.network, rule, number))
    except InputError as error:
        raise InputError(str(error), "--fill-costs") from None
    tell([filling_report(plan.network, filled.network, rule)], "notice")
    if not options.routing:
        return filled
    if plan.sp_graphs:
        raise InputError("fill the costs first, and then import that plan with the paths and --routing", "--fill-costs")
    return import_files([("the filled network", write_plan(filled))], routing=True).plan


def _with_estimate(plan: Plan) -> Plan:
    if plan.demands:
        raise InputError("these files have demands of their own", "--gravity")
    tell([ESTIMATE], "notice")
    name = f"{plan.name or plan.network.name} (estimated traffic)".strip()
    return replace(plan, demands=gravity_demands(plan.network), name=name)


def _with_deduced(plan: Plan, options: Namespace) -> Plan:
    counters = read(options.counters, lambda data: read_counters(data, plan.network, encoding=options.encoding))
    deduction = deduce(plan.network, counters, plan.demands)
    tell([*deduction.notices, DEDUCED], "notice")
    name = f"{plan.name or plan.network.name} (deduced traffic)".strip()
    return replace(plan, demands=deduction.demands, name=name)
