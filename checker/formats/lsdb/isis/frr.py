"""FRR: `show isis database detail`. It names neighbours by system ID alone, so `show isis hostname` goes with it."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import text
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID
from checker.formats.lsdb.isis.text import ANY_ADDRESS, COLUMNS, METRIC, PREFIX, Dialect
from checker.formats.lsdb.records import Lsa

SIGN = re.compile(r"(?m)^(LSP ID +PduLen|(Extended|IS) Reachability: \S+ \(Metric)")
HEADING = text.LEVEL
BODY = NETWORKS = re.compile(rf"(?m)^{LSP_ID}")
_DIALECT = Dialect(
    header=COLUMNS,
    process=r"Area (?:null|(?P<process>\S+)):$",
    hostname=r"Hostname: (\S+)",
    neighbours=(
        rf"(?:(?P<wide>Extended)|IS) Reachability: (?P<node>{NODE_ID}) \(Metric: (?P<metric>\d{{1,9}})\)",
        rf"MT Reachability: (?P<node>{NODE_ID}) \(Metric: (?P<metric>\d{{1,9}})\) (?P<topology>\S+)",
    ),
    prefixes=(
        rf"(?:Extended IP|IP|IPv6) Reachability: {PREFIX} \(Metric: {METRIC}\)(?P<down> Down)?",
        rf"MT IP(?:v6)? Reachability: {PREFIX} \(Metric: {METRIC}\)(?P<down> Down)?(?: External)? (?P<topology>\S+)",
    ),
    topology_flags=r"MT Router Info: (?P<topology>\S+)(?P<overload> Overload)?",
    address=rf"Local Interface IP(?:v6)? Address(?:\(es\))?: {ANY_ADDRESS}",
    far_address=rf"Remote Interface IP(?:v6)? Address(?:\(es\))?: {ANY_ADDRESS}",
)


def parse(output: str) -> Iterator[Lsa]:
    return text.parse(output, _DIALECT)
