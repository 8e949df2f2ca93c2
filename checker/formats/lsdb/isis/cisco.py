"""Cisco IOS, XE, XR and NX-OS: `show isis database detail`, or `verbose`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import text
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID
from checker.formats.lsdb.isis.text import ANY_ADDRESS, COLUMNS, METRIC, PREFIX, Dialect
from checker.formats.lsdb.records import Lsa

SIGN = re.compile(r"(?m)^(LSPID +(LSP Seq Num|Seq Number)|Metric: \d+ +(IS[- ]|MT \()|Extended IS +:)")
HEADING = text.LEVEL
BODY = NETWORKS = re.compile(rf"(?m)^{LSP_ID}")
_DIALECT = Dialect(
    header=COLUMNS,
    process=(
        r"(?:Tag |IS-IS Process: |IS-IS (?=\S+ \(Level))"
        r"(?:null(?![^\s:])|(?P<process>[^\s:]+))(?:.* VRF: (?P<vrf>\S+))?"
    ),
    hostname=r"Hostname *: +(\S+)",
    neighbours=(
        rf"Metric: (?P<metric>\d{{1,9}}) +IS(?P<wide>-Extended|) +(?P<node>{NODE_ID})$",
        rf"(?P<wide>Extended |)IS(?: Neighbor)? +: +(?P<node>{NODE_ID}) +Metric *: (?P<metric>\d{{1,9}})",
        rf"Metric: (?P<metric>\d{{1,9}}) +IS \(MT-(?P<topology>[^)]+)\) +(?P<node>{NODE_ID})$",
        rf"Metric: (?P<metric>\d{{1,9}}) +MT \((?P<topology>[^)]+)\) IS-Extended +(?P<node>{NODE_ID})$",
        rf"(?P<topology>MtExtend) IS +: +(?P<node>{NODE_ID}) +Metric *: (?P<metric>\d{{1,9}})",
    ),
    prefixes=(
        rf"Metric: {METRIC} +(?:MT \((?P<topology>[^)]+)\) )?IP(?:v6)?(?:\S*?(?P<down>Interarea|InAr))?\S* +{PREFIX}",
        rf"Metric: {METRIC} +IPv6(?P<down>-Interarea)? \(MT-(?P<topology>[^)]+)\) +{PREFIX}",
        rf"(?:Extended IP|IP Internal|IPv6 Prefix) *: +{PREFIX} +Metric *: {METRIC}(?P<down> +\(D)?",
        rf"(?=(?P<topology>[0-9a-f]*:)){PREFIX} +Metric *: {METRIC}(?P<down> +\(D)?",
    ),
    topology_flags=(
        r"(?:MT: +|MT TopoId +: TopoId:)(?P<topology>\d|IPv6 Unicast) +"
        r"(?:\d/\d/|Att: \d Ol: )(?P<overload>\d)"
    ),
    unrelated=r"Metric: |Extended IP",
    address=rf"(?i)Interface IP(?:v6)? Address *: +{ANY_ADDRESS}",
    far_address=rf"(?i)(?:Neighbor IP(?:v6)?|IP Neighbor) Address *: +{ANY_ADDRESS}",
    kilobits=r"Physical (?:LINK )?BW: (\d{1,12}) kbits",
)


def platform(output: str) -> str:
    if "IS-IS Process: " in output:
        return "nxos"
    return "iosxr" if re.search(r"(?m)^IS-IS \S+ \(Level", output) else "ios"


def parse(output: str) -> Iterator[Lsa]:
    return text.parse(output, _DIALECT)
