"""Each kind of router's interfaces. The samples imitate the vendors' layouts; FRR's real output is in the lab."""

import json

import pytest

from checker import Announcement, Arc, Network, Node, Prefixes
from checker.formats.interfaces import Interface, Inventory, described
from checker.formats.lsdb.platforms import PLATFORMS
from ospfweb.collector.commands import DIALECTS
from ospfweb.collector.routers import hostname_in


def leaf(text):
    return [{"data": text}]


UNIT = {"interface-address": [{"ifa-destination": leaf("10.0.0.0/30"), "ifa-local": leaf("10.0.0.1")}]}
PORT = {"speed": leaf("10Gbps"), "logical-interface": [{"name": leaf("xe-0/0/0.0"), "address-family": [UNIT]}]}
ADDRESS = "  Internet address is 10.0.0.1/30\n"
SAMPLES = {
    "ios": (
        "Port-channel1",
        f"Port-channel1 is up, line protocol is up\n{ADDRESS}  MTU 1500 bytes, BW 10000000 Kbit/sec, DLY 10 usec,\n"
        "  Full-duplex, 1000Mb/s, link type is auto, media type is RJ45\n",
    ),
    "iosxr": (
        "TenGigE0/0/0/1",
        f"TenGigE0/0/0/1 is up, line protocol is up\n{ADDRESS}  MTU 1514 bytes, BW 500 Kbit (Max: 10000000 Kbit)\n"
        "  Full-duplex, 10000Mb/s, LR, link type is force-up\n",
    ),
    "nxos": (
        "Ethernet1/1",
        "Ethernet1/1 is up\n  Internet Address is 10.0.0.1/30\n  MTU 1500 bytes, BW 10000000 Kbit, DLY 10 usec\n",
    ),
    "eos": (
        "Ethernet1",
        f"Ethernet1 is up, line protocol is up (connected)\n{ADDRESS}  IP MTU 1500 bytes , BW 10000000 kbit\n",
    ),
    "huawei": (
        "XGigabitEthernet0/0/1",
        "XGigabitEthernet0/0/1 current state : UP\nLine protocol current state : UP\n"
        "Internet Address is 10.0.0.1/30\nSpeed : 10000,  Loopback: NONE\n",
    ),
    "h3c": (
        "Ten-GigabitEthernet1/0/1",
        "Ten-GigabitEthernet1/0/1\nCurrent state: UP\nLine protocol state: UP\nBandwidth: 10000000 kbps\n"
        "Internet address: 10.0.0.1/30 (primary)\n",
    ),
    "junos": ("xe-0/0/0.0", json.dumps({"interface-information": [{"physical-interface": [PORT]}]}) + "\n{master}\n"),
    "nokia": (
        "to-bergen",
        "Interface-Name     Adm    Opr(v4/v6)  Mode    Port/SapId\n"
        "to-bergen          Up     Up/Down     Network 1/1/1:5\n   10.0.0.1/30     n/a\n",
        "1/1/1    Up    Yes  Up      9212 9212    - netw dotq xgige  10GBASE-LR\n",
    ),
    "srlinux": (
        "ethernet-1/1.0",
        "ethernet-1/1 is up, speed 10G, type None\n  ethernet-1/1.0 is up\n    IPv4 addr    : 10.0.0.1/30 (static)\n",
    ),
    "dell": (
        "TenGigabitEthernet 0/1",
        "TenGigabitEthernet 0/1 is up, line protocol is up\nInternet address is 10.0.0.1/30\nLineSpeed 10000 Mbit\n",
    ),
    "mikrotik": (
        "sfp1",
        " #   ADDRESS       NETWORK    INTERFACE\n 0   10.0.0.1/30   10.0.0.0   sfp1\n",
        "   name: ether1 sfp1\n status: link-ok link-ok\n   rate: 1Gbps 10Gbps\n",
    ),
    "frr": ("eth0", json.dumps({"eth0": {"speed": 10000, "ipAddresses": [{"address": "10.0.0.1/30"}]}})),
    "bird": (
        "eth0",
        json.dumps([{"ifname": "eth0", "ifindex": 2, "addr_info": [{"local": "10.0.0.1", "prefixlen": 30}]}]),
        "/sys/class/net/eth0/speed:10000\n/sys/class/net/eth1/speed:-1\n",
    ),
    "openbsd": (
        "ix0",
        "ix0: flags=8843<UP> mtu 1500\n\tmedia: Ethernet autoselect (10GbaseSR full-duplex)\n"
        "\tinet 10.0.0.1 netmask 0xfffffffc broadcast 10.0.0.3\n",
    ),
}


