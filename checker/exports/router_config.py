"""Per router, the commands that change its costs and those that change them back."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from checker.errors import InputError, printable, quote
from checker.exports.vendors import VENDORS, Costs, Scope, Vendor
from checker.formats.lsdb.records import area_id
from checker.model import Arc, Plan
from checker.routing import verify
from checker.wording import Words, listing

# Only these reach a command. Anything else could end the line, open a block or match several interfaces.
_INTERFACE = re.compile(
    r"(?!all$|range |default$)[A-Za-z][A-Za-z0-9_./:@-]*( [0-9][0-9./:]*)?", re.IGNORECASE | re.ASCII
)
_PROCESS = re.compile(r"(?:([\w.-]+)(?: |$))?(?:vrf ([\w.-]+))?", re.ASCII)


@dataclass(frozen=True)
class RouterConfig:
    router: str
    label: str
    apply: str
    rollback: str
    problems: tuple[str, ...]
    rollback_problems: tuple[str, ...]


def require_verified(plan: Plan, weights: Mapping[str, int]) -> None:
    if not verify(plan, weights):
        raise InputError("these costs do not give the plan's routing, so they are not exported")


def router_configs(
    plan: Plan, weights: Mapping[str, int], vendor: str, *, area: str | None = None, process: str | None = None
) -> list[RouterConfig]:
    """One for each router where a cost changes. The costs are verified once more first."""
    require_verified(plan, weights)
    network, words = plan.network, Words(plan.network)
    area, process = area or network.area, process or network.process
    named = _PROCESS.fullmatch(process or "")
    if not named:
        raise InputError(f'{quote(process)} is no process name; write it as "1" or "1 vrf red"', "process")
    writer = _Writer(VENDORS[vendor], Scope(area_id(area or "0", "area"), named[1], named[2]), words, bool(area))
    interfaces: dict[str, dict[str, list[Arc]]] = defaultdict(lambda: defaultdict(list))
    for arc in network.arcs:
        if arc.tail not in network.lans:
            key = arc.id if arc.virtual else arc.interface or arc.address or arc.id
            interfaces[arc.tail][key].append(arc)
    today, configs = {arc.id: arc.cost for arc in network.arcs}, []
    for router in sorted(interfaces, key=words.labels.__getitem__):
        if changed := [arcs for arcs in interfaces[router].values() if any(weights[a.id] != a.cost for a in arcs)]:
            apply, problems = writer.write(router, changed, weights, "new OSPF costs")
            rollback, rollback_problems = writer.write(router, changed, today, "rollback to the costs before")
            configs.append(RouterConfig(router, words.labels[router], apply, rollback, problems, rollback_problems))
    return configs


@dataclass(frozen=True)
class _Writer:
    vendor: Vendor
    scope: Scope
    words: Words
    area_known: bool

    def write(
        self, router: str, interfaces: list[list[Arc]], costs: Mapping[str, int | None], purpose: str
    ) -> tuple[str, tuple[str, ...]]:
        label, ready, problems = self.words.labels[router], Costs(), []
        for arcs in interfaces:
            if problem := self._obstacle(arcs, costs):
                problems.append(printable(f"{label}: {problem}"))
            else:
                ready.append((str(arcs[0].interface), costs[arcs[0].id] or 0))
        remarks = [f"Router {label}{f' ({router})' * (router not in label)}: {purpose}. {self.vendor.how}"]
        if ready and self.vendor.needs_area and not self.area_known:
            remarks.append("The network names no area, so the backbone is assumed.")
        if ready and self.vendor.needs_process:
            remarks.append(f"Process names are local to a router: check that this one runs {self.scope.process}.")
        lines = [self._comment(remark) for remark in remarks + [f"TODO {problem}" for problem in problems]]
        return "\n".join(lines + (self.vendor.lines(ready, self.scope) if ready else [])) + "\n", tuple(problems)

    def _obstacle(self, arcs: list[Arc], costs: Mapping[str, int | None]) -> str | None:
        arc, cost = arcs[0], costs[arcs[0].id]
        neighbours = listing(self.words.labels[other.head] for other in arcs)
        known = f"with address {arc.address} " if arc.address else ""
        if not known and len(self.words.network.between[arc.tail, arc.head]) > 1:
            known = f"of arc {arc.id} (today {arc.cost or 'unknown'}) "
        which = f"the interface {known}towards {neighbours}"
        if any(costs[other.id] is None for other in arcs):
            return f"the earlier cost of {which} is unknown; note it before the change."
        if len({costs[other.id] for other in arcs}) > 1:
            each = listing(f"{costs[other.id]} to {self.words.labels[other.head]}" for other in arcs)
            return f"{which} needs a cost for each neighbour: {each}."
        if arc.virtual:
            return f"the virtual link to {neighbours} needs cost {cost}, which only its transit area can give."
        if not arc.interface:
            return f"set cost {cost} on {which}; its name is unknown."
        if not _INTERFACE.fullmatch(arc.interface):
            return f"set cost {cost} on {which}; its name {quote(arc.interface)} is not safe in a command."
        if self.vendor.needs_process and not self.scope.process:
            return (
                f"set cost {cost} on {arc.interface}; the name of the OSPF process is unknown (give it with --process)."
            )
        return None

    def _comment(self, text: str) -> str:
        # A question mark opens help even in a comment, and Junos takes a semicolon for the end of one.
        return f"{self.vendor.comment} {re.sub('[?;]', lambda found: ',' if found[0] == ';' else '_', printable(text))}"
