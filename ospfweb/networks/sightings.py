"""What an import shows beside the network: when each area was read, what is in doubt, and how a table compares."""

from dataclasses import asdict
from datetime import datetime, timedelta

from django.utils import timezone

from checker.formats import Imported
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network


def record(network: Network, imported: Imported) -> None:
    """A domain counts as seen when its oldest area was, so that one silent router is not hidden by the others."""
    locked, now, value = lock(Network, network.pk), timezone.now().isoformat(), imported.plan.network
    seen = locked.areas_seen | dict.fromkeys(imported.areas, now)
    seen = {area.id: seen[area.id] for area in value.areas if area.id in seen}
    audits = {router: audit for router, audit in locked.table_audits.items() if router in value.node}
    audits |= {audit.router: asdict(audit) | {"at": now, "revision": locked.live_number} for audit in imported.tables}
    _record_doubts(locked, imported)
    if (seen, audits) == (locked.areas_seen, locked.table_audits):
        return
    fields: dict[str, object] = {"areas_seen": seen, "table_audits": audits}
    if imported.areas and locked.last_seen_at:
        fields["last_seen_at"] = min(map(datetime.fromisoformat, seen.values()))
    Network.objects.filter(pk=network.pk).update(**fields)


def _record_doubts(network: Network, imported: Imported) -> None:
    """Nobody reads a cron job's output. A doubt lasts until a database that could raise it again does not."""
    if imported.doubts is None:
        return
    read, known = set(imported.areas or [""]), {area.id for area in imported.plan.network.areas} or {""}
    lacks = {area: lack for area, lack in network.lacks.items() if area in known - read}
    if imported.doubts.lack:
        lacks |= dict.fromkeys(read, imported.doubts.lack)
    waiting = {area: shown_by for area, shown_by in network.areas_behind.items() if area in known - read}
    behind = {area: shown_by for area, shown_by in waiting.items() if not read.issuperset(shown_by)}
    behind |= dict.fromkeys(imported.doubts.areas, sorted(read))
    if (lacks, behind) != (network.lacks, network.areas_behind):
        Network.objects.filter(pk=network.pk).update(lacks=lacks, areas_behind=behind)


def last_seen(network: Network) -> dict[str, datetime]:
    return {area: datetime.fromisoformat(time) for area, time in network.areas_seen.items()}


def stale_areas(network: Network) -> list[str]:
    if not network.stale_after_hours:
        return []
    long_ago = timezone.now() - timedelta(hours=network.stale_after_hours)
    return [area for area, time in last_seen(network).items() if time < long_ago]
