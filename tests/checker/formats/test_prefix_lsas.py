"""Summaries and externals, in the layout of each kind of router."""

import pytest

from checker import Announcement
from tests.checker.formats import ospfv2_dumps
from tests.checker.formats.loading import load
from tests.formats import dumps

ORIGIN, FORWARD = "10.0.0.2", "10.2.0.77"
EXPECTED = {
    Announcement("172.16.0.0/16", ORIGIN, "summary", 25),
    Announcement("192.0.2.0/24", ORIGIN, "external1", 7, forward=FORWARD),
    Announcement("0.0.0.0/0", ORIGIN, "external2", 100),
}
# The address, its mask and length, the metric, and for an external its type and forwarding address.
SUMMARY = "172.16.0.0", "255.255.0.0", 16, 25
EXTERNALS = ("192.0.2.0", "255.255.255.0", 24, 7, 1, FORWARD), ("0.0.0.0", "0.0.0.0", 0, 100, 2, "0.0.0.0")


def cisco():
    def header(kind, address):
        return f"\n  LS age: 5\n  LS Type: {kind}\n  Link State ID: {address}\n  Advertising Router: {ORIGIN}\n"

    address, _, length, metric = SUMMARY
    text = f"{dumps.cisco()}\n                Summary Net Link States (Area 0)\n"
    text += header("Summary Links(Network)", f"{address} (summary Network Number)")
    text += (
        f"  Network Mask: /{length}\n        MTID: 0         Metric: {metric}\n\n   Type-5 AS External Link States\n"
    )
    for address, _, length, metric, kind, forward in EXTERNALS:
        text += header("AS External Link", f"{address} (External Network Number )")
        text += f"  Network Mask: /{length}\n        Metric Type: {kind} (Comparable directly to link state metric)\n"
        text += f"        MTID: 0\n        Metric: {metric}\n        Forward Address: {forward}\n"
    return text


def openbsd():
    def header(kind, address, mask):
        names = f"LS Type: {kind}\nLink State ID: {address} (Network ID)\nAdvertising Router: {ORIGIN}"
        return f"\nLS age: 5\n{names}\nLS Seq Number: 0x80000005\nNetwork Mask: {mask}\n"

    address, mask, _, metric = SUMMARY
    text = f"{ospfv2_dumps.openbsd()}\n      Summary Net Link States (Area 0.0.0.0)\n"
    text += f"{header('Summary (Network)', address, mask)}Metric: {metric}\n\n      Type-5 AS External Link States\n"
    for address, mask, _, metric, kind, forward in EXTERNALS:
        text += header("AS External", address, mask)
        text += f"    Metric type: {kind}\n    Metric: {metric}\n    Forwarding Address: {forward}\n"
    return text


def junos():
    address, mask, _, metric = SUMMARY
    text = f"{dumps.junos()}\nSummary  {address}  {ORIGIN}  0x80000001  12  0x22 0x1f  28\n  mask {mask}\n"
    text += f"  Topology default (ID 0) -> Metric: {metric}\n    OSPF AS SCOPE link state database\n"
    for address, mask, _, metric, kind, forward in EXTERNALS:
        text += f"Extern   {address}  {ORIGIN}  0x80000001  12  0x22 0x1f  36\n  mask {mask}\n"
        text += f"  Topology default (ID 0)\n    Type: {kind}, Metric: {metric}, Fwd addr: {forward}, Tag: 0.0.0.0\n"
    return text


def huawei():
    def header(kind, address, mask):
        return f"\n  Type      : {kind}\n  Ls id     : {address}\n  Adv rtr   : {ORIGIN}\n  Net mask  : {mask}\n"

    address, mask, _, metric = SUMMARY
    text = f"{ospfv2_dumps.huawei()}{header('Sum-Net', address, mask)}  Tos 0  metric: {metric}\n"
    for address, mask, _, metric, kind, forward in EXTERNALS:
        text += header("External", address, mask)
        text += f"  TOS 0  Metric: {metric}\n  E type    : {kind}\n  Forwarding Address : {forward}\n"
    return text


def nokia():
    def header(kind, area, address):
        names = f"Area Id          : {area}     Adv Router Id    : {ORIGIN}\nLink State Id    : {address} (1)"
        return f"{names}\nLSA Type         : {kind}\nSequence No      : 0x80000005\nAge              : 5\n"

    address, mask, _, metric = SUMMARY
    text = ospfv2_dumps.nokia() + header("Summary", "0.0.0.0", address)
    text += f"Network Mask     : {mask}      Metric-0         : {metric}\n"
    for address, mask, _, metric, kind, forward in EXTERNALS:
        text += f"{header('AS Ext', 'N/A', address)}Network Mask     : {mask}      Fwding Address   : {forward}\n"
        text += f"Metric Type      : Type {kind}      Metric-0         : {metric}\n"
    return text


def mikrotik():
    def header(place, address):
        return f"\n 9  D instance=1 {place} originator={ORIGIN}\n      id={address} sequence=0x80000005 age=5 body=\n"

    address, mask, _, metric = SUMMARY
    text = ospfv2_dumps.mikrotik() + header('area=0.0.0.0 type="inter-area-prefix"', address)
    text += f"        options=E\n        netmask={mask}\n        metric={metric}\n"
    for address, mask, _, metric, kind, forward in EXTERNALS:
        text += header('type="external"', address)
        text += f"        netmask={mask}\n        forwarding-address={forward}\n        metric={metric} type-{kind}\n"
    return text


def bird():
    own = f"\t\txnetwork 172.16.0.0/16 metric 25\n\t\texternal 192.0.2.0/24 metric 7 via {FORWARD}\n"
    heading = f"\trouter {ORIGIN}\n"
    return dumps.bird().replace(f"\n{heading}", f"\n{heading}{own}\t\texternal 0.0.0.0/0 metric2 100\n", 1)


@pytest.mark.parametrize("dump", [cisco, openbsd, junos, huawei, nokia, mikrotik, bird])
def test_every_reader_keeps_them(dump):
    prefixes = load(dump()).plan.network.prefixes
    assert {one for one in prefixes.announcements if one.kind != "internal" and one.router == ORIGIN} == EXPECTED
    assert {one.router for one in prefixes.of("10.2.0.0/24")} == {"10.0.0.1", "10.0.0.2", "10.0.0.3"}


def test_output_that_ends_inside_an_external_is_cut():
    (sign,) = load(cisco().rpartition("        Metric: 100")[0]).cut
    assert "does not show the LSA at line" in sign


def test_a_withdrawn_external_is_left_out():
    withdrawn = cisco().replace("LS age: 5\n  LS Type: AS External", "LS age: MAXAGE(3600)\n  LS Type: AS External")
    assert not any(one.is_external for one in load(withdrawn).plan.network.prefixes.announcements)
