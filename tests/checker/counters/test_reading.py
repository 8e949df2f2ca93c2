"""Tables of counters in the layouts that monitoring systems export."""

import pytest

from checker import Announcement, Arc, InputError, Network, Node, Prefixes
from checker.formats import read_counters


def pair(interface="GigabitEthernet0/1", far="eth0"):
    arcs = (
        Arc("ab", "A", "B", 1, interface=interface, address="10.0.0.1", capacity=1000),
        Arc("ba", "B", "A", 1, interface=far, capacity=1000),
    )
    loopback = Prefixes([Announcement("192.0.2.9/32", "A")])
    return Network((Node("A", name="oslo"), Node("B")), arcs, prefixes=loopback)


def read(rows, network=None, header="router,interface,in,out"):
    return read_counters(f"{header}\n{rows}", network or pair())


def edges(counters):
    return {edge.router: (edge.entering, edge.leaving) for edge in counters.edges}


@pytest.mark.parametrize(
    "table",
    [
        "router,interface,in,out\nA,Gi0/1,20,300",
        "Device;Port;Traffic In (kbps);Traffic Out (kbps)\nOSLO;gi 0/1;20000,0;300000,0",
        "hostname\tifName\tifDescr\tOut\tIn\noslo.example.net\tGi0/1\tuplink\t0.3 Gbit/s\t20M",
        "Rates in Gbps\n\nnode,address,rx,tx\n192.0.2.9,10.0.0.1/30,0.02,0.3\nTotal,,0.02,0.3",
        "instance,device,direction,value,unit\noslo:9100,Gi0/1,receive,2e7,bps\noslo:9100,Gi0/1,transmit,3e8,bps",
        "time,router,interface,in_mbps,out_mbps\n02:00,A,Gi0/1,1,1\n20:00,A,Gi0/1,20,300\n21:00,A,Gi0/1,9,9",
        "router,interface,inkbps,outkbps\nA,Gi0/1,20000,300000",
        "host,interface,Bits received,Bits sent\nA,Gi0/1,2e7,3e8",
        "Node,IP Address,Interface,in,out\nA,10.0.0.1,Lo0,0,0\nA,10.0.0.1,Gi0/7,0,0\nA,10.0.0.1,Gi0/1,20,300",
        "time,router,interface,in,out\n20:00,A,Gi0/1,20,300\nTotal,,,20,300",
        "router,interface,in,out\nA,10.0.0.1,20,300\nA,Lo0,5,5\nA,Tunnel1,7,7\nA,Gi0/9,n/a,n/a",
    ],
)
def test_layouts_and_units(table):
    counters = read_counters(table, pair())
    assert (counters.measured(pair()), counters.edges) == ({"ab": 300, "ba": 20}, ())


@pytest.mark.parametrize(
    ("known", "exported"),
    [
        ("Te0/0/0/1", "TenGigE0/0/0/1"),
        ("Bundle-Ether7", "BE7"),
        ("Po1", "port-channel1"),
        ("ge-0/0/0.0", "ge-0/0/0"),
        ("ge-0/0/0", "ge-0/0/0.0"),
        ("XGigabitEthernet0/0/1", "XGE0/0/1"),
        ("FiveGigabitEthernet1/0/1", "Fi1/0/1"),
        ("FiftyGigE0/0/0/1", "Fi0/0/0/1"),
        ("BVI1", "BV1"),
        ("BDI1", "BD1"),
        ("HundredGigE1/0/1", "HGE1/0/1"),
        ("FourHundredGigE1/0/1", "Fou1/0/1"),
        ("Bundle-Ether1", "be1"),
        ("Bridge-Aggregation1", "BAGG1"),
        ("TenGigE0/0/0/1", "tengige0/0/0/1"),
        ("GigabitEthernet0/1", "GI0/1"),
    ],
)
def test_spellings(known, exported):
    assert read(f"A,{exported},1,2", pair(known)).measured(pair()) == {"ab": 2, "ba": 1}


@pytest.mark.parametrize(
    ("interface", "header", "rows"),
    [
        ("ae0", "", "A,ae0,100,200\nA,xe-0/0/0,45,110\nA,xe-0/0/1,55,90\nA,xe-0/0/2,150,50"),
        ("ae0.0", "", "A,ae0,100,200\nA,ae0.0,100,200\nA,xe-0,45,110\nA,xe-1,55,90\nA,xe-2,150,50\nA,xe-2.5,150,50"),
        ("ae0", ",bundle", "A,xe-0,10,110,ae0\nA,xe-1,90,90,ae0\nA,xe-2,150,50,"),
        ("eth0", "", "A,eth0,100,200\nA,bond0,150,50\nA,eth1,75,20\nA,eth2,75,30"),
        ("eth0.10", "", "A,eth0,250,250\nA,eth0.10,100,200\nA,eth0.20,150,50"),
    ],
)
def test_bundles_and_subinterfaces_count_once(interface, header, rows):
    counters = read(rows, pair(interface), f"router,interface,in,out{header}")
    assert (counters.measured(pair()), edges(counters)) == ({"ab": 200, "ba": 100}, {"A": (150, 50)})


def test_what_does_not_match_or_add_up_is_listed():
    counters = read("A,Gi0/1,10,100\nA,Gi0/2,5,5\nB,eth0,60,10\nC,eth0,1,1")
    assert (counters.measured(pair())["ab"], counters.edges) == (80, ())
    assert counters.notices[1:] == (
        "These routers are not in the network, so their counters are left out: C.",
        "The two ends of these links disagree, so the mean is used: oslo-B (100 Mbit/s and 60 Mbit/s).",
        "What enters and leaves these routers does not add up, so their edges are not used: "
        "oslo (15 Mbit/s in, 85 Mbit/s out).",
    )


