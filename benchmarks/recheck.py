"""A re-check with the previous result against one from cold, after an edit of one SP-graph in 500."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from benchmarks import instances
from benchmarks.measure import REPEATS, Measured, Table, check, median, on_disk, process, seconds, timed
from benchmarks.speed import plan_of_500
from checker import Plan, Result, analyse, route, write_plan

EDITS = 9
COLUMNS = ["Edit", "From cold", "With the previous result", "Ratio (range)", "Target"]
Edits = dict[str, list[Plan]]


def recheck() -> None:
    plan = plan_of_500()
    previous = analyse(plan)
    colliding = {"A next hop that collides": list(islice(instances.one_edit(plan, 0, colliding=True), EDITS))}
    edits = colliding | _without_cycles(plan, previous)
    _in_one_process("Re-check, as a worker runs it", edits, previous)
    _as_processes(plan, edits, previous)

    plan = _deployed_and_edited()
    previous = analyse(plan)
    title = f"Re-check with deployed costs, of which {previous.value} were to change"
    _in_one_process(title, _without_cycles(plan, previous), previous)


def _without_cycles(plan: Plan, previous: Result) -> Edits:
    kinds: dict[str, Iterator[Plan]] = {
        "An entry set free": instances.one_entry_freed(plan, 0),
        "Next hops that nearby costs give": instances.one_cost_nudged(plan, previous.weights or {}, 0),
        "Any other next hop with no valid cycle": instances.one_edit(plan, 0, colliding=False),
    }
    return {kind: list(islice(plans, EDITS)) for kind, plans in kinds.items()}


def _deployed_and_edited() -> Plan:
    bare = instances.gabriel_network(500)
    costs = instances.random_costs(bare, 100)
    network = replace(bare, arcs=tuple(replace(arc, cost=costs[arc.id]) for arc in bare.arcs))
    plan = Plan(network, route(network))
    for seed in range(2):
        plan = next(instances.one_edit(plan, seed, colliding=False))
    return plan


def _in_one_process(title: str, edits: Edits, previous: Result) -> None:
    table = Table(title, [*COLUMNS, "Objective over cold's"])
    for kind, plans in edits.items():
        runs = [(timed(partial(analyse, p)), timed(partial(analyse, p, previous=previous.weights))) for p in plans]
        if any(cold.output.verdict != warm.output.verdict for cold, warm in runs):
            raise SystemExit("the previous result changed a verdict")
        excess = [warm.output.value / cold.output.value for cold, warm in runs if cold.output.value]
        table.row(kind, *_gains(table, runs), f"{median(excess):.2f}, at most {max(excess):.2f}" if excess else "")


def _as_processes(plan: Plan, edits: Edits, previous: Result) -> None:
    table = Table("Re-check, as whole processes", [*COLUMNS, "Loading NumPy and parsing the JSON alone"])
    with on_disk(json.dumps(previous.to_document())) as result, on_disk(write_plan(plan)) as path:
        for kind, plans in edits.items():
            runs = [(check(p, None, repeats=1), check(p, None, "--previous", result, repeats=1)) for p in plans]
            table.row(kind, *_gains(table, runs), seconds(process("benchmarks.floor", path, repeats=REPEATS).seconds))


def _gains(table: Table, runs: list[tuple[Measured, Measured]]) -> list[str]:
    ratios = [cold.seconds / warm.seconds for cold, warm in runs]
    times = (seconds(median(run.seconds for run in side)) for side in zip(*runs, strict=True))
    spread = f"{median(ratios):.1f}× ({min(ratios):.1f} to {max(ratios):.1f})"
    return [*times, spread, table.target("10×", median(ratios) >= 10)]
