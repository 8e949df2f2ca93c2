"""What differs between the routing protocols in the lab: addresses, router IDs and FRR's configuration."""

P2P, LAN = "point-to-point", "broadcast"


class Ospfv2:
    name, daemon, family = "ospfv2", "ospfd", "-4"
    default = "0.0.0.0/0"
    host_prefix, link_prefix = 32, 28

    def id(self, router):
        return f"192.0.2.{router}"

    def loopback(self, router):
        return f"192.0.2.{router}"

    def address(self, segment, router):
        return f"198.51.100.{16 * segment + router}"

    def process_lines(self, router):
        return ["router ospf", f" ospf router-id {self.id(router)}"]

    def loopback_lines(self, router):
        return [" ip ospf area 0"]

    def interface_lines(self, kind, cost):
        settings = "area 0", f"network {kind}", "hello-interval 1", "dead-interval 6", f"cost {cost}"
        return [f" ip ospf {setting}" for setting in settings]


class Ospfv3(Ospfv2):
    name, daemon, family = "ospfv3", "ospf6d", "-6"
    default = "::/0"
    host_prefix, link_prefix = 128, 64

    def loopback(self, router):
        return f"2001:db8::{router}"

    def address(self, segment, router):
        return f"fe80::{segment + 1}:{router}"

    def process_lines(self, router):
        # By default, an LSA that follows another within a second is dropped, and sent again only much later.
        return ["router ospf6", f" ospf6 router-id {self.id(router)}", " timers lsa min-arrival 0"]

    def loopback_lines(self, router):
        return [" ipv6 ospf6 area 0"]

    def interface_lines(self, kind, cost):
        timers = "hello-interval 1", "dead-interval 6", "retransmit-interval 1"
        return [f" ipv6 ospf6 {setting}" for setting in (*timers, f"network {kind}", f"cost {cost}", "area 0")]


class Isis(Ospfv2):
    """Level 2 for IPv4. The `overloaded` routers set the overload bit."""

    name, daemon = "isis", "isisd"

    def __init__(self, overloaded=(), more=()):
        self.overloaded, self.more = overloaded, more

    def id(self, router):
        return f"0000.0000.{router:04}"

    def process_lines(self, router):
        # The timers go first, or the first LSPs wait for the default of 30 seconds.
        settings = ["lsp-gen-interval 1", "spf-interval 1", "is-type level-2-only", f"net 49.0001.{self.id(router)}.00"]
        if router in self.overloaded:
            settings.append("set-overload-bit")
        settings += self.more
        return [f"hostname r{router}", "router isis lab", *(f" {setting}" for setting in settings)]

    def loopback_lines(self, router):
        return [" ip router isis lab", " isis passive"]

    def interface_lines(self, kind, cost):
        settings = ["hello-interval 1", "csnp-interval 1", "psnp-interval 1", f"metric {cost}"]
        if kind == P2P:
            settings.append("network point-to-point")
        return [" ip router isis lab", *(f" isis {setting}" for setting in settings)]


class InAreas:
    """For either OSPF. A segment's kind is a pair with its area. `homes` has the area of each loopback outside 0."""

    def __init__(self, homes, settings):
        self.homes, self.settings = homes, settings

    def process_lines(self, router):
        return [*super().process_lines(router), *(f" {line}" for line in self.settings.get(router, ()))]

    def loopback_lines(self, router):
        return self._moved(super().loopback_lines(router), self.homes.get(router, 0))

    def interface_lines(self, kind, cost):
        return self._moved(super().interface_lines(kind[0], cost), kind[1])

    def _moved(self, lines, area):
        return [line.replace("area 0", f"area 0.0.0.{area}") for line in lines]


class Ospfv2InAreas(InAreas, Ospfv2):
    pass


class Ospfv3InAreas(InAreas, Ospfv3):
    pass


class IsisInLevels(Isis):
    """A segment's kind is its circuit type, and a cost is a pair: for level 1 and for level 2."""

    def __init__(self, types):
        super().__init__()
        self.types = types

    def process_lines(self, router):
        area = "49.0002" if self.types[router] == "level-2-only" else "49.0001"
        lines = super().process_lines(router)
        return [line.replace("level-2-only", self.types[router]).replace("49.0001", area) for line in lines]

    def interface_lines(self, kind, cost):
        metrics = [f" isis metric level-{level} {metric}" for level, metric in enumerate(cost, 1)]
        return [*super().interface_lines(P2P, cost[0]), f" isis circuit-type {kind}", *metrics]
