"""H3C and HPE Comware: `display isis lsdb verbose`. It is Huawei's layout, with each value below its heading."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import text
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID
from checker.formats.lsdb.isis.text import ANY_ADDRESS, COLUMNS, METRIC, PREFIX, Dialect
from checker.formats.lsdb.records import Lsa

SIGN = re.compile(r"(?m)^(Database information for IS-IS\(|\+?(MT )?NBR +ID$)")
HEADING = text.LEVEL
BODY = NETWORKS = re.compile(rf"(?m)^{LSP_ID}")
_NEIGHBOURS_HEADING = re.compile(r"\+?(MT )?NBR +ID")
_NEIGHBOUR = rf"(?P<node>{NODE_ID}) +Cost: (?P<metric>\d{{1,9}})"
_DIALECT = Dialect(
    header=COLUMNS,
    process=r"Database information for IS-IS\((?P<process>\d+)\)",
    hostname=r"(?i)Host name +(\S+)",
    neighbours=(rf"(?P<wide>\+?)NBR +ID {_NEIGHBOUR}", rf"\+MT NBR +ID {_NEIGHBOUR} +MT: *(?P<topology>\d+)"),
    prefixes=(rf"{PREFIX} +Cost: {METRIC}(?: +MT(?: ID)?: *(?P<topology>[1-9]\d*))?",),
    unrelated=r"\+?(MT )?IP(-|v6$)",
    address=rf"(?i)Interface IP(?:v6)? address: +{ANY_ADDRESS}",
    far_address=rf"(?i)Neighbor IP(?:v6)? address: +{ANY_ADDRESS}",
)


def parse(output: str) -> Iterator[Lsa]:
    return text.parse("\n".join(_with_their_headings(output)), _DIALECT)


def _with_their_headings(output: str) -> Iterator[str]:
    heading = ""
    for line in output.split("\n"):
        if _NEIGHBOURS_HEADING.fullmatch(line):
            heading = line
        yield f"{heading} {line}" if heading and re.match(_NEIGHBOUR, line) else line
