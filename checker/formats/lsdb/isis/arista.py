"""Arista EOS: `show isis database detail`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import text
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID, SYSTEM_ID
from checker.formats.lsdb.isis.text import ANY_ADDRESS, METRIC, PREFIX, Dialect
from checker.formats.lsdb.records import Lsa

SIGN = re.compile(r"(?m)^(LSPID +Seq Num +Cksum|IS Neighbor( {2,}| \(MT-\S+\)): \S+ +Metric: )")
HEADING = text.LEVEL
BODY = NETWORKS = re.compile(rf"(?m)^{LSP_ID}")
_DIALECT = Dialect(
    header=(
        rf"(?:[HU] +)*(?P<id>{LSP_ID}) +(?P<sequence>\d{{1,10}}) +(?P<checksum>\d{{1,5}}) +(?P<lifetime>\d{{1,5}}) "
        rf"(?:.* (?P<system>{SYSTEM_ID})\.)?(?=(?:.*(?P<attached>DefaultAtt))?)(?:.*(?P<overload>DBOverload))?"
    ),
    process=r"IS-?IS Instance: (?P<process>\S+)(?: +VRF: (?P<vrf>\S+))?",
    hostname=r"Hostname: (\S+)",
    neighbours=(
        rf"IS Neighbor *(?:\(MT-(?P<topology>[^)]+)\))? *: +(?P<node>{NODE_ID}) +Metric: (?P<metric>\d{{1,9}})",
    ),
    prefixes=(rf"Reachability *(?:\(MT-(?P<topology>[^)]+)\))? *: {PREFIX} Metric: {METRIC}(?:.*(?P<down>Down))?",),
    unrelated=r"Reachability",
    address=rf"(?:Global )?IPv[46] Interface Address: {ANY_ADDRESS}",
    far_address=rf"IPv[46] Neighbor Address: {ANY_ADDRESS}",
)


def parse(output: str) -> Iterator[Lsa]:
    return text.parse(output, _DIALECT)
