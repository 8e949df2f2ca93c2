"""What every reader of demands produces, and the step from the names in a file to a network's routers."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from checker.core import Demand, Network, limits
from checker.core.addresses import checked_span, span_of
from checker.core.errors import InputError, quote
from checker.core.field_rules import suggestion
from checker.formats.links import Notices
from checker.formats.tables import text_of
from checker.prose.wording import counted, some

_WITH_PORT = re.compile(r"(?:\[(.+)\]|([^:]+)):\d+")
_HOST_LENGTHS = ("/32", "/128")


class Entry(NamedTuple):
    """A demand as its file names it, in Mbit/s."""

    source: str
    destination: str
    rate: float
    place: str


@dataclass(frozen=True)
class Model:
    """A planning tool's file, which may have a network, demands, or both."""

    network: Network | None
    demands: Sequence[Entry]
    demand_notices: tuple[str, ...] = ()


class Routers:
    """Finds a router by its id, else its name, else one of its addresses, else either of those in another case."""

    def __init__(self, network: Network) -> None:
        self._network = network
        routers = [network.node[router] for router in network.routers]
        ids = [(node.id, node.id) for node in routers]
        names = [(node.name, node.id) for node in routers if node.name]
        addresses = [(arc.address.partition("/")[0], arc.tail) for arc in network.arcs if arc.address]
        self._exact = [_grouped(ids), _grouped(names), _grouped(addresses)]
        self._folded = _grouped((text_of(text).casefold(), router) for text, router in (*ids, *names))
        self._found: dict[str, str] = {}

    def find(self, text: str, place: str) -> str:
        if text not in self._found:
            self._found[text] = self._look_up(text, place)
        return self._found[text]

    def find_destination(self, text: str, place: str) -> str:
        """A router, or else a prefix that lies in one that is announced."""
        if "/" not in text or text in self or span_of(text) is None:
            return self.find(text, place)
        prefix = str(checked_span(text, place))
        if not self._network.prefixes.longest_match(prefix):
            raise InputError(f"no router announces {quote(text)}, or a prefix that covers it", place)
        return prefix

    def find_host(self, text: str, place: str) -> str | None:
        """As monitoring names a router: perhaps with a port or a domain, or by its loopback. None if it is unknown."""
        parts = _WITH_PORT.fullmatch(text)
        host = parts[1] or parts[2] if parts else text
        is_address = span_of(host) is not None
        for name in (text, host, host if is_address else host.partition(".")[0]):
            if name in self:
                return self.find(name, place)
        return self._by_host.get(host.casefold() if is_address else host.casefold().partition(".")[0])

    @cached_property
    def _by_host(self) -> dict[str, str]:
        """The host routes, and the first parts of the names, that only one router has."""
        network = self._network
        own = (one for one in network.prefixes.announcements if one.kind == "internal")
        hosts = [(one.prefix.partition("/")[0], one.router) for one in own if one.prefix.endswith(_HOST_LENGTHS)]
        hosts += [(network.node[router].label.casefold().partition(".")[0], router) for router in network.routers]
        return {host: min(routers) for host, routers in _grouped(hosts).items() if len(routers) == 1}

    def __contains__(self, cell: object) -> bool:
        text = text_of(cell)
        return any(text in table for table in self._exact) or text.casefold() in self._folded

    def _look_up(self, text: str, place: str) -> str:
        found = next((table[text] for table in self._exact if text in table), self._folded.get(text.casefold(), set()))
        found = found - self._network.lans
        if len(found) > 1:
            raise InputError(f"{quote(text)} is ambiguous; use {some(map(quote, sorted(found)), word='or')}", place)
        if not found:
            hint = suggestion(text, (self._network.node[router].label for router in self._network.routers))
            raise InputError(f"unknown router {quote(text)}{hint}", place)
        return found.pop()


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    groups = defaultdict(set)
    for text, router in pairs:
        groups[text].add(router)
    return dict(groups)


def resolved(entries: Sequence[Entry], network: Network, notices: Notices) -> tuple[Demand, ...]:
    """One demand for each pair that has any traffic."""
    limits.require_within(sum(bool(entry.rate) for entry in entries), limits.MAX_DEMANDS, "demands")
    routers = Routers(network)
    rates: dict[tuple[str, str], float] = defaultdict(float)
    local = repeated = 0
    for source, destination, rate, place in entries:
        pair = routers.find(source, place), routers.find_destination(destination, place)
        if not rate:
            continue
        if pair[0] == pair[1]:
            local += 1
            continue
        repeated += pair in rates
        rates[pair] += rate
        if rates[pair] > limits.MAX_RATE:
            raise InputError(f"this pair's rates add up past the limit of {limits.MAX_RATE:g} Mbit/s", place)
    if not rates:
        raise InputError("there is no traffic between two routers in this file")
    if local:
        notices.add(f"Left out, as they cross no link: {counted(local, 'demand')} from a router to itself.")
    if repeated:
        notices.add(f"Added to an earlier one of the same pair: {counted(repeated, 'demand')}.")
    return tuple(Demand(*pair, rate) for pair, rate in rates.items())


def numbered_lines(text: str) -> Iterator[tuple[str, str]]:
    """The lines that are neither empty nor a comment, each after its place."""
    limits.require_within(text.count("\n"), limits.MAX_DUMP_LINES, "lines")
    for number, line in enumerate(text.splitlines(), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield f"line {number}", line
