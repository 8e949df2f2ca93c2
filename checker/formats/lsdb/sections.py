"""Which kinds of LSA an output was asked for. One that is printed and empty has gone; one that is not may not have."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import get_args

from checker.formats.lsdb.platforms import PLATFORMS
from checker.formats.lsdb.prefix_fields import prefix_kind
from checker.formats.lsdb.records import Dump, PrefixKind, Section

EVERY_KIND: tuple[PrefixKind, ...] = get_args(PrefixKind)
_INSIDE_AN_AREA: tuple[PrefixKind, ...] = ("summary", "asbr", "nssa")
# The brief listing has the same headings, above a table of headers.
_HEADING = re.compile(r"(?m)^([\w -]{1,40}) Link States(?: \(Area (\d+(?:\.\d+){3}))?.*+(?!\s*(?:Link ID|ADV Router))")
_KEY_IN_JSON = re.compile(r'"(summary|asbrSummary|asExternal|nssaExternal)LinkStates"')
_COMMAND = re.compile(r"(?m)\b(?:da[a-z]{0,6}|lsdb) +([a-z][a-z -]{2,30})$(?!\s*[%^])")
_TITLE = re.compile(r"(?m)^OSPF(?:v3)? .{0,60}[Rr]outer(?: with |-| )(?:ID|id).*")
_LAST_PART_OF_FRR = re.compile(r"(?m)^AS Scoped Link State Database")


def printed_in(dump: Dump, text: str, log: str) -> set[Section]:
    """`text` is the terminal's `log`, cleaned."""
    if dump.protocol == "isis":
        return set()
    if _is_the_whole_database(dump, text, log):
        return {(kind, None) for kind in EVERY_KIND}
    headed = {(kind, area or None) for words, area in _HEADING.findall(text) if (kind := prefix_kind(words))}
    if dump.platform == "frr" and headed:
        # FRR has a heading for each area, even an empty one.
        return headed
    return {(kind, None) for kind in (*(kind for kind, _ in headed), *_kinds_asked_for(dump, text))}


def _commands_of(dump: Dump) -> tuple[str, ...]:
    protocol = dump.lsas[0].protocol if dump.lsas else dump.protocol
    return PLATFORMS[dump.platform].commands.get(protocol, ()) if dump.platform else ()


def _is_the_whole_database(dump: Dump, text: str, log: str) -> bool:
    commands = _commands_of(dump)
    if dump.platform in (None, "bird"):
        return True
    if len(commands) > 1:
        # Each command prints the title, though it may print nothing else.
        titles = Counter(_TITLE.findall(text))
        return dump.platform != "frr" and max(titles.values(), default=0) >= len(commands)
    # One command prints all, and the externals last.
    if any(lsa.kind == "external" for lsa in dump.prefix_lsas) or _LAST_PART_OF_FRR.search(text):
        return True
    return any(f"{command}\n" in text for command in commands) and log.rstrip().endswith(("#", ">"))


def _kinds_asked_for(dump: Dump, text: str) -> Iterator[PrefixKind]:
    held = {lsa.kind for lsa in dump.prefix_lsas}
    yield from held
    if len(_commands_of(dump)) == 1 and "summary" in held:
        yield from _INSIDE_AN_AREA
    for words in (*_KEY_IN_JSON.findall(text), *_COMMAND.findall(text)):
        if kind := "external" if words == "ase" else prefix_kind(words):
            yield kind
