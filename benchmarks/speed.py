"""The check against its baselines, and how it grows."""

from benchmarks import instances, paper_vc
from benchmarks.measure import REPEATS, Measured, Table, check, on_disk, process, seconds, timed
from checker import Plan, write_plan
from checker.conflicts.valid_cycles import find_cycles


def plan_of_500() -> Plan:
    return instances.every_destination(500)


def baselines() -> None:
    table = Table("Against the baselines", ["Case", "Baseline", "ospfweb", "Ratio", "Target"])

    def compare(case: str, baseline: Measured, ours: Measured, ratio: int, megabytes: int | None = None) -> None:
        cells = [seconds(m.seconds) + (f", {m.megabytes:.0f} MB" if m.megabytes else "") for m in (baseline, ours)]
        met = baseline.seconds >= ratio * ours.seconds and (megabytes is None or ours.megabytes < megabytes)
        target = table.target(f"{ratio}×" + (f", {megabytes} MB" if megabytes else ""), met)
        table.row(case, *cells, f"{baseline.seconds / ours.seconds:.0f}×", target)

    smaller = instances.every_destination(300, 100)
    compare("300 routers", plain_p1(smaller), check(smaller, "compatible"), 8)
    larger = plan_of_500()
    baseline = plain_p1(larger)
    compare("500 routers", baseline, check(larger, "compatible"), 75, 500)
    broken = instances.planted(larger, 5)
    compare("500 routers in conflict", baseline, check(broken, "conflict"), 50)
    hundred = instances.every_destination(100)
    paper, ours = timed(lambda: paper_vc.find_valid_cycle(hundred)), timed(lambda: find_cycles(hundred.arrays), REPEATS)
    if paper.output or ours.output[0]:
        raise SystemExit("a compatible plan has a valid cycle")
    compare("Valid cycles, all pairs of 100", paper, ours, 50)


def plain_p1(plan: Plan) -> Measured:
    with on_disk(write_plan(plan)) as path:
        return process("benchmarks.plain_p1", path)


def growth() -> None:
    table = Table("Growth", ["Routers", "Arcs", "Time", "Memory", "Sum of costs over the lower bound", "Target"])
    for size in (100, 200, 1000):
        plan = instances.every_destination(size)
        ours = check(plan, "compatible", "--time-limit", "600", repeats=1)
        target = table.target("2 GB", ours.megabytes < 2000) if size == 1000 else ""
        excess = f"{ours.output['value'] / ours.output['lower_bound']:.2f}"
        table.row(size, len(plan.network.arcs), seconds(ours.seconds), f"{ours.megabytes:.0f} MB", excess, target)
