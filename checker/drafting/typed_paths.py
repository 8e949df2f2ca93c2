"""One path as it is typed. A name may itself hold "-" or ">", so the names decide where the text is cut."""

import re
from collections.abc import Iterator
from functools import cache

from checker.core import Arc, Intent, Network
from checker.core.errors import InputError
from checker.core.limits import require_within
from checker.formats.paths import Path, Resolver

MOST_HOPS = 100
LONGEST_TEXT = 10_000
_ARROW = re.compile(r"[-=]{0,3}>{1,3}|→")


def read_path(network: Network, text: str) -> list[Arc]:
    """The arcs along "A > B -> C". Of parallel links, today's cheapest, unless one is named as "A [et-0] > B"."""
    resolver = Resolver(network)
    stops = _stops(resolver, text)
    return resolver.resolve(Path(stops, "The path"))[2] if stops else []


def read_followed_path(network: Network, text: str) -> Intent | None:
    """The intent that a path is, if it ends in a prefix or lies in a domain."""
    resolver = Resolver(network)
    stops = _stops(resolver, text)
    return resolver.as_intent(Path(stops, "The path")) if len(stops) > 1 else None


def _stops(resolver: Resolver, text: str) -> tuple[str, ...]:
    require_within(len(text), LONGEST_TEXT, "characters", "the path")
    require_within(len(_ARROW.findall(text)), MOST_HOPS, "hops", "the path")

    @cache
    def readings(rest: str) -> tuple[tuple[str, ...], ...]:
        """Up to two: one is the answer, and a second makes it ambiguous."""
        if not rest.strip():
            return ((),)
        found = [(name, *others) for name, after in _cuts(rest) if resolver.knows(name) for others in readings(after)]
        return tuple(dict.fromkeys(found))[:2]

    if len(readings(text)) > 1:
        raise InputError("The path can be read in two ways. Put a space on both sides of each arrow.")
    # With no reading, the plain one makes the resolver name the router that it does not know.
    plain = tuple(word.strip() for word in _ARROW.split(text) if word.strip())
    return readings(text)[0] if readings(text) else plain


def _cuts(text: str) -> Iterator[tuple[str, str]]:
    """Every way to cut the text into a first name and what follows its arrow."""
    for arrow in _ARROW.finditer(text):
        # In "A->B" the dash may be the arrow's shaft or the end of the name.
        for end in range(*arrow.span()):
            yield text[:end].strip(), text[arrow.end() :]
    yield text.strip(), ""
