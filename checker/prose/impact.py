"""What a change does to the routes, in sentences."""

from collections.abc import Iterator, Sequence

from checker.core.result import Impact, LinkShift
from checker.prose.loads import load_lines
from checker.prose.prefixes import prefix_details, prefix_sentence
from checker.prose.wording import Words, counted, listing

LINKS_NAMED = 3


def impact_sentence(impact: Impact) -> str:
    moved = counted(impact.routes_moved, "route moves", "routes move") if impact.routes_moved else "No route moves"
    if impact.routes_lost:
        return f"{moved}, and {counted(impact.routes_lost, 'is', 'are')} lost."
    return f"{moved}."


def impact_lines(words: Words, impact: Impact) -> Iterator[str]:
    yield impact_sentence(impact)
    effects = [
        (impact.routes_longer, "path gets longer", "paths get longer"),
        (impact.routes_losing_ecmp, "path loses ECMP", "paths lose ECMP"),
        (impact.pairs_made_asymmetric, "pair becomes asymmetric", "pairs become asymmetric"),
    ]
    if found := [counted(*effect) for effect in effects if effect[0]]:
        yield f"  {listing(found)}."
    if impact.gains:
        yield f"  Gaining most paths: {_links(words, impact.gains)}."
    if impact.losses:
        yield f"  Losing most paths: {_links(words, impact.losses)}."
    if sentence := prefix_sentence(impact.prefixes):
        yield sentence
        yield from (f"  {detail}" for detail in prefix_details(words, impact.prefixes))
    if impact.loads:
        yield from load_lines(words, impact.loads)


def _links(words: Words, shifts: Sequence[LinkShift]) -> str:
    return listing(f"{words.path([one.arc])} ({one.before:,.0f} → {one.after:,.0f})" for one in shifts[:LINKS_NAMED])
