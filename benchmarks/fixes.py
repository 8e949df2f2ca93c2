"""The time to the first fix, against a cold check of the plan before its conflicts were planted."""

from functools import partial

from benchmarks import instances
from benchmarks.measure import Table, median, seconds, timed
from checker import Fix, Plan, analyse, apply_fix, verify
from checker.fixes import suggest_fixes

PLANTED, PLANS, REPEATS = 5, 5, 3


def first_fix(plan: Plan) -> Fix:
    return next(result.fixes[0] for result in suggest_fixes(plan, analyse(plan)) if result.fixes)


def fixes() -> None:
    columns = ["Routers", "Cold check, no conflict", "Conflict and first fix", "Ratio (range)", "Sizes", "Target"]
    table = Table(f"First fix, {PLANTED} planted edits", columns)
    for size in (100, 500):
        cold, fixed = [], []
        for seed in range(PLANS):
            plan = instances.every_destination(size, seed=seed)
            broken = instances.planted(plan, PLANTED, seed)
            cold.append(timed(partial(analyse, plan), REPEATS).seconds)
            fixed.append(timed(partial(first_fix, broken), REPEATS))
            if not verify(apply_fix(broken, fixed[-1].output), fixed[-1].output.weights):
                raise SystemExit("a fix's costs do not give the edited plan")
        ratios = [fix.seconds / check for fix, check in zip(fixed, cold, strict=True)]
        times = seconds(median(cold)), seconds(median(fix.seconds for fix in fixed))
        spread = f"{median(ratios):.1f}× ({min(ratios):.1f} to {max(ratios):.1f})"
        sizes = ", ".join(str(fix.output.size) for fix in fixed)
        table.row(size, *times, spread, sizes, table.target("within 5×", max(ratios) <= 5))
