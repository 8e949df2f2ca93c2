"""Random domains, printed as Cisco's routers would print them, and read back from one router or from all."""

from dataclasses import replace
from ipaddress import ip_network
from random import Random

import pytest

from checker import Plan
from checker.what_if import simulate
from tests import domains
from tests.checker.formats.loading import load
from tests.route_reference import DEFAULT, Reference


class Printer:
    def __init__(self, net):
        self.net, self.reference = net, Reference(net, net.costs)
        self.routes = self.reference.routes()
        self.id = {router: f"1.1.1.{number}" for number, router in enumerate(net.routers, 1)}
        if net.protocol == "isis":
            self.id = {router: router for router in net.routers}

    def database(self, router):
        areas = sorted(self.reference.areas_of[router])
        if self.net.protocol == "isis":
            return "".join(map(self._level, areas))
        text = f"            OSPF Router with ID ({self.id[router]}) (Process ID 1)\n" + "".join(map(self._area, areas))
        hears_externals = any(self.reference.areas[area].kind == "normal" for area in areas)
        return text + self._externals(None, "Type-5 AS External Link States", "AS External Link") * hears_externals

    def _members(self, area):
        return [router for router in self.net.routers if area in self.reference.areas_of[router]]

    def _own(self, router, area):
        return [one for one in self.net.prefixes.at(router) if one.kind == "internal" and one.area == area]

    def _leaving(self, router, area):
        return [arc for arc in self.net.arcs if (arc.tail, arc.area) == (router, area)]

    def _told(self, area):
        for subject, summaries in self.reference.told.items():
            yield from ((subject, router, int(cost)) for (into, router), cost in summaries.items() if into == area)

    def _header(self, kind, lsa_id, router):
        names = f"  LS Type: {kind}\n  Link State ID: {lsa_id}\n  Advertising Router: {self.id[router]}"
        return f"\n  LS age: 5\n{names}\n  LS Seq Number: 80000001\n"

    def _area(self, area):
        text = f"\n                Router Link States (Area {area})\n"
        for router in self._members(area):
            links = [
                ("a Stub Network", one.prefix[:-3], "255.255.255.255", one.metric) for one in self._own(router, area)
            ]
            for arc in self._leaving(router, area):
                kind = "a Virtual Link" if arc.virtual else "another Router (point-to-point)"
                address = f"172.16.0.{self.net.arcs.index(arc)}"
                links.append((kind, self.id[arc.head], address, self.reference.costs[arc.id]))
            text += f"{self._header('Router Links', self.id[router], router)}  Number of Links: {len(links)}\n"
            for kind, target, data, metric in links:
                text += f"\n    Link connected to: {kind}\n     (Link ID) Neighbor: {target}\n"
                text += f"     (Link Data) Router Interface address: {data}\n       TOS 0 Metrics: {metric}\n"
        text += f"\n                Summary Net Link States (Area {area})\n"
        for subject, router, cost in self._told(area):
            if subject in self.id:
                text += self._header(
                    "Summary Links(AS Boundary Router)", f"{self.id[subject]} (AS Boundary Router)", router
                )
            else:
                # With the host bits set, as where two prefixes share an address (RFC 2328, appendix E).
                text += self._header("Summary Links(Network)", ip_network(subject).broadcast_address, router)
            text += f"  Network Mask: /{subject.partition('/')[2] or 0}\n        MTID: 0         Metric: {cost}\n"
        return text + self._externals(area, f"Type-7 AS External Link States (Area {area})", "AS External Link")

    def _externals(self, area, title, kind):
        text = ""
        for one in (one for one in self.net.prefixes.announcements if one.is_external and one.area == area):
            prefix = ip_network(one.prefix)
            text += f"{self._header(kind, prefix.network_address, one.router)}  Network Mask: /{prefix.prefixlen}\n"
            text += f"        Metric Type: {one.kind[-1]}\n        Metric: {one.metric}\n"
        return text and f"\n                {title}\n{text}"

    def _level(self, area):
        text = f"IS-IS Level-{area[6]} Link State Database:\nLSPID  LSP Seq Num  LSP Checksum  LSP Holdtime  ATT/P/OL\n"
        for router in self._members(area):
            told = {prefix: cost for prefix, border, cost in self._told(area) if border == router}
            home = max(self.reference.areas_of[router], key=len).partition(" 1 ")[2] or "49.0000"
            text += f"{router}.00-00   0x00000001   0x1234   1000   {int(told.pop(DEFAULT, None) == 0)}/0/0\n"
            text += f"  Area Address: {home}\n  Hostname: {router}\n"
            lines = [(arc.cost, f"IS-Extended {arc.head}.00") for arc in self._leaving(router, area)]
            lines += [(one.metric, f"IP {one.prefix}") for one in self._own(router, area)]
            lines += [(cost, f"IP{'-Interarea' * (area != 'level 2')} {prefix}") for prefix, cost in told.items()]
            text += "".join(f"  Metric: {metric:<10} {what}\n" for metric, what in lines)
        return text

    def differences(self, network, router):
        """No dump shows a range that is not advertised, for which its router ignores the summaries of others."""
        own = ((prefix, route) for (at, prefix), route in self.routes.items() if at == router)
        true = {(prefix, cost, *sorted(self.id[to] for _, to in hops)) for prefix, (_, cost, hops) in own}
        read = {
            (one.prefix, one.cost, *sorted(one.next_routers)) for one in simulate(Plan(network)).tables(self.id[router])
        }
        ranges = (one for area in self.net.areas for one in area.border(router, self.net.protocol).ranges)
        hidden = {one.prefix for one in ranges if one.cost == "hidden"}
        return {route for route in true ^ read if route[0] not in hidden}


def printers(protocol):
    for seed in range(12):
        net = domains.random_domain(Random(f"view {seed}"), protocol, lans=False)
        # A dump does not show this setting, and Cisco's default is taken.
        yield seed, Printer(net if protocol == "isis" else replace(net, rfc1583=True))


@pytest.mark.parametrize("protocol", ["ospfv2", "isis"])
def test_one_routers_database_gives_its_own_table(protocol):
    for seed, printer in printers(protocol):
        for router in printer.net.routers:
            network = load(printer.database(router), area="all").plan.network
            assert printer.differences(network, router) == set(), (seed, router)


@pytest.mark.parametrize("protocol", ["ospfv2", "isis"])
def test_all_databases_give_every_table(protocol):
    for seed, printer in printers(protocol):
        network = load(*map(printer.database, printer.net.routers), area="all").plan.network
        for router in printer.net.routers:
            assert printer.differences(network, router) == set(), (seed, router)
