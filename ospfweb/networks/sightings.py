"""What an import shows beside the network: when each area was last read, and how a router's own table compares."""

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
    if (seen, audits) == (locked.areas_seen, locked.table_audits):
        return
    fields: dict[str, object] = {"areas_seen": seen, "table_audits": audits}
    if imported.areas and locked.last_seen_at:
        fields["last_seen_at"] = min(map(datetime.fromisoformat, seen.values()))
    Network.objects.filter(pk=network.pk).update(**fields)


def last_seen(network: Network) -> dict[str, datetime]:
    return {area: datetime.fromisoformat(time) for area, time in network.areas_seen.items()}


def stale_areas(network: Network) -> list[str]:
    if not network.stale_after_hours:
        return []
    long_ago = timezone.now() - timedelta(hours=network.stale_after_hours)
    return [area for area, time in last_seen(network).items() if time < long_ago]