@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_platform_gives_names_addresses_and_speeds(platform):
    name, *outputs = SAMPLES[platform]
    found = [(one.name, one.addresses, one.speed) for one in DIALECTS[platform].read(*outputs) if one.addresses]
    assert found == [(name, ("10.0.0.1/30",), 10_000)]


@pytest.mark.parametrize("prompt", ["os-1#", "RP/0/RP0/CPU0:os-1#", "<os-1>", "noc@os-1>", "*A:os-1#", "[noc@os-1] >"])
def test_the_prompt_names_the_router(prompt):
    assert hostname_in(prompt) == "os-1"


def test_arcs_without_addresses_are_matched_by_subnet_unless_that_is_doubtful():
    ends = {"ab": "AB", "ba": "BA", "ac1": "AC", "ac2": "AC", "ac3": "AC"}
    arcs = tuple(Arc(name, *pair, 1) for name, pair in ends.items())
    network = Network(tuple(map(Node, "ABC")), arcs, prefixes=Prefixes([Announcement("10.0.1.0/30", "A", arc="ac1")]))
    at_a = [Interface(f"eth{n}", (f"10.0.{n}.1/30", "fe80::1/64"), 100) for n in range(3)]
    inventories = {
        "A": Inventory("oslo", tuple(at_a)),
        "B": Inventory("", (Interface("up", ("10.0.0.2/30", "fe80::2/64"), 10),)),
        "C": Inventory("", (Interface("p", ("10.0.2.2/30",)),)),
    }
    names, speeds = described(network, inventories)
    assert (names.routers, names.interfaces) == ({"A": "oslo"}, {"ab": "eth0", "ba": "up", "ac1": "eth1"})
    assert speeds == {"ab": 100, "ba": 10, "ac1": 100}


HUAWEI = "{} current state : UP (ifindex: 5)\nLine protocol current state : UP\nInternet Address is 10.0.0.1/30\n"


@pytest.mark.parametrize(
    ("platform", "output", "speed"),
    [
        (
            "huawei",
            HUAWEI.format("Eth-Trunk1") + "Route Port,Hash arithmetic : flow,Maximal BW: 30G, Current BW: 20G,",
            2e4,
        ),
        ("huawei", HUAWEI.format("GE1/0/0") + "Description: Speed: 5\nPort BW: 10G, Transceiver max BW: 40G,", 1e4),
        ("nxos", SAMPLES["nxos"][1] + "  Internet Address is 10.9.0.1/30 secondary\n  A line of a new release\n", 1e4),
        (
            "ios",
            f"Tunnel0 is up, line protocol is up\n{ADDRESS}  MTU 17916 bytes, BW 100 Kbit/sec, DLY 5 usec,\n",
            None,
        ),
        (
            "ios",
            f"Vlan10 is up, line protocol is up\n{ADDRESS}  MTU 1500 bytes, BW 1000000 Kbit/sec, DLY 5 usec,\n",
            None,
        ),
    ],
)
def test_the_primary_address_and_only_a_real_speed_are_taken(platform, output, speed):
    assert [(one.addresses, one.speed) for one in DIALECTS[platform].read(output)] == [(("10.0.0.1/30",), speed)]
