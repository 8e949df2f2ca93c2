"""Link-state databases of OSPFv2, OSPFv3 and IS-IS, as routers print them."""

import re
from dataclasses import dataclass, replace

from checker.core import Network, limits
from checker.core.decoding import count_lines
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_choice
from checker.core.protocols import PROTOCOLS
from checker.formats import terminal
from checker.formats.links import Notices
from checker.formats.lsdb import cuts, ospfv3, scope, sections
from checker.formats.lsdb.isis import lsps, systems, topologies
from checker.formats.lsdb.platforms import PLATFORMS
from checker.formats.lsdb.readers import JSON_MODULES, READERS, Reader
from checker.formats.lsdb.reading import Builder, Doubts
from checker.formats.lsdb.records import IP, IPV6, Dump, Lsa, PrefixLsa
from checker.prose.wording import listing, some

_LONG_TEXT = 2**20
_KIND_OF_AREA = re.compile(rf"({IP}) \[(Stub|NSSA)\]")


@dataclass(frozen=True)
class Wanted:
    """Which part of the output to take. What is None is chosen by default."""

    area: str | None = None
    process: str | None = None
    level: int | str | None = None
    protocol: str | None = None
    topology: str | None = None


@dataclass(frozen=True)
class Read:
    """`cut` has the signs that the output is incomplete, and `platform` the kind of router that printed it.

    `areas` are those of a domain that it holds. `doubts` has what it could not renew.
    """

    network: Network
    cut: tuple[str, ...]
    platform: str | None
    areas: tuple[str, ...]
    doubts: Doubts


class Database:
    """Collects the LSAs of any number of files."""

    def __init__(self) -> None:
        self.dumps: list[Dump] = []
        self._hostnames: dict[str, str] = {}

    @property
    def title(self) -> str:
        return f"link-state database ({listing(dict.fromkeys(dump.vendor for dump in self.dumps))})"

    def read(self, log: str, file: str = "") -> bool:
        """Take the LSAs or the table of hostnames in this text. False if it is no router's output that can be read."""
        readers = _hinted_at(log) if len(log) > _LONG_TEXT else READERS
        if not readers:
            return False
        limits.require_within(count_lines(log), limits.MAX_DUMP_LINES, "lines")
        text = terminal.cleaned(log)
        dumps = [_read(reader, file, text, log) for reader in readers if reader.module.SIGN.search(text)]
        self.dumps += dumps
        hostnames = systems.hostnames_in(text) if "hostname" in text.lower() else {}
        self._hostnames |= hostnames
        return bool(dumps or hostnames)

    def network(self, wanted: Wanted, notices: Notices, earlier: Network | None = None) -> Read:
        protocol = self._protocol(wanted.protocol, earlier, notices)
        dumps = [dump for dump in self.dumps if any(lsa.protocol == protocol for lsa in dump.lsas)] or self.dumps
        lsas = [lsa for dump in dumps for lsa in dump.lsas if lsa.protocol == protocol]
        self._require_routers(lsas, dumps[0], protocol)
        is_whole = _is_for_the_domain(wanted, earlier)
        if is_whole:
            scopes = scope.choose_all(lsas, protocol, wanted.process, notices)
        else:
            level = wanted.level or (earlier.level if earlier else None)
            scopes = [scope.choose(lsas, protocol, _area_or_level(protocol, wanted, level), wanted.process, notices)]
        read_topology = None
        if protocol == "isis":
            chosen = [lsa for one in scopes for lsa in one.lsas]
            read_topology = topologies.keep_one(chosen, wanted.topology, earlier, notices)
            systems.identify(chosen, self._hostnames, earlier)
        elif wanted.topology:
            raise InputError("only IS-IS has topologies to choose from, and this is OSPF", "--topology")

        remarks = Notices()
        only_prefixes = [dump for dump in self.dumps if (dump.prefix_lsas or dump.printed) and not dump.lsas]
        built = Builder([*dumps, *only_prefixes], protocol, earlier, remarks).build(scopes, whole=is_whole)
        network = replace(built.network, topology="ipv6") if read_topology == IPV6 else built.network
        notices += dict.fromkeys((*built.cut, *remarks))
        if lack := _lack(network, built.lsas):
            # The notices tell of cuts, dropped links and other areas.
            advice = " ".join(notices) or f"Check that it is the whole of {_commands(dumps[0], protocol)}"
            raise InputError(f"{lack}. {advice}")
        return Read(network, built.cut, dumps[0].platform, built.areas, built.doubts)

    def _protocol(self, wanted: str | None, earlier: Network | None, notices: Notices) -> str:
        lsas = [lsa for dump in self.dumps for lsa in dump.lsas]
        telling = [lsa for lsa in lsas if lsa.links] or lsas
        held = {lsa.protocol for lsa in telling} or {self.dumps[0].protocol}
        if wanted:
            check_choice(wanted, tuple(PROTOCOLS), "--protocol")
            if wanted not in held:
                raise InputError(f"the output holds {listing(sorted(held))}, not {wanted}", "--protocol")
            return wanted
        chosen = (
            earlier.protocol
            if earlier and earlier.protocol in held
            else next(name for name in PROTOCOLS if name in held)
        )
        if others := sorted(held - {chosen}):
            notices.add(f"This is {PROTOCOLS[chosen].title}. --protocol also offers {listing(others)}.")
        return chosen

    @staticmethod
    def _require_routers(lsas: list[Lsa], dump: Dump, protocol: str) -> None:
        if any(lsa.is_router and (lsa.links or protocol != "isis") for lsa in lsas):
            return
        record = PROTOCOLS[protocol].record
        held = f"only the headers of {record}s, without their links"
        if any(lsa.attached or (lsa.id and protocol != "isis") for lsa in lsas):
            held = f"only network {record}s"
        elif any(lsps.OTHER_TOPOLOGIES in lsa.caveats for lsa in lsas):
            held = "no link of the standard topology or of that for IPv6"
        elif any(lsa.has_body for lsa in lsas):
            names = some(dict.fromkeys(lsa.name or lsa.id for lsa in lsas))
            raise InputError(f"there are no links, as no neighbour is listed by {names}. Check that adjacencies are up")
        raise InputError(f"the output holds {held}. Run {_commands(dump, protocol)}")


