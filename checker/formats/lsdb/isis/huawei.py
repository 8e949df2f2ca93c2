"""Huawei: `display isis lsdb verbose`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import text
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID
from checker.formats.lsdb.isis.text import COLUMNS, METRIC, PREFIX, Dialect
from checker.formats.lsdb.records import Lsa

SIGN = re.compile(r"(?m)^(Database information for ISIS|\+?NBR +ID )")
HEADING = text.LEVEL
BODY = NETWORKS = re.compile(rf"(?m)^{LSP_ID}")
_DIALECT = Dialect(
    header=COLUMNS,
    process=r"Database information for ISIS\((?P<process>\d+)\)",
    hostname=r"HOST NAME +(\S+)",
    neighbours=(
        rf"(?P<wide>\+?)NBR +ID +(?P<node>{NODE_ID}) +COST: (?P<metric>\d{{1,9}})",
        rf"\+MT NBR +ID +(?P<node>{NODE_ID}) +COST: (?P<metric>\d{{1,9}}) +MT: (?P<topology>\d+)",
    ),
    prefixes=(rf"\+?IP(?:-\w+|V6)(?P<down>\*)? +{PREFIX} +COST: {METRIC}(?: +MT: (?P<topology>[1-9]\d*))?",),
    unrelated=r"\+?IP(-|V6)",
)


def parse(output: str) -> Iterator[Lsa]:
    return text.parse(output, _DIALECT)