def test_an_unnamed_link_is_not_taken_for_an_edge():
    counters = read("A,Gi0/1,10,100\nB,eth0,100,10", pair(far=None))
    assert counters.edges == ()
    assert counters.notices[1].endswith("their routers have unnamed links: B eth0.")


@pytest.mark.parametrize(
    ("table", "cause", "place"),
    [
        ("from,to,rate\nA,B,1", "no counters are recognised", ""),
        ("router,interface,in,out\nA,Gi0/1,-1,2", "is negative", "line 2"),
        ("router,interface,ifHCInOctets,ifHCOutOctets\nA,Gi0/1,1,2", "give rates in kbps", "line 1"),
        ("router,interface,in,out\nA,Gi0/1,2e7,3e8", 'name the unit, as in "in \\(bps\\)"', "line 2"),
        ("router,interface,in,out\nA,Gi0/1,2,3\nB,eth0,3G,2G", "has no unit", "line 2"),
        ("router,interface,in,out\nA,Gi0/1,2,3\nA,GigabitEthernet0/1,2,4", "with other rates", "line 3"),
        ("router,interface,in,out\nA,Gi0/1,2,3\nA,Gi0/1,2,4", "has other rates in line 2", "line 3"),
        ("router,interface,max in,avg in,out\nA,Gi0/1,2,3,4", "are ambiguous", "line 1"),
        ("router,interface,in %,out %\nA,Gi0/1,2,3", "is a share, not a rate", "line 1"),
        ("router,interface,InBps,OutBps\nA,Gi0/1,2,3", "give rates in kbps", "line 1"),
        ("router,interface,bundle,in,out\nA,x,Gi0/1,2,3\nA,y,Gi0/1,,", "no link has a reading", ""),
        ("router,interface,in,out\nX,Gi0/1,2,3", "none of the table's routers", ""),
        ("router,interface,in,out\nA,Gi0/2,2,3", "none of these interfaces is that of a link", ""),
    ],
)
def test_refusals(table, cause, place):
    with pytest.raises(InputError, match=cause) as refusal:
        read_counters(table, pair())
    assert refusal.value.place == place


@pytest.mark.parametrize(
    ("interface", "rows", "reason"),
    [
        ("eth0", "A,eth0,50,50\nA,eth1,NaN,NaN\nA,eth2,1,1", "a port has no reading"),
        ("eth0", "A,eth0,50,50\nA,eth1,,9\nA,eth2,1,1", "a port has no reading"),
        ("Vlan10", "A,Vlan10,50,50\nA,Gi0/1,50,50", "a VLAN's interface"),
        ("irb.10", "A,irb.10,50,50\nA,xe-0/0/0,50,50", "a VLAN's interface"),
        ("Tunnel1", "A,Tunnel1,50,50\nA,Gi0/1,50,50", "or a tunnel"),
        ("eth0", "A,eth0,50,50\nA,BVI1,50,50\nA,Gi0/1,50,50", "a VLAN's interface"),
        ("ae0", "A,ae0,,\nA,xe-0,25,25\nA,xe-1,25,25", "a bundle has no reading"),
    ],
)
def test_an_edge_that_is_in_doubt_is_dropped_with_the_reason(interface, rows, reason):
    counters = read(f"{rows}\nB,eth0,50,50\nB,eth1,50,50", pair(interface))
    assert edges(counters) == {"B": (50, 50)}
    assert any(reason in notice and notice.endswith(": oslo.") for notice in counters.notices)


def test_spare_ports_are_no_edge():
    assert read("A,Gi0/1,50,50\nA,Gi0/2,0,0").edges == ()


def test_a_bundle_has_only_the_rates_that_all_its_members_have():
    counters = read("A,x,ae0,,400\nA,y,ae0,7,400", pair("ae0"), "router,interface,bundle,in,out")
    assert counters.measured(pair()) == {"ab": 800}


@pytest.mark.parametrize(
    "times",
    [
        ("2026-12-01 23:59:58", "2026-12-02 00:00:03", "2026-12-02 00:04:58", "2026-12-02 00:05:03"),
        ("1/12/2026 9:59:58 AM", "1/12/2026 10:00:03 AM", "1/12/2026 10:00:28 AM", "1/12/2026 10:00:33 AM"),
        ("1796119200000", "1796119203000", "1796119500000", "1796119503000"),
    ],
)
def test_times_that_differ_by_seconds_are_one_poll(times):
    rows = zip(times, ("A,Gi0/1,20,300", "B,eth0,310,20", "A,Gi0/1,1,1", "B,eth0,1,1"), strict=True)
    counters = read("\n".join(map(",".join, rows)), header="time,router,interface,in,out")
    assert counters.measured(pair()) == {"ab": 305, "ba": 20}


def test_a_port_that_the_busiest_poll_missed_has_no_reading():
    rows = "10:00,A,Gi0/1,50,50\n10:00,A,Gi0/2,50,50\n10:05,A,Gi0/3,1,1"
    assert read(rows, header="time,router,interface,in,out").edges == ()


@pytest.mark.parametrize(
    ("far_end", "speeds", "load"),
    [
        ("", {"ab": 1000}, None),
        ("", {"ab": 10_000}, 9000),
        ("", {}, 9000),
        ("B,eth0,40,20", {}, 40),
        ("B,eth0,9000,20", {"ab": 1000}, 9000),
    ],
)
def test_a_rate_far_above_the_speed_needs_the_other_end_to_bear_it_out(far_end, speeds, load):
    counters = read_counters(f"router,interface,in,out\nA,Gi0/1,20,9000\n{far_end}", pair(), speeds=speeds)
    assert counters.measured(pair()).get("ab") == load
