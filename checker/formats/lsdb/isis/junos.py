"""Junos: `show isis database extensive`. Without that last word it shows neither overload nor the style of metrics."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import text
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID
from checker.formats.lsdb.isis.text import ANY_ADDRESS, METRIC, PREFIX, Dialect
from checker.formats.lsdb.records import Lsa

SIGN = re.compile(rf"(?m)^(IS-IS level [12] link-state database|{LSP_ID} +Sequence: 0x)")
HEADING = text.LEVEL
BODY = NETWORKS = re.compile(rf"(?m)^{LSP_ID}")
_DIALECT = Dialect(
    header=(
        rf"(?P<id>{LSP_ID}) +Sequence: (?P<sequence>0x[0-9a-f]{{1,8}}), Checksum: (?P<checksum>0x[0-9a-f]{{1,4}}|0), "
        r"Lifetime: +(?P<lifetime>\d{1,5})"
    ),
    process=r"(?:.*\bisis da[a-z]* .*instance |.*Routing Instance: )(?:master|all|(?P<vrf>\S+))(?!\S)",
    hostname=r"Hostname: (\S+)",
    neighbours=(
        rf"(?:IPV4 Unicast )?IS neighbor: (?P<node>{NODE_ID}) +Metric: +(?P<metric>\d{{1,9}})",
        rf"IS (?P<wide>extended |)neighbor: (?P<node>{NODE_ID}),.* Metric: default (?P<metric>\d{{1,9}})",
        rf"(?P<topology>IPV6 Unicast|\S+ Multicast) IS neighbor: (?P<node>{NODE_ID}) +Metric: +(?P<metric>\d{{1,9}})",
    ),
    prefixes=(
        rf"(?:IP|V6|IPV4 Unicast) prefix: {PREFIX} +Metric: +{METRIC} \w+ +(?P<down>Down)?",
        rf"(?P<topology>IPV6 Unicast) prefix: {PREFIX} +Metric: +{METRIC} \w+ +(?P<down>Down)?",
        rf"IP (?:extended |external )?prefix: {PREFIX}(?:, \w+, Metric: default| metric) {METRIC},? (?P<down>[Dd]own)?",
        rf"IPv6 prefix: {PREFIX} Metric {METRIC} (?P<down>Down)?",
    ),
    attached=r"Checksum: .*Attributes: .*Attached",
    unrelated=r"IP (\w+ )?prefix|IPv6 prefix",
    address=rf"IP address: {ANY_ADDRESS}",
    far_address=rf"Neighbor's IP address: {ANY_ADDRESS}",
    overload=r"Checksum: .*Attributes: .*Overload",
    restart=r"TLVs:",
)
_ONLY_DETAIL = (
    "This output shows neither which routers are overloaded nor whether metrics are narrow, so neither is assumed. "
    'Use "show isis database extensive".'
)


def parse(output: str) -> Iterator[Lsa]:
    is_extensive = "\nTLVs:" in output
    last_tlvs_line = output.count("\n", 0, output.rfind("\nTLVs:")) + 2
    for lsp in text.parse(output, _DIALECT):
        if not is_extensive:
            lsp.caveats.add(_ONLY_DETAIL)
        # Its summary lists every neighbour, but not the overload bit.
        lsp.is_partial = is_extensive and lsp.first_line > last_tlvs_line
        yield lsp
