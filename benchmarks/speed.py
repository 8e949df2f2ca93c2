"""The check against its baselines, and how it grows."""

import json
from dataclasses import replace
from functools import partial
from itertools import islice

from benchmarks import instances, paper_vc
from benchmarks.measure import REPEATS, Measured, Table, check, median, on_disk, process, seconds, timed
from checker import Plan, analyse, plan_from_document, write_plan
from checker.report import optimality
from checker.valid_cycles import find_cycles

EDITS = 9


def plan_of_500() -> Plan:
    return instances.shared_case("scale/gabriel-500-0-costs-to-20") or instances.every_destination(500)


def baselines() -> None:
    table = Table("Against the baselines", ["Case", "Baseline", "ospfweb", "Ratio", "Target"])

    def compare(case: str, baseline: Measured, ours: Measured, ratio: int, megabytes: int | None = None) -> None:
        cells = [seconds(m.seconds) + (f", {m.megabytes:.0f} MB" if m.megabytes else "") for m in (baseline, ours)]
        met = baseline.seconds >= ratio * ours.seconds and (megabytes is None or ours.megabytes < megabytes)
        target = table.target(f"{ratio}×" + (f", {megabytes} MB" if megabytes else ""), met)
        table.row(case, *cells, f"{baseline.seconds / ours.seconds:.0f}×", target)

    smaller = instances.shared_case("scale/gabriel-300-0-costs-to-100") or instances.every_destination(300, 100)
    compare("300 routers", plain_p1(smaller), check(smaller, "compatible"), 8)
    larger = plan_of_500()
    baseline = plain_p1(larger)
    compare("500 routers", baseline, check(larger, "compatible"), 20, 500)
    broken = instances.shared_case("scale/gabriel-500-0-conflict") or instances.planted(larger, 5)
    compare("500 routers in conflict", baseline, check(broken, "conflict"), 50)
    hundred = instances.every_destination(100)
    paper, ours = timed(lambda: paper_vc.find_valid_cycle(hundred)), timed(lambda: find_cycles(hundred.arrays), REPEATS)
    if paper.output or ours.output[0]:
        raise SystemExit("a compatible plan has a valid cycle")
    compare("Valid cycles, all pairs of 100", paper, ours, 50)


def plain_p1(plan: Plan) -> Measured:
    with on_disk(write_plan(plan)) as path:
        return process("benchmarks.plain_p1", path)


def mesh() -> None:
    """The 591 routers of NYC Mesh, if `../shared` is there."""
    path = instances.SHARED / "inputs/lsdb/bird_nycmesh_2023-04-29.txt"
    if not path.exists():
        return
    table = Table("NYC Mesh: 591 routers, every destination", ["Step", "Time", "Memory", "Result"])
    imported = process("ospfweb", "import", "--routing", str(path), repeats=REPEATS)
    table.row("import --routing", seconds(imported.seconds), f"{imported.megabytes:.0f} MB", "")
    plan = plan_from_document(imported.output)
    bare = replace(plan.network, arcs=tuple(replace(arc, cost=None) for arc in plan.network.arcs))
    for step, case in (("check, with its costs", plan), ("check, costs removed", replace(plan, network=bare))):
        ours = check(case, "compatible")
        result = optimality(*(ours.output.get(key) for key in ("objective", "value", "lower_bound")))
        table.row(step, seconds(ours.seconds), f"{ours.megabytes:.0f} MB", result)


def recheck() -> None:
    plan = plan_of_500()
    previous = analyse(plan)
    kinds = {
        "A next hop that collides": instances.one_edit(plan, 0, colliding=True),
        "An entry set free": instances.one_entry_freed(plan, 0),
        "Next hops that nearby costs give": instances.one_cost_nudged(plan, previous.weights or {}, 0),
        "Any other next hop with no valid cycle": instances.one_edit(plan, 0, colliding=False),
    }
    edits = {kind: list(islice(plans, EDITS)) for kind, plans in kinds.items()}
    columns = ["Edit of one SP-graph in 500", "From cold", "With the previous result", "Ratio (range)", "Target"]

    table = Table("Re-check, as a worker runs it", [*columns, "Sum of costs over cold's"])
    for kind, plans in edits.items():
        runs = [(timed(partial(analyse, p)), timed(partial(analyse, p, previous=previous.weights))) for p in plans]
        if any(cold.output.verdict != warm.output.verdict for cold, warm in runs):
            raise SystemExit("the previous result changed a verdict")
        sums = [warm.output.value / cold.output.value for cold, warm in runs if cold.output.weights]
        table.row(kind, *_gains(table, runs), f"{median(sums):.1f} (at most {max(sums):.1f})" if sums else "")

    table = Table("Re-check, as whole processes", [*columns, "Loading NumPy and parsing the JSON alone"])
    with on_disk(json.dumps(previous.to_document())) as result, on_disk(write_plan(plan)) as path:
        for kind, plans in edits.items():
            runs = [(check(p, None, repeats=1), check(p, None, "--previous", result, repeats=1)) for p in plans]
            table.row(kind, *_gains(table, runs), seconds(process("benchmarks.floor", path, repeats=REPEATS).seconds))


def _gains(table: Table, runs: list[tuple[Measured, Measured]]) -> list[str]:
    ratios = [cold.seconds / warm.seconds for cold, warm in runs]
    times = (seconds(median(run.seconds for run in side)) for side in zip(*runs, strict=True))
    spread = f"{median(ratios):.1f}× ({min(ratios):.1f} to {max(ratios):.1f})"
    return [*times, spread, table.target("10×", median(ratios) >= 10)]


def growth() -> None:
    table = Table("Growth", ["Routers", "Arcs", "Time", "Memory", "Sum of costs over the lower bound", "Target"])
    for size in (100, 200, 500, 1000):
        plan = instances.every_destination(size)
        ours = check(plan, "compatible", "--time-limit", "600", repeats=1)
        target = table.target("2 GB", ours.megabytes < 2000) if size == 1000 else ""
        excess = f"{ours.output['value'] / ours.output['lower_bound']:.2f}"
        table.row(size, len(plan.network.arcs), seconds(ours.seconds), f"{ours.megabytes:.0f} MB", excess, target)
