"""Where in a router's configuration the costs belong: the area or level, the process and the VRF."""

import re
from dataclasses import dataclass
from ipaddress import IPv4Address

from checker.core import Network
from checker.core.areas import LEVEL_2
from checker.core.errors import InputError, quote
from checker.formats.lsdb.records import area_id

# Only such a name reaches a command.
_SAFE_NAME = re.compile(r"[\w.:/@+-]+", re.ASCII)
_FAMILY = re.compile(r"/(ipv[46])$")


@dataclass(frozen=True)
class Scope:
    """What the user chose for this export, and what the network says where they chose nothing.

    Each part is read only when a vendor asks for it, so a name that it has no use for cannot fail it.
    """

    network: Network
    chosen_area: str | None = None
    chosen_process: str | None = None
    # In a domain, each interface has its own area or level, whatever was chosen.
    own_area: str | None = None

    @property
    def protocol(self) -> str:
        return self.network.protocol

    @property
    def level(self) -> int:
        if self.own_area:
            return 2 if self.own_area == LEVEL_2 else 1
        return self.network.level or 2

    @property
    def area_known(self) -> bool:
        return bool(self.own_area or self.chosen_area or self.network.area)

    @property
    def area(self) -> str:
        """In dotted form."""
        return area_id(self.own_area or self.chosen_area or self.network.area or "0", "area")

    @property
    def area_as_configured(self) -> str:
        """As the user spelt it. An import does not keep the spelling, and a small area is most often a number."""
        number = int(IPv4Address(self.area))
        if self.chosen_area and not self.own_area:
            return self.area if "." in self.chosen_area else str(number)
        return str(number) if self.area.startswith("0.") else self.area

    @property
    def process(self) -> str | None:
        """None if it is unknown, or if it or its VRF cannot be written in a command."""
        process, vrf = self._names()
        return _FAMILY.sub("", process) if process and _are_safe(process, vrf) else None

    @property
    def family(self) -> str | None:
        """Of OSPFv3, where the process is named as IOS XE has it: "10/ipv4"."""
        names = (_split(name or "")[0] or "" for name in (self.chosen_process, self.network.process))
        found = next(filter(None, map(_FAMILY.search, names)), None)
        return found[1] if found and self.protocol == "ospfv3" else None

    @property
    def is_ipv6_topology(self) -> bool:
        return self.network.topology == "ipv6"

    @property
    def vrf(self) -> str | None:
        return self._names()[1]

    @property
    def safe_vrf(self) -> str | None:
        return self.vrf if _are_safe(self.vrf) else None

    @property
    def chosen_vrf(self) -> str | None:
        """The network's own VRF is left out: the router that was read may call it something else."""
        return self.vrf if self.chosen_process else None

    def _names(self) -> tuple[str | None, str | None]:
        process, vrf = _split(self.chosen_process or self.network.process or "")
        if self.chosen_process and not _are_safe(process, vrf):
            problem = f'{quote(self.chosen_process)} is no process name; write it as "1", "1 vrf red" or "vrf red"'
            raise InputError(problem, "process")
        return process, vrf


def _split(name: str) -> tuple[str | None, str | None]:
    """The process and the VRF in "1 vrf red". Stored networks may hold the comma of IOS XR: "core, vrf red"."""
    process, keyword, vrf = f" {name}".rpartition(" vrf ")
    if not keyword:
        process, vrf = name, ""
    process, vrf = process.strip(" ,"), vrf.strip(" ,")
    return process or None, None if vrf in ("", "default") else vrf


def _are_safe(*names: str | None) -> bool:
    return all(_SAFE_NAME.fullmatch(name) for name in names if name)
