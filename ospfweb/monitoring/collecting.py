"""What a collector brings: routers' databases and interfaces, counters, and word of the sources that failed."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.text import Truncator

import checker
from checker import InputError
from checker.core.errors import printable, quote
from checker.formats import Imported
from checker.formats.interfaces import Inventory, described, router_of
from checker.formats.lsdb.records import Lsa
from checker.formats.names import Names
from checker.prose.wording import counted
from ospfweb.errors import Refused
from ospfweb.monitoring import counters, databases, importing
from ospfweb.monitoring.triggers import follow_traffic
from ospfweb.networks import screening, services
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network, Source
from ospfweb.teams import tokens
from ospfweb.teams.models import Token, User

LONGEST_ERROR = 500
LONGEST_TOKEN_NAME = 200
# A source that no collector names any more is forgotten after this.
FORGOTTEN_AFTER = timedelta(days=7)


@dataclass(frozen=True)
class Report:
    """Of one source, with whatever could be read from it. `router` is its id, where the collector was told that."""

    name: str
    error: str = ""
    router: str = ""
    database: str = ""
    inventory: Inventory | None = None
    counters: str = ""
    at: datetime | None = None
    interval: float | None = None
    notices: tuple[str, ...] = ()
    is_partial: bool = False


@dataclass
class Outcome:
    errors: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)


def store(*, network: Network, reports: Sequence[Report], author: User) -> Outcome:
    """No source's fault keeps what the others have brought from being stored."""
    network.require_active()
    outcome = Outcome({report.name: report.error for report in reports if report.error})
    _store_databases(network, [report for report in reports if report.database], author, outcome)
    _store_inventories(network, reports, author, outcome)
    network.refresh_from_db()
    for report in (report for report in reports if report.counters):
        try:
            pushed = counters.push(
                network=network,
                data=report.counters,
                author=author,
                at=report.at,
                interval=report.interval,
                notices=report.notices,
                is_partial=report.is_partial,
            )
            if not pushed.is_used:
                raise Refused(" ".join(pushed.notices))
            outcome.notices += pushed.notices
        except (InputError, Refused) as error:
            outcome.errors[report.name] = str(error)
    _note_sources(network, reports, outcome)
    return outcome


def issue_token(*, network: Network, user: User) -> tuple[Token, str]:
    name = Truncator(f"Pushes to {network}").chars(LONGEST_TOKEN_NAME)
    return tokens.issue(user=user, name=name, can_write=True, network_id=network.pk)


def sources_of(network: Network) -> QuerySet[Source]:
    """Those that fail come first."""
    return network.sources.order_by("-is_failing", "name")


class _Believed(NamedTuple):
    name: str
    imported: Imported | None
    sequences: dict[str, int]


def _store_databases(network: Network, reports: list[Report], author: User, outcome: Outcome) -> None:
    """Each is judged alone, as a whole one beside it would hide that it is cut."""
    if not reports:
        return
    live = services.load(network.live)
    believed: dict[str, _Believed] = {}
    outside: dict[str, str] = {}
    for report in (report for report in reports if report.database not in believed):
        lsas: list[Lsa] = []
        try:
            lsas = databases.lsas_in(network, report.database)
            imported = databases.whole(network, [(report.name, report.database)])
            databases.refuse_an_island(live, imported.plan.network, lsas, _router_of(live, report))
            # Only a lone import is used again, and a hundred would fill the memory.
            kept = None if believed else imported
            believed[report.database] = _Believed(report.name, kept, databases.sequences_of(lsas))
        except (InputError, Refused) as error:
            errors = outside if databases.is_of_other_areas(live, lsas) else outcome.errors
            errors[report.name] = str(error)
    if not believed:
        outcome.errors |= outside
        screening.note_refusal(network=network, cause=outcome.errors[reports[0].name], actor=author)
        return
    try:
        _store_together(network, believed, author)
    except (InputError, Refused) as error:
        screening.note_refusal(network=network, cause=str(error), actor=author)
        outcome.errors |= {report.name: str(error) for report in reports if report.database in believed}


def _store_together(network: Network, believed: dict[str, _Believed], author: User) -> None:
    """`believed` is by each database's text."""
    numbers = (pair for one in believed.values() for pair in one.sequences.items())
    newest = dict(sorted(numbers))
    databases.refuse_an_older(network, newest)
    first, *others = believed.values()
    files = [(one.name, text) for text, one in believed.items()]
    imported = first.imported if first.imported and not others else databases.whole(network, files)
    importing.store_again(network=network, author=author, imported=imported, by_script=True)
    databases.remember(network, newest)


def _router_of(live: checker.Network, report: Report) -> str | None:
    return report.router or router_of(live, report.inventory or Inventory("", ()), report.name)


@transaction.atomic
def _store_inventories(network: Network, reports: Sequence[Report], author: User, outcome: Outcome) -> None:
    """Only what is new is written, as the same comes every few minutes."""
    locked = lock(Network, network.pk)
    value = services.load(locked.live)
    inventories: dict[str, Inventory] = {}
    for report in reports:
        if report.inventory is None:
            continue
        found = router_of(value, report.inventory, report.name)
        router = report.router or found
        if router is None or router not in value.routers:
            outcome.errors.setdefault(report.name, "It is none of the live network's routers. Check its id.")
        elif found not in (None, router) or router in inventories:
            outcome.errors.setdefault(
                report.name, f"It answers as the router {quote(found or router)}. Check its host."
            )
        else:
            inventories[router] = report.inventory
    names, speeds = described(value, inventories)
    stored = asdict(Names(**locked.names))
    if any(given.items() - stored[kind].items() for kind, given in asdict(names).items()):
        services.rename(network=locked, names=names, actor=author)
    if changed := speeds.items() - locked.speeds.items():
        Network.objects.filter(pk=network.pk).update(speeds=locked.speeds | speeds)
        locked.log(author, "capacities", f"collected {counted(len(changed), 'interface speed')} in {locked}")
        follow_traffic(locked)


@transaction.atomic
def _note_sources(network: Network, reports: Sequence[Report], outcome: Outcome) -> None:
    lock(Network, network.pk)
    now, known = timezone.now(), {source.name: source for source in network.sources.all()}
    sources = [known.get(report.name) or Source(network=network, name=report.name) for report in reports]
    for source in sources:
        source.is_failing = source.name in outcome.errors
        if source.is_failing:
            source.failed_at, source.error = now, Truncator(printable(outcome.errors[source.name])).chars(LONGEST_ERROR)
        else:
            source.succeeded_at = now
    Source.objects.bulk_update([one for one in sources if one.pk], ["succeeded_at", "failed_at", "error", "is_failing"])
    Source.objects.bulk_create(source for source in sources if not source.pk)
    long_ago = now - FORGOTTEN_AFTER
    network.sources.exclude(Q(succeeded_at__gt=long_ago) | Q(failed_at__gt=long_ago)).delete()
