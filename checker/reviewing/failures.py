"""What single failures do after a change that they did not do before, with every place in maintenance really out.

Costs alone never cut a router off, so only a maintenance can fail this check. Links that fill up are told of.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from checker.core import Intent, Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.prose.loads import percent
from checker.prose.wording import Words, counted, some
from checker.reviewing.checklist import MOST_FINDINGS, Check, Finding
from checker.reviewing.peaks import limit_of, why_unmeasured, worse_than
from checker.routing.cuts import cut_off_routers, reachable, taken_out
from checker.routing.quick import quick_routing_to
from checker.routing.shortest_paths import without
from checker.what_if.failure_counts import counting_among
from checker.what_if.parts import Part, parts_of


def single_failures(plan: Plan, theirs: Sequence[Intent], costs: Array, budget: Budget) -> Check:
    """`theirs` are the maintenances of the plans in force, which are out both before and after."""
    budget.begin("trying each failure")
    failures = _Failures(plan, theirs, costs, budget)
    cut = list(failures.cut_by_the_place())
    lost = failures.newly_losing()
    full = failures.newly_overloading()
    figure = (
        f"{counted(len(lost), 'failure newly loses', 'failures newly lose')} routes."
        if lost
        else "None newly loses routes."
    )
    if cut:
        figure = f"{cut[0].sentence} Beyond that: {figure[0].lower()}{figure[1:]}"
    if full:
        figure += f" {counted(len(full), 'fills', 'fill')} a link past {percent(limit_of(plan))}, or further."
    shown = (*lost[: max(MOST_FINDINGS // 2, MOST_FINDINGS - len(full))], *full)
    return Check("failures", "failed" if cut or lost else "passed", figure, shown)


class _Failures:
    def __init__(self, plan: Plan, theirs: Sequence[Intent], costs: Array, budget: Budget) -> None:
        self.plan, self.network, self.budget = plan, plan.network, budget
        self.net, self.words = plan.network.arrays, Words(plan.network)
        self.theirs, self.all = theirs, [*theirs, *plan.maintenances]
        down, self.routers = taken_out(self.network, self.all)
        self.before = without(self.net.deployed, taken_out(self.network, theirs)[0])
        self.after = without(costs, down)
        self.parts = [part for part in parts_of(self.network) if not down[self.net.arc_mask(part.arcs)].all()]

    def cut_by_the_place(self) -> Iterator[Finding]:
        """Those that it cuts off are left out of the rest, as they have nothing more to lose."""
        if not self.plan.maintenances:
            return
        still = reachable(self.network, self.all)
        lost = reachable(self.network, self.theirs) & ~still & self.routers & self.routers[:, None]
        if routers := cut_off_routers(self.network, lost):
            self.routers = still[still.sum(axis=1).argmax()]
            yield Finding(f"The work itself cuts off {some((self.words.labels[router] for router in routers), 3)}.")

    def newly_losing(self) -> list[Finding]:
        if not self.plan.maintenances:
            return []
        before, after = (
            counting_among(quick_routing_to(self.net, costs), self.parts, self.routers, self.budget)
            for costs in (self.before, self.after)
        )
        found = []
        for number, part in enumerate(self._each_part()):
            if (lost := after(number).lost) and (more := lost - before(number).lost) > 0:
                found.append((more, Finding(f"{_name(part)}: {counted(more, 'route')} lost.", part.reference)))
        return [finding for _, finding in sorted(found, key=lambda one: -one[0])]

    def newly_overloading(self) -> list[Finding]:
        if why_unmeasured(self.plan) or self.plan.offered is None or np.array_equal(self.before, self.after):
            return []
        # It loads more of Numba's code, which a review without traffic need not wait for.
        from checker.routing.exact_loads import load_table_for

        tables = [load_table_for(self.net, costs, self.plan.offered) for costs in (self.before, self.after)]
        found = []
        for part in self._each_part():
            down = self.net.arc_mask(part.arcs)
            old, new = (table.loads_under(without(table.costs, down)) / self.net.capacity for table in tables)
            for arc in worse_than(old, new, limit_of(self.plan))[:1]:
                link = self.words.path([self.net.arc_ids[arc]])
                sentence = f"{_name(part)}: {link} at {percent(new[arc])}, instead of {percent(old[arc])}."
                found.append((new[arc], Finding(sentence, part.reference)))
        return [finding for _, finding in sorted(found, key=lambda one: -one[0])]

    def _each_part(self) -> Iterator[Part]:
        for number, part in enumerate(self.parts):
            self.budget.tick(number / len(self.parts))
            yield part


def _name(part: Part) -> str:
    return f"If {'the link ' if part.kind == 'link' else ''}{part.name} fails"
