"""One LSA for each router or LAN, where OSPFv3 or IS-IS may spread it over several."""

from collections import defaultdict

from checker.formats.lsdb.records import MAX_AGE, Lsa


def joined(lsas: list[Lsa]) -> list[Lsa]:
    """`lsas` holds one copy of each part."""
    parts = defaultdict(list)
    for lsa in lsas:
        parts[lsa.key[:-1]].append(lsa)
    return [_whole(sorted(group, key=lambda lsa: lsa.part)) for group in parts.values()]


def _whole(parts: list[Lsa]) -> Lsa:
    """The part that was printed last stands for all, as it is the one that a cut would have hit."""
    current = [part for part in parts if not part.flushed]
    if not current:
        return parts[0]
    first = current[0]
    whole = next((part for part in current if part.is_last), current[-1])
    if first.protocol == "isis" and first.part:
        # ISO 10589, 7.2.5: without fragment 0, the others count for nothing.
        whole.age = MAX_AGE
        return whole
    links = [link for part in current for link in part.links]
    # A router in transition lists each neighbour with a narrow metric and a wide one, and the wide one counts.
    wide = {link.target for link in links if not link.is_narrow}
    counts = [part.declared_links for part in current]
    whole.sends_narrow = any(link.is_narrow for link in links)
    whole.links = [link for link in links if not (link.is_narrow and link.target in wide)]
    whole.declared_links = None if None in counts else sum(filter(None, counts))
    whole.attached = [router for part in current for router in part.attached]
    whole.caveats = {caveat for part in current for caveat in part.caveats}
    whole.reaches = [reach for part in current for reach in part.reaches]
    whole.no_transit, whole.is_attached, whole.bits = first.no_transit, first.is_attached, first.bits
    whole.area_address = first.area_address
    return whole