def _is_for_the_domain(wanted: Wanted, earlier: Network | None) -> bool:
    """Either word will do for either protocol, so that one choice serves whatever is pasted."""
    if earlier and earlier.areas and not wanted.area and not wanted.level:
        return True
    return scope.ALL in (wanted.area, wanted.level)


def _area_or_level(protocol: str, wanted: Wanted, level: int | str | None) -> str | None:
    if protocol == "isis" and wanted.area:
        raise InputError(f"IS-IS has levels, so choose one with --level, not the area {quote(wanted.area)}")
    if protocol != "isis" and wanted.level:
        raise InputError("only IS-IS has levels, and this is OSPF; choose an area with --area", "--level")
    return str(level) if protocol == "isis" and level else wanted.area


def _hinted_at(log: str) -> tuple[Reader, ...]:
    folded = log.lower()
    return tuple(reader for reader in READERS if any(hint in folded for hint in reader.hints))


def _read(reader: Reader, file: str, text: str, log: str) -> Dump:
    """`text` is the terminal's `log`, cleaned."""
    module = reader.module
    records = list(module.parse(text))
    lsas = [record for record in records if isinstance(record, Lsa)]
    dump = Dump(file, reader.title, lsas, platform=reader.platform_of(text), protocol=reader.protocol)
    dump.prefix_lsas = [record for record in records if isinstance(record, PrefixLsa)]
    dump.area_kinds = {area: "stub" if kind == "Stub" else "nssa" for area, kind in _KIND_OF_AREA.findall(text)}
    for lsa in dump.lsas:
        lsa.dump = dump
        # BIRD has given its LSAs that form already.
        if lsa.protocol == "ospfv3" and lsa.listing is None:
            ospfv3.normalise(lsa)
    dump.printed = sections.printed_in(dump, text, log)
    heading, body = module.HEADING.search(text), module.BODY.search(text)
    if dump.lsas and body:
        dump.lacks_head = not heading or body.start() < heading.start()
    dump.has_networks = bool(module.NETWORKS.search(text))
    if dump.lsas:
        dump.is_closed = module in JSON_MODULES or cuts.has_total_after(text, dump.lsas[-1].first_line)
    dump.ends_at_pager = terminal.ends_at_pager(log)
    if dump.lsas and not log[-1].isspace():
        dump.ends_in_value = dump.lsas[-1].last_line == text.count("\n") + 1
    return dump


def _commands(dump: Dump, protocol: str) -> str:
    commands = PLATFORMS[dump.platform].commands.get(protocol) if dump.platform else None
    return listing(map(quote, commands)) if commands else "the command that prints the whole database"


def _lack(network: Network, lsas: list[Lsa]) -> str | None:
    """What keeps this from being a network to plan on."""
    subject = f"area {network.area}" if network.area else "the output"
    links = [link for lsa in lsas for link in lsa.transit_links]
    if links and all(link.metric is None for link in links):
        return f"no costs could be read for {subject}"
    if not network.arcs:
        return f"there are no links between the routers of {subject}"
    return None
