"""The choice of one area or level in one process, from output that may hold several of each."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

from checker.core.areas import BACKBONE
from checker.core.errors import InputError
from checker.formats.links import Notices
from checker.formats.lsdb.records import Lsa, area_id
from checker.prose.wording import listing

ALL = "all"
DEFAULT_VRF = "default"
# Router LSAs by the name of their process. None is the nameless process of the default VRF.
Processes = dict[str | None, list[Lsa]]


@dataclass(frozen=True)
class Scope:
    lsas: list[Lsa]
    area: str | None
    process: str | None


def choose(lsas: list[Lsa], protocol: str, area: str | None, process: str | None, notices: Notices) -> Scope:
    wanted = [name.strip() for name in process.split(",")] if process else []
    routers = [lsa for lsa in lsas if lsa.is_router]
    known = set(_by_process(routers))
    if wanted:
        matches = {match for name in wanted for match in _matches(name, known)}
        routers = [lsa for lsa in routers if lsa.process in matches]
    area = _level(routers, area, notices) if protocol == "isis" else _area(routers, area, notices)
    processes = _by_process([lsa for lsa in routers if lsa.area in (area, None)])
    _require_one_database(processes, wanted, area, protocol)
    networks = [lsa for lsa in lsas if not lsa.is_router and lsa.area in (area, None)]
    chosen = [lsa for group in processes.values() for lsa in group] + _networks_of(set(processes), networks, known)
    names = [name for name in processes if name]
    return Scope(chosen, area, names[0] if len(names) == 1 else None)


def choose_all(lsas: list[Lsa], protocol: str, process: str | None, notices: Notices) -> list[Scope]:
    """Every area of one domain. Where a router runs several processes, that is the one with the backbone."""
    routers = [lsa for lsa in lsas if lsa.is_router]
    if process:
        known = set(_by_process(routers))
        matches = {match for name in process.split(",") for match in _matches(name.strip(), known)}
        routers = [lsa for lsa in routers if lsa.process in matches]
    areas = sorted({lsa.area for lsa in routers if lsa.area}, key=lambda area: area not in (BACKBONE, "2"))
    if len(areas) < 2:
        return [choose(lsas, protocol, None, process, notices)]
    first = choose(lsas, protocol, areas[0], process, Notices())
    chosen, processes = _by_process([lsa for lsa in first.lsas if lsa.is_router]), _by_process(routers)
    apart = {
        name
        for name in processes.keys() - chosen
        if any(_on_one_router(processes[name], one) for one in chosen.values())
    }
    notices.about(_labels(apart), "These processes are separate networks, which --process offers")
    lsas = [lsa for lsa in lsas if lsa.process not in apart]
    left = {lsa.area for lsa in routers if lsa.process not in apart}
    return [first, *(_all_of(lsas, area, set(processes) - apart, first.process) for area in areas[1:] if area in left)]


def _all_of(lsas: list[Lsa], area: str, processes: set[str | None], name: str | None) -> Scope:
    return Scope([lsa for lsa in lsas if lsa.area == area and lsa.process in (*processes, None)], area, name)


def _by_process(routers: list[Lsa]) -> Processes:
    processes: Processes = defaultdict(list)
    for lsa in routers:
        processes[lsa.process].append(lsa)
    return processes


def _matches(name: str, known: set[str | None]) -> list[str | None]:
    """The processes that a name stands for: in full as "1 vrf red", or by process or VRF alone."""
    if name in known:
        return [name]
    if name == DEFAULT_VRF and None in known:
        return [None]
    matches = [process for process in known if name in _short_names(process)]
    if not matches:
        raise InputError(f"there is no process {name!r}; there is {listing(_labels(known))}", "--process")
    return matches


def _short_names(process: str | None) -> tuple[str, ...]:
    number, _, vrf = f" {process or ''}".partition(" vrf ")
    vrf = vrf or DEFAULT_VRF
    if not number.strip():
        return vrf, f"vrf {vrf}"
    return number.strip(), vrf, f"vrf {vrf}", f"{number.strip()} vrf {vrf}"


def _labels(processes: set[str | None]) -> list[str]:
    return sorted(process or DEFAULT_VRF for process in processes)


def _area(routers: list[Lsa], wanted: str | None, notices: Notices) -> str | None:
    areas = sorted({lsa.area for lsa in routers if lsa.area}, key=lambda area: [f"{p:>3}" for p in area.split(".")])
    if wanted:
        # MikroTik prints the names of areas.
        chosen = wanted if wanted in areas else area_id(wanted, "--area")
    elif len(areas) > 1:
        chosen = BACKBONE
    else:
        return next(iter(areas), None)
    if areas and chosen not in areas:
        raise InputError(f"there is no area {chosen}; choose {listing(areas, 'or')} with --area")
    if len(areas) > 1 and any(lsa.area is None for lsa in routers):
        raise InputError("some LSAs come before any line that names their area; include the heading above them")
    if others := [other for other in areas if other != chosen]:
        notices.add(f"This is area {chosen}. --area also offers {listing(others)}, and all for the whole domain.")
    return chosen


def _level(routers: list[Lsa], wanted: str | None, notices: Notices) -> str | None:
    levels = sorted({lsa.area for lsa in routers if lsa.area})
    chosen = wanted or max(levels, default=None)
    if levels and chosen not in levels:
        raise InputError(f"there is no level {chosen}; choose {listing(levels, 'or')} with --level")
    if len(levels) > 1 and any(lsa.area is None for lsa in routers):
        raise InputError("some LSPs come before any line that names their level; include the heading above them")
    if others := [other for other in levels if other != chosen]:
        notices.add(f"This is level {chosen}. --level also offers {others[0]}, and all for the whole domain.")
    return chosen


def _require_one_database(processes: Processes, wanted: list[str], area: str | None, protocol: str) -> None:
    """Names of processes are local, so several may be one database, but only as seen from different routers."""
    labels = _labels(set(processes))
    flags = [f'--process "{label}"' if " " in label else f"--process {label}" for label in labels]
    advice = f"choose one with {listing(flags, 'or')}"
    if len(processes) > max(len(wanted), 1) and not _is_seen_twice(processes):
        part, title = ("level", "IS-IS") if protocol == "isis" else ("area", "OSPF")
        subject = f"{part} {area}" if area else f"the {part}"
        raise InputError(f"{subject} is in {len(processes)} {title} processes; {advice}")
    for one, other in combinations(processes, 2):
        if _on_one_router(processes[one], processes[other]):
            both = listing(_labels({one, other}))
            raise InputError(f"the processes {both} run on one router, so they are separate networks; {advice}")


def _is_seen_twice(processes: Processes) -> bool:
    """Whether a router that names no process and one that does have printed the same database."""
    if len(processes) != 2 or None not in processes:
        return False
    one, other = processes.values()
    in_one_dump = {lsa.dump for lsa in one} & {lsa.dump for lsa in other}
    return _share_routers(one, other) and not in_one_dump and not _on_one_router(one, other)


def _on_one_router(one: list[Lsa], other: list[Lsa]) -> bool:
    if {lsa.viewer for lsa in one if lsa.viewer} & {lsa.viewer for lsa in other}:
        return True
    # A router may have another ID in each process.
    in_one_dump = {lsa.dump for lsa in one} & {lsa.dump for lsa in other}
    return bool(in_one_dump) and not _share_routers(one, other)


def _share_routers(one: list[Lsa], other: list[Lsa]) -> bool:
    return not {lsa.id for lsa in one}.isdisjoint(lsa.id for lsa in other)


def _networks_of(chosen: set[str | None], networks: list[Lsa], known: set[str | None]) -> list[Lsa]:
    if own := [lsa for lsa in networks if lsa.process in chosen]:
        return own
    # One half of the output may have been pasted without the line that names its process.
    strays = [lsa for lsa in networks if lsa.process not in known]
    return [lsa for lsa in strays if lsa.process is None or None in chosen]
