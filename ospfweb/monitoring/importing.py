"""Storing what was read from files: the network, its traffic, and a plan of any wishes that came with it."""

import re
from dataclasses import dataclass, replace
from functools import partial

from django.db import transaction

import checker
from checker.core.areas import BACKBONE
from checker.formats import Imported
from checker.formats.importing import BESIDE_THE_NETWORK
from checker.prose.wording import counted
from ospfweb.analysis import submissions
from ospfweb.analysis.models import Run
from ospfweb.monitoring import triggers
from ospfweb.networks import screening, sightings, traffic
from ospfweb.networks import services as networks
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.plans import loading
from ospfweb.teams.models import Team, User

LONGEST_NAME = 200
_SCOPE = re.compile(r"Area [\d.]+|OSPF area|IS-IS|Level [12]|(OSPF|OSPFv3|IS-IS) domain")


@dataclass(frozen=True)
class Stored:
    """`is_new` is False if the live revision already held this state. `check` is that of the plan, if one came.

    Prefixes that no plan names are renewed without a new revision.
    """

    revision: NetworkRevision
    is_new: bool
    check: Run | None = None
    has_new_prefixes: bool = False


@transaction.atomic
def store_new(*, team: Team, author: User, imported: Imported, name: str = "", message: str = "") -> Stored:
    value = replace(imported.plan.network, name=name or _own_name(imported.plan.network))
    revision = networks.create_network(team=team, author=author, value=value, message=message, notices=imported.notices)
    _store_platform_and_demands(revision.network, imported, author)
    sightings.record(revision.network, imported)
    return Stored(revision, True, _store_wishes(revision, replace(imported.plan, network=value), author, message))


@transaction.atomic
def store_again(
    *,
    network: Network,
    author: User,
    imported: Imported,
    message: str = "",
    force: bool = False,
    by_script: bool = False,
) -> Stored:
    """Raises `Doubtful` for a cut dump or another network's, unless forced."""
    doubts = screening.doubts(lock(Network, network.pk), imported)
    if doubts and not force:
        raise screening.Doubtful(" ".join(doubts))
    has_new_traffic = _store_platform_and_demands(network, imported, author)
    earlier_prefixes = lock(Network, network.pk).live.prefix_digest
    store = triggers.revise if imported.format == BESIDE_THE_NETWORK else partial(triggers.push, by_script=by_script)
    notices = list(dict.fromkeys([*doubts, *imported.notices]))
    revision, is_new = store(
        network=network, author=author, value=imported.plan.network, message=message, notices=notices
    )
    sightings.record(network, imported)
    stored = Stored(revision, is_new, has_new_prefixes=revision.prefix_digest != earlier_prefixes)
    if has_new_traffic:
        triggers.follow_traffic(network)
    if by_script and not _brings_new_paths(network, imported):
        return stored
    return replace(stored, check=_store_wishes(revision, imported.plan, author, message))


def _own_name(value: checker.Network) -> str:
    """A database has no name but its area's or level's, which every network has."""
    if value.name and not _SCOPE.fullmatch(value.name):
        return value.name
    title = f"{value.terms.title} network of {counted(len(value.routers), 'router')}"
    return title if value.area in (None, BACKBONE) else f"{title}, area {value.area}"


def _store_platform_and_demands(network: Network, imported: Imported, author: User) -> bool:
    """Pages then offer that kind of router's commands. Says whether any traffic was new."""
    if imported.platform:
        network.platform = imported.platform
        network.save(update_fields=["platform"])
    if not imported.plan.demands:
        return False
    _, is_new = traffic.store(network=network, name=traffic.USUAL_NAME, demands=imported.plan.demands, author=author)
    return is_new


def _brings_new_paths(network: Network, imported: Imported) -> bool:
    """A script sends the same files again and again, and the routing in its plan document is merely today's."""
    if not imported.has_wanted_paths:
        return False
    wanted = _paths_in(imported.plan.sp_graphs), imported.plan.intents
    namesakes = network.plans.filter(name=_plan_name(network, imported.plan), archived_at=None)
    newest = (plan.newest for plan in namesakes)
    return all((_paths_in(loading.load_graphs(one.sp_graphs)), loading.load_intents(one)) != wanted for one in newest)


def _paths_in(graphs: tuple[checker.SPGraph, ...]) -> dict[str, set[str]]:
    return {graph.name: set(graph.arcs) for graph in graphs}


def _plan_name(network: Network, value: checker.Plan) -> str:
    return value.name or f"Wanted paths on {network.name}"[:LONGEST_NAME]


def _store_wishes(revision: NetworkRevision, value: checker.Plan, author: User, message: str) -> Run | None:
    if not value.sp_graphs and not value.intents:
        return None
    network = revision.network
    value = replace(value, name=_plan_name(network, value))
    return submissions.submit_plan(team=network.team, network=network, author=author, value=value, message=message)
