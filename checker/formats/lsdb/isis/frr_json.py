"""FRR: `show isis database detail json`. As with its text, `show isis hostname` goes with it."""

import re
from collections.abc import Iterator
from typing import Any

from checker.core.errors import InputError
from checker.formats.lsdb.isis import lsps
from checker.formats.lsdb.json_output import read_documents
from checker.formats.lsdb.records import MAX_AGE, Lsa

SIGN = re.compile(r'"(attPOl|att-p-ol)" *:')
HEADING = BODY = NETWORKS = SIGN


def parse(text: str) -> Iterator[Lsa]:
    # FRR 10.1 prints the older keys too, beside those that hold everything.
    if '"attPOl"' not in text:
        raise InputError("this version of FRR leaves LSPs and neighbours out of its JSON; import the text instead")
    return read_documents(text, _areas, "FRR prints it")


def _areas(document: Any, line: int) -> Iterator[Lsa]:
    for area in document.get("areas", ()):
        name = area["area"]["name"]
        for level in area["levels"]:
            for fields in level.get("lsps", ()):
                yield _lsp(fields, str(level["id"]), None if name == "null" else str(name), line)


def _lsp(fields: Any, level: str, process: str | None, line: int) -> Lsa:
    lsp = lsps.start(str(fields["lsp"]["id"]), level, process, line)
    lsp.sequence, lsp.checksum = int(fields["seqNumber"], 16), int(fields["chksum"], 16)
    lifetime = str(fields["holdtime"]).strip()
    lsp.age = MAX_AGE if lifetime == "0" or lifetime.startswith("(") else 0
    lsp.no_transit = fields["attPOl"].endswith("1")
    lsp.is_attached = fields["attPOl"].startswith("1")
    lsp.area_address = str(fields.get("areaAddr", "")) or None
    lsp.name = str(fields.get("hostname", "")) or None
    lsp.viewer = lsp.origin if fields["lsp"].get("own") == "*" else None
    lsp.has_body = "areaAddr" in fields or bool(lsp.name)
    for topology in fields.get("mt", ()):
        if lsps.is_ipv6(str(topology.get("mtid"))):
            lsp.overloaded_for_ipv6 = bool(topology.get("overloadBit"))
    for reach in fields.get("oldReachStyle", ()):
        lsps.add_neighbour(lsp, str(reach["isReach"]), int(reach["metric"]), True, lsp.place)
    for reach in fields.get("extReach", ()):
        topology = None if reach["mtId"] == "Extended" else str(reach.get("mtName", reach["mtId"]))
        link = lsps.add_neighbour(lsp, str(reach["id"]), int(reach["metric"]), False, lsp.place, topology)
        link.address, link.far_address = (str(reach.get(key, "")) or None for key in ("localIfaceIp", "remoteIfaceIp"))
    for key in ("oldIpReachStyle", "extIpReach", "ipv6Reach"):
        for reach in fields.get(key, ()):
            topology = str(reach["mtName"]) if "mtName" in reach and reach.get("mtId") != "Extended" else None
            prefix, metric = reach.get("prefix") or reach["ipReach"], reach.get("ipReachMetric", reach.get("metric", 0))
            lsps.add_prefix(lsp, str(prefix), int(metric), reach.get("down") in (True, "yes"), topology)
    return lsp
