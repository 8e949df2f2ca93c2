"""OSPFv2 link-state databases, as routers print them."""

import re

from checker.errors import InputError
from checker.formats.links import Notices
from checker.formats.lsdb import bird, cisco, frr_json, junos, terminal, topology
from checker.formats.lsdb.records import Lsa, area_id
from checker.model import Network
from checker.wording import listing

BACKBONE = "0.0.0.0"
_READERS = {"FRR JSON": frr_json, "Cisco or FRR": cisco, "Junos": junos, "BIRD": bird}
_COMMANDS = {
    "Junos": '"show ospf database extensive"',
    "BIRD": '"show ospf state"',
    "FRR JSON": '"show ip ospf database router json" and "show ip ospf database network json"',
    "Cisco or FRR": (
        '"show ip ospf database router" and "show ip ospf database network" '
        '(IOS XR: without "ip"; NX-OS and EOS: add "detail")'
    ),
}


class Database:
    """Collects the LSAs of any number of files."""

    def __init__(self) -> None:
        self.lsas: list[Lsa] = []
        self.vendors: list[str] = []

    @property
    def title(self) -> str:
        return f"link-state database ({listing(dict.fromkeys(self.vendors))})"

    def read(self, text: str) -> bool:
        """Take the LSAs of this text. False if it is no router's output."""
        text = terminal.cleaned(text)
        if re.search(r"(?i)^\s*(OSPFv3 Router|OSPF3 database|Area Scoped Link State Database)", text, re.MULTILINE):
            raise InputError("this is an OSPFv3 database; only OSPFv2 can be read")
        readers = {vendor: reader for vendor, reader in _READERS.items() if reader.SIGN.search(text)}
        for vendor, reader in readers.items():
            self.vendors.append(vendor)
            self.lsas += reader.parse(text)
        return bool(readers)

    def network(self, area: str | None, process: str | None, notices: Notices) -> Network:
        if not any(lsa.is_router for lsa in self.lsas):
            lack = "only network LSAs" if self.lsas else "only the headers of LSAs, without their links"
            raise InputError(f"the output holds {lack}. Run {_COMMANDS[self.vendors[0]]}")
        lsas = _in_process(self.lsas, process) if process else self.lsas
        chosen = _area(lsas, area, notices)
        lsas = [lsa for lsa in lsas if lsa.area in (chosen, None)]
        processes = sorted({lsa.process for lsa in lsas if lsa.process})
        if len(processes) > 1 and not (process and len(processes) <= len(process.split(","))):
            choices = listing(
                [f'--process "{name}"' if " " in name else f"--process {name}" for name in processes], "or"
            )
            raise InputError(f"area {chosen} is in {len(processes)} OSPF processes; choose one with {choices}")
        return topology.build(lsas, notices, area=chosen, process=processes[0] if len(processes) == 1 else None)


def _in_process(lsas: list[Lsa], wanted: str) -> list[Lsa]:
    """A process is named "1" or "1 vrf red". Several, with commas between, are merged."""
    known = sorted({lsa.process for lsa in lsas if lsa.process and lsa.is_router})
    chosen: set[str | None] = {None}
    for name in map(str.strip, wanted.split(",")):
        matches = [name] if name in known else [other for other in known if name in other.split()]
        if not matches:
            offer = f"there is {listing(known)}" if known else "the output names none"
            raise InputError(f"there is no OSPF process {name!r}; {offer}", "--process")
        chosen.update(matches)
    return [lsa for lsa in lsas if lsa.process in chosen]


def _area(lsas: list[Lsa], wanted: str | None, notices: Notices) -> str | None:
    areas = sorted({lsa.area for lsa in lsas if lsa.is_router and lsa.area}, key=lambda a: list(map(int, a.split("."))))
    chosen = area_id(wanted, "--area") if wanted else BACKBONE if BACKBONE in areas or len(areas) > 1 else None
    if areas and chosen and chosen not in areas:
        raise InputError(f"there is no area {chosen}; choose {listing(areas, 'or')} with --area")
    if len(areas) > 1 and any(lsa.area is None for lsa in lsas):
        raise InputError("some LSAs come before any line that names their area; include the heading above them")
    chosen = chosen or next(iter(areas), None)
    if others := [other for other in areas if other != chosen]:
        notices.add(
            f"This is area {chosen}. --area also offers {listing(others)}. Routes between areas are not modelled."
        )
    return chosen
