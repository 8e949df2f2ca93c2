"""Whether a database that a collector brings can be believed: it is whole, of all the network, and not out of date."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from django.utils import timezone

import checker
from checker.formats import Imported, lsdb
from checker.formats.lsdb.records import MAX_AGE, Lsa
from checker.formats.traffic.entries import Routers
from checker.prose.wording import counted
from ospfweb.networks import screening, services
from ospfweb.networks.models import Network

# Routers that were all restarted count from the beginning again.
SEQUENCES_HOLD_FOR = timedelta(seconds=MAX_AGE)


def whole(network: Network, files: Sequence[tuple[str, str]]) -> Imported:
    imported = services.import_for(network, files, protocol=network.protocol, **services.scope_of(network))
    if not imported.format.startswith("link-state database"):
        raise checker.InputError("the router printed no link-state database")
    if doubts := screening.doubts(network, imported):
        raise screening.Doubtful(" ".join(doubts))
    return imported


def lsas_in(network: Network, text: str) -> list[Lsa]:
    database = lsdb.Database()
    database.read(text)
    return [lsa for dump in database.dumps for lsa in dump.lsas if lsa.protocol == network.protocol]


def is_of_other_areas(live: checker.Network, lsas: Sequence[Lsa]) -> bool:
    """Where the network is one area or level, a router outside it has nothing to add."""
    own = str(live.level) if live.level else live.area
    return bool(own and lsas) and not live.areas and all(lsa.area not in (own, None) for lsa in lsas)


def refuse_an_island(live: checker.Network, seen: checker.Network, lsas: Sequence[Lsa], router: str | None) -> None:
    """A router that is cut off keeps the others' LSAs for an hour, so only those that it reaches count."""
    known = Routers(seen)
    viewers = {known.find_host(name, "") for name in {lsa.viewer for lsa in lsas} if name} - {None} or {router}
    parts = _parts(seen)
    reached = max(map(len, [part for part in parts if part & viewers] or parts))
    expected = max(map(len, _parts(live)), default=0)
    if 2 * reached < expected:
        cause = f"It reaches {counted(reached, 'router')}, where {expected:,} are live."
        raise screening.Doubtful(f"{cause} If the others are gone for good, import the network by hand.")


def _parts(network: checker.Network) -> list[set[str]]:
    """The routers of each part that links hold together."""
    parts, left = [], set(network.node)
    while left:
        part = [left.pop()]
        for node in part:
            arcs = map(network.arc.__getitem__, network.arcs_at(node))
            reached = {end for arc in arcs for end in (arc.tail, arc.head)} & left
            left -= reached
            part += reached
        parts.append(set(part) - network.lans)
    return parts


def sequences_of(lsas: Iterable[Lsa]) -> dict[str, int]:
    """The highest of each LSA. BIRD prints none."""
    numbered = sorted((lsa for lsa in lsas if lsa.sequence), key=lambda lsa: lsa.recency)
    return {" ".join(map(str, (lsa.area, lsa.process, *lsa.key))): lsa.recency[0] for lsa in numbered}


def refuse_an_older(network: Network, sequences: dict[str, int]) -> None:
    """One router may start counting again, but then its neighbours' LSAs are newer."""
    stored = _stored_sequences(network)
    changes = [sequences[key] - stored[key] for key in sequences.keys() & stored.keys()]
    if changes and min(changes) < 0 and max(changes) <= 0:
        raise screening.Doubtful("Its database is older than one that was stored within the last hour.")


def remember(network: Network, sequences: dict[str, int]) -> None:
    numbers = _stored_sequences(network) | sequences
    Network.objects.filter(pk=network.pk).update(sequences={"at": timezone.now().isoformat(), "numbers": numbers})


def _stored_sequences(network: Network) -> dict[str, int]:
    stored = Network.objects.values_list("sequences", flat=True).get(pk=network.pk)
    is_recent = stored and timezone.now() - datetime.fromisoformat(stored["at"]) < SEQUENCES_HOLD_FOR
    return stored["numbers"] if is_recent else {}
