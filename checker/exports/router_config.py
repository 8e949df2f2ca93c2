"""Per router, the commands that change its costs and those that change them back."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from ipaddress import IPv4Interface

from checker.core import Arc, Network, Plan
from checker.core.errors import InputError, printable, quote
from checker.exports.scope import Scope
from checker.exports.syntax import Setting
from checker.exports.vendors import Vendor, vendor_named
from checker.prose.wording import Words, listing
from checker.routing.verification import verify

# Only these reach a command. Anything else could end the line, open a block or match several interfaces.
_INTERFACE = re.compile(
    r"(?!all$|range |default$)[A-Za-z][A-Za-z0-9_./:@-]*( [0-9][0-9./:]*)?", re.IGNORECASE | re.ASCII
)
# The arcs that leave a router by one interface.
Interface = tuple[Arc, ...]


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
    """The commands for each router where a cost changes, in the order of the routers' names.

    :param plan: The network with today's costs, and the routing that is wanted on it.
    :param weights: The new cost of each arc. They are verified once more first.
    :param vendor: A key of `VENDORS`, such as "ios", "junos" or "frr".
    :param area: The OSPF area to name in the commands, instead of the network's own.
    :param process: The OSPF process to name, as "1", "1 vrf red" or "vrf red", instead of the network's own.

    >>> from checker import Node
    >>> network = Network((Node("A"), Node("B")), (Arc("A>B", "A", "B", 10, interface="eth0"),))
    >>> (config,) = router_configs(Plan(network), {"A>B": 20}, "junos", area="1")
    >>> config.apply.splitlines()[-1]
    'set protocols ospf area 0.0.0.1 interface eth0 metric 20'
    >>> config.rollback.splitlines()[-1]
    'set protocols ospf area 0.0.0.1 interface eth0 metric 10'
    """
    require_verified(plan, weights)
    network = plan.network
    words, terms = Words(network), network.terms
    writer = ConfigWriter(vendor_named(vendor, network), Scope(network, area, process), words)
    interfaces = _arcs_by_interface(network)
    today = {arc.id: arc.cost for arc in network.arcs}
    configs = []
    for router in sorted(interfaces, key=words.labels.__getitem__):
        if changed := [arcs for arcs in interfaces[router] if any(weights[a.id] != a.cost for a in arcs)]:
            apply, problems = writer.write(router, changed, weights, f"new {terms.title} {terms.cost}s")
            rollback, rollback_problems = writer.write(router, changed, today, f"rollback to the {terms.cost}s before")
            configs.append(RouterConfig(router, words.labels[router], apply, rollback, problems, rollback_problems))
    return configs


def _arcs_by_interface(network: Network) -> dict[str, list[Interface]]:
    interfaces = defaultdict(list)
    for interface in network.interfaces:
        interfaces[interface[0].tail].append(interface)
    return interfaces


@dataclass(frozen=True)
class ConfigWriter:
    """Each method gives one router's text, and the changes that it leaves to be made by hand."""

    vendor: Vendor
    scope: Scope
    words: Words

    def write(
        self, router: str, interfaces: Sequence[Interface], costs: Mapping[str, int | None], purpose: str
    ) -> tuple[str, tuple[str, ...]]:
        ready: dict[str | None, list[Setting]] = defaultdict(list)
        problems = []
        for arcs in interfaces:
            if problem := self._obstacle(arcs, costs):
                problems.append(problem)
            else:
                ready[arcs[0].area].append(Setting(str(arcs[0].interface), costs[arcs[0].id] or 0, _addresses(arcs)))
        return self._text(router, ready, problems, purpose)

    def by_hand(self, router: str, problem: str, purpose: str) -> tuple[str, tuple[str, ...]]:
        return self._text(router, {}, [problem], purpose)

    def _text(
        self, router: str, ready: Mapping[str | None, list[Setting]], problems: list[str], purpose: str
    ) -> tuple[str, tuple[str, ...]]:
        label = self.words.labels[router]
        problems = [printable(f"{label}: {problem}") for problem in problems]
        title = label if router in label else f"{label} ({router})"
        lines = [self.vendor.remark(f"Router {title}: {purpose}. {self.vendor.how}")]
        lines += [self.vendor.remark(f"TODO {problem}") for problem in problems]
        for area, settings in ready.items():
            lines += replace(self, scope=replace(self.scope, own_area=area))._commands(settings)
        return "\n".join(lines) + "\n", tuple(problems)

    def _commands(self, settings: list[Setting]) -> list[str]:
        commands = self.vendor.commands(settings, self.scope)
        comments = []
        if self.scope.protocol == "isis":
            if not self.scope.network.level and not self.scope.own_area:
                comments.append(self.vendor.remark("The network names no level, so level 2 is assumed."))
        elif self.vendor.needs_area and not self.scope.area_known:
            comments.append(self.vendor.remark("The network names no area, so the backbone is assumed."))
        checks = list(commands.checks)
        if self.scope.family == "ipv4" and not self.vendor.names_ipv4_family:
            checks.append("The network is the IPv4 family of OSPFv3. Check that this sets the cost of that family.")
        if self.vendor.save:
            checks.append(f'Afterwards, save with "{self.vendor.save}", or a reboot undoes the change.')
        for check in checks:
            comments += self.vendor.paragraph(check)
        return comments + commands.lines

    def _obstacle(self, arcs: Interface, costs: Mapping[str, int | None]) -> str | None:
        arc = arcs[0]
        cost = costs[arc.id]
        neighbours = listing(self.words.labels[other.head] for other in arcs)
        known = f"with address {arc.address} " if arc.address else ""
        if not known and len(self.words.network.between[arc.tail, arc.head]) > 1:
            known = f"{arc.id} (imported with cost {arc.cost or 'unknown'}) "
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
        if not self._is_safe(arc.interface):
            return f"set cost {cost} on {which}; its name {quote(arc.interface)} is not safe in a command."
        if self.vendor.needs_process and not self.scope.process:
            return (
                f"set cost {cost} on {arc.interface}; the name of the process is unknown, so give it with the export."
            )
        return None

    def _is_safe(self, interface: str) -> bool:
        if " " in interface and not self.vendor.has_spaced_names:
            return False
        return bool(_INTERFACE.fullmatch(interface))


def _addresses(arcs: Interface) -> tuple[str, ...]:
    addresses = []
    for arc in arcs:
        try:
            address = str(IPv4Interface(arc.address or "").ip)
        except ValueError:
            continue
        # An unnumbered link advertises its ifIndex in place of an address.
        if not address.startswith("0.") and address not in addresses:
            addresses.append(address)
    return tuple(addresses)
