"""Small networks with prefixes and areas, by hand and at random."""

import math
from dataclasses import replace
from itertools import pairwise

from checker import Announcement, Arc, Area, Border, Network, Node, Prefixes, Range
from tests.plans import deploy, odd_network, random_costs

BACKBONE, DEFAULT = "0.0.0.0", "0.0.0.0/0"
ANYCAST, OUTSIDE = "192.0.2.53/32", "203.0.113.0/24"


def both_ways(text, area=None):
    """The text "AB=3 BC=5" has two links."""
    arcs = []
    for word in text.split():
        (one, other), cost = word[:2], int(word[3:])
        arcs += [Arc(tail + head, tail, head, cost, area=area) for tail, head in ((one, other), (other, one))]
    return arcs


def of_arcs(arcs, announcements=(), areas=(), **fields):
    ends = sorted({arc.tail for arc in arcs})
    nodes = tuple(Node(end, kind="lan" if end.startswith("lan") else "router") for end in ends)
    return Network(nodes, tuple(arcs), prefixes=Prefixes(announcements), areas=tuple(areas), **fields)


def two_exits():
    """W, A and B leave by W; C and E by E."""
    exits = [Announcement(DEFAULT, router, "external2", 10) for router in "WE"]
    return of_arcs(both_ways("WA=10 AB=10 BC=15 CE=10 AC=40"), [*exits, Announcement("10.9.0.0/24", "B")])


def two_areas(*borders):
    """X and Y join the backbone, with C, to area 1, with A and B. Each router has an address in 10.area.0.0/16."""
    arcs = [*both_ways("CX=10 CY=10", BACKBONE), *both_ways("XA=10 AB=100 BY=10", "0.0.0.1")]
    own = [Announcement(f"10.0.0.{n}/32", router, area=BACKBONE) for n, router in enumerate("CXY", 1)]
    own += [Announcement(f"10.1.0.{n}/32", router, area="0.0.0.1") for n, router in enumerate("AB", 1)]
    return of_arcs(arcs, own, [Area(BACKBONE), Area("0.0.0.1", borders=borders)])


def with_random_exits(random):
    """One area, with parallel links, a LAN, one-way links and routers that take no transit."""
    net = odd_network(random, random.randint(4, 7), random.randint(2, 6))
    net = deploy(net, random_costs(random, net, 9))
    found = [Announcement(f"10.0.0.{number}/32", router) for number, router in enumerate(net.routers)]
    found += [Announcement(ANYCAST, router, metric=random.randint(0, 6)) for router in random.sample(net.routers, 2)]
    for number, arc in enumerate(random.sample([arc for arc in net.arcs if arc.tail in net.routers], 2)):
        found.append(Announcement(f"172.16.{number}.0/30", arc.tail, metric=None, arc=arc.id))
    return net.announcing(Prefixes([*found, *_externals(random, OUTSIDE, net.routers)]))


def _externals(random, prefix, routers):
    kinds = random.choice([["external1"], ["external2"], ["external1", "external2"]])
    chosen = random.sample(routers, random.randint(2, 3))
    return [Announcement(prefix, router, random.choice(kinds), random.randint(1, 3)) for router in chosen]


def _links(random, routers, area, lans):
    order = random.sample(routers, len(routers))
    pairs = {tuple(sorted(pair)) for pair in pairwise(order)}
    pairs |= {tuple(sorted(random.sample(routers, 2))) for _ in range(2)}
    ends = [way for pair in sorted(pairs) for way in (pair, pair[::-1])]
    arcs = [Arc(f"{tail}>{head}@{area}", tail, head, random.randint(1, 9), link=area, area=area) for tail, head in ends]
    for router in order[:3] if len(order) > 2 and random.random() < 0.3 and lans else ():
        lan = f"lan {area}"
        arcs.append(Arc(f"{router}>{lan}", router, lan, random.randint(1, 9), area=area))
        arcs.append(Arc(f"{lan}>{router}", lan, router, area=area))
    return arcs


def _ospf_area(random, number, borders):
    kind = random.choice(["normal", "normal", "stub", "nssa"])
    settings = []
    for router in borders:
        cost = random.choice(["highest", "lowest", "hidden", 7])
        ranges = (Range(f"10.{number}.0.0/16", cost),) if random.random() < 0.4 else ()
        default_cost = random.randint(1, 5) if kind != "normal" else None
        exceptions = ("10.0.0.0/32",) if random.random() < 0.2 else ()
        settings.append(Border(router, kind == "normal" or random.random() < 0.6, exceptions, default_cost, ranges))
    return Area(f"0.0.0.{number}", kind, tuple(settings))


def _level_1(random, number, borders):
    leaking = [Border(router, False, (ANYCAST, "10.0.0.1/32"), 0) for router in borders if random.random() < 0.5]
    return Area(f"level 1 49.000{number}", borders=tuple(leaking))


def _virtual_link(area, one, other):
    fields = {"link": f"through {area.id}", "virtual": True, "area": BACKBONE, "through": area.id}
    return [Arc(f"{tail}>{head}@v{area.id}", tail, head, 1, **fields) for tail, head in ((one, other), (other, one))]


def random_domain(random, protocol="ospfv2", lans=True):
    is_isis = protocol == "isis"
    core = [f"b{number}" for number in range(4)]
    areas = [Area("level 2" if is_isis else BACKBONE)]
    arcs = _links(random, core, areas[0].id, lans)
    found = [Announcement(f"10.0.0.{number}/32", router, area=areas[0].id) for number, router in enumerate(core)]
    free = random.sample(core, len(core))
    for number in (1, 2):
        count = random.randint(1, 2)
        borders = [free.pop() for _ in range(count)] if is_isis else random.sample(core, count)
        inner = [f"a{number}{letter}" for letter in "xyz"[: random.randint(2, 3)]]
        area = (_level_1 if is_isis else _ospf_area)(random, number, borders)
        # The rules for ranges and filters in a transit area differ by vendor, so such a domain has none.
        if not is_isis and area.kind == "normal" and count == 2 and random.random() < 0.6:
            area = replace(area, borders=())
            arcs += _virtual_link(area, *borders)
        areas.append(area)
        arcs += _links(random, [*borders, *inner], area.id, lans)
        found += [Announcement(f"10.{number}.0.{n}/32", router, area=area.id) for n, router in enumerate(inner)]
        if area.kind == "nssa":
            found.append(Announcement(f"198.51.{number}.0/24", inner[0], "external1", 4, area=area.id))
    own = [one for one in found if one.kind == "internal"]
    found += [one._replace(prefix=ANYCAST, metric=random.randint(0, 5)) for one in random.sample(own, 2)]
    if not is_isis:
        normal = {area.id for area in areas if area.kind == "normal"}
        found += _externals(random, OUTSIDE, [one.router for one in own if one.area in normal])
    rfc1583 = not is_isis and random.random() < 0.5
    return of_arcs(arcs, found, areas, protocol=protocol, rfc1583=rfc1583)


def random_world(random, kind):
    return with_random_exits(random) if kind == "one area" else random_domain(random, kind)


def settable(net):
    return [arc.id for arc in net.arcs if arc.tail not in net.lans and not arc.virtual]


def with_random_change(random, net, count=2):
    return net.costs | {arc: random.randint(1, 30) for arc in random.sample(settable(net), count)}


def with_a_link_down(random, net):
    arc = random.choice(settable(net))
    return net.costs | dict.fromkeys(filter(None, (arc, net.opposite.get(arc))), math.inf)
