"""FRR: `show ip ospf database router json`, and the same for `network`."""

import json
import re
from collections.abc import Iterator
from typing import Any

from checker.errors import InputError
from checker.formats.lsdb.records import Lsa, RouterLink, area_id, link_kind, process_name

SIGN = re.compile(r'"(routerLinkStates|networkLinkStates|Router Link States|Net Link States)" *:')
_AREA = re.compile(r"\d+(\.\d+){3}\b")


def parse(text: str) -> Iterator[Lsa]:
    """A paste may hold several documents, with prompts between them."""
    position = 0
    while (position := text.find("{", position)) >= 0:
        place = f"line {text.count(chr(10), 0, position) + 1}"
        try:
            document, position = json.JSONDecoder().raw_decode(text, position)
            yield from _walk(document, None, None, place)
        except json.JSONDecodeError as error:
            raise InputError(f"not valid JSON: {error.msg}", f"line {error.lineno}, column {error.colno}") from None
        except KeyError as error:
            raise InputError(f"an LSA in this JSON has no {error}", place) from None
        except (TypeError, ValueError, AttributeError, OverflowError, RecursionError):
            raise InputError("this JSON is not laid out as FRR prints it", place) from None


def _walk(value: Any, area: str | None, process: str | None, place: str) -> Iterator[Lsa]:
    """The nesting differs between versions of FRR, so LSAs are looked for at any depth."""
    if isinstance(value, list):
        for item in value:
            yield from _walk(item, area, process, place)
    elif isinstance(value, dict) and "linkStateId" in value:
        if value.get("lsaType") in ("router-LSA", "network-LSA"):
            yield _lsa(value, area, process, place)
    elif isinstance(value, dict):
        process = process_name(str(value.get("ospfInstance") or ""), value.get("vrfName")) or process
        for key, item in value.items():
            named = None if area else _AREA.match(key)
            yield from _walk(item, area_id(named[0], place) if named else area, process, place)


def _lsa(fields: dict[str, Any], area: str | None, process: str | None, place: str) -> Lsa:
    lsa = Lsa(
        fields["lsaType"] == "router-LSA", area, process, str(fields["linkStateId"]), str(fields["advertisingRouter"])
    )
    lsa.sequence, lsa.checksum = int(fields["lsaSeqNumber"], 16), int(str(fields.get("checksum", "0")), 16)
    lsa.age, lsa.declared_links = int(fields["lsaAge"]), int(fields.get("numOfLinks", 0)) or None
    lsa.mask = str(fields.get("networkMask", "")) or None
    # FRR spelt this key wrongly for years.
    lsa.attached = list(map(str, fields.get("attachedRouters") or fields.get("attchedRouters") or ()))
    links = fields.get("routerLinks") or {}
    for link in links.values() if isinstance(links, dict) else links:
        kind = link_kind(link["linkType"])
        target = "" if kind == "stub" else link["designatedRouterAddress" if kind == "transit" else "neighborRouterId"]
        address = str(link.get("routerInterfaceAddress", "")) or None
        lsa.links.append(RouterLink(kind, str(target), address, int(link["tos0Metric"]), place))
    return lsa
