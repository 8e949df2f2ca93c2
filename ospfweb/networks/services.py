"""Storing networks and reading them back as `checker` values."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import transaction
from django.db.models import F, Q

import checker
from checker.core.areas import BACKBONE
from checker.core.document import network_from_document, network_to_document
from checker.core.errors import quote
from checker.core.field_rules import check_text
from checker.formats import Imported, import_files
from checker.formats.names import Names, with_names
from ospfweb import storage
from ospfweb.networks import prefix_sets
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.teams.models import Team, User

NETWORKS_KEPT = 4


@transaction.atomic
def create_network(
    *, team: Team, author: User, value: checker.Network, message: str = "", notices: Sequence[str] = ()
) -> NetworkRevision:
    network = Network.objects.create(team=team, name=value.name or "Unnamed network")
    return add_revision(network=network, author=author, value=value, message=message, notices=notices)


@transaction.atomic
def add_revision(
    *,
    network: Network,
    author: User,
    value: checker.Network,
    message: str = "",
    notices: Sequence[str] = (),
    from_plan: bool = False,
    is_expected: bool = False,
) -> NetworkRevision:
    """The revision becomes the live one, unless it only came with a plan."""
    locked = lock(Network, network.pk)
    locked.require_active()
    network.newest_number = locked.newest_number + 1
    if from_plan:
        network.save(update_fields=["newest_number"])
    else:
        network.live_number = network.newest_number
        network.name = value.name or locked.name
        network.protocol = value.protocol
        network.save(update_fields=["newest_number", "live_number", "name", "protocol"])
    revision = network.revisions.create(
        number=network.newest_number,
        document=stored_form(value),
        digest=content_digest(value),
        prefix_digest=prefix_sets.store(network, value.prefixes),
        router_count=len(value.routers),
        arc_count=len(value.arcs),
        author=author,
        message=storage.checked_message(message),
        notices=list(notices),
        from_plan=from_plan,
        is_expected=is_expected,
    )
    if not is_expected:
        network.log(author, "revised", f"saved {revision}", revision.get_absolute_url())
    return revision


@transaction.atomic
def push(
    *,
    network: Network,
    author: User,
    value: checker.Network,
    message: str = "",
    notices: Sequence[str] = (),
    matters: Callable[[checker.Network, checker.Network], bool] | None = None,
) -> tuple[NetworkRevision, bool]:
    """Store the network's present state, unless the live revision has it. Says whether a revision was made.

    None is made either if only prefixes differ, and `matters` is given and says that no plan rests on those.
    """
    locked = lock(Network, network.pk)
    locked.require_active()
    live = locked.live
    value = replace(value, name=value.name or live.document.get("name", ""))
    if _shows(live, value) and live.prefix_digest == value.prefixes.digest:
        return live, False
    if matters and _has_the_links_of(live, value) and not matters(load_unnamed(live), value):
        prefix_sets.renew(locked, value.prefixes)
        return locked.live, False
    return add_revision(network=network, author=author, value=value, message=message, notices=notices), True


def expect(*, network: Network, costs: Mapping[str, int], author: User | None) -> None:
    """Say that the routers have these costs, or soon will. The network is locked."""
    revision = live_with(network=network, costs=costs, author=author) if author else network.live
    network.expected_number = revision.number if revision.is_expected else None
    network.save(update_fields=["expected_number"])


def live_with(*, network: Network, costs: Mapping[str, int], author: User) -> NetworkRevision:
    """The live revision if it has these costs, or else one that has."""
    live = load_unnamed(network.live)
    changed = dict(settable(live, costs).items() - stored_costs(network.live).items())
    if not changed:
        return network.live
    arcs = tuple(replace(arc, cost=changed[arc.id]) if arc.id in changed else arc for arc in live.arcs)
    value = replace(live, arcs=arcs)
    same = network.revisions.filter(digest=content_digest(value), prefix_digest=value.prefixes.digest)
    return same.filter(is_expected=True).first() or add_revision(
        network=network,
        author=author,
        value=value,
        message="Expected after a rollout",
        from_plan=True,
        is_expected=True,
    )


def settable(network: checker.Network, costs: Mapping[str, int]) -> dict[str, int]:
    """Without the arcs that are gone, or whose configured cost no import can show."""
    return {arc: cost for arc, cost in costs.items() if arc in network.arc and arc not in network.fixed}


def import_for(network: Network | None, files: Sequence[tuple[str, bytes | str]], **options: Any) -> Imported:
    """Read files as a new network, or as a later state of this one."""
    return import_files(files, like=load_unnamed(network.live) if network else None, **options)


def scope_of(network: Network) -> dict[str, Any]:
    """The choices that the last import made, so that a push reads the same part of the database."""
    document = network.live.document
    scope = {key: document[key] for key in ("area", "level", "topology", "process") if document.get(key)}
    if scope.get("area") == BACKBONE:
        del scope["area"]
    return scope


@transaction.atomic
def rename(*, network: Network, names: Names, actor: User) -> None:
    """Add names to those that the network has. An empty one removes a name."""
    network.require_active()
    stored = Names(**lock(Network, network.pk).names)
    for kind, given in asdict(names).items():
        for key, name in given.items():
            check_text(key, kind)
            check_text(name, f"{kind}: {quote(key)}", may_be_empty=True)
    merged = asdict(Names(stored.routers | names.routers, stored.interfaces | names.interfaces))
    network.names = {kind: {key: name for key, name in given.items() if name} for kind, given in merged.items()}
    network.save(update_fields=["names"])
    network.log(actor, "named", f"changed names of routers or interfaces in {network}")


def find_live(team: Team, value: checker.Network) -> Network | None:
    """One of the team's networks whose live revision is just this."""
    same = {"revisions__digest": content_digest(value), "revisions__number": F("live_number")}
    if value.prefixes:
        same["revisions__prefix_digest"] = value.prefixes.digest
    return team.networks.filter(archived_at=None, **same).order_by("pk").first()


def matching_revision(network: Network, value: checker.Network, likely: Iterable[int] = ()) -> NetworkRevision | None:
    """A revision that holds this network. `likely` are the ids of those that it may have been loaded from."""
    candidates = network.revisions.filter(
        Q(pk__in=likely) | Q(number__in=(network.live_number, network.current_number))
    )
    for revision in candidates.order_by("from_plan", "-number"):
        if _shows(revision, value):
            return revision
    same = network.revisions.filter(digest=content_digest(value), prefix_digest=value.prefixes.digest)
    return same.order_by("from_plan", "-number").first()


def load(revision: NetworkRevision) -> checker.Network:
    additions = json.dumps([revision.network.names, revision.network.capacities, revision.network.speeds])
    return _with_additions(revision, state_of(revision), additions)


def state_of(revision: NetworkRevision) -> tuple[datetime, str]:
    """What a cache must know beside the revision's id: the time tells reused ids apart, and prefixes are renewed."""
    return revision.created_at, revision.prefix_digest


@lru_cache(maxsize=NETWORKS_KEPT)
def _with_additions(revision: NetworkRevision, _state: object, additions: str) -> checker.Network:
    """A capacity that was set by hand comes first, then the import's own, and last the speed of the port."""
    names, by_hand, speeds = json.loads(additions)
    network = with_names(load_unnamed(revision), Names(**names))
    lacking = (arc.id for arc in network.arcs if not arc.capacity)
    if capacities := {arc: speeds[arc] for arc in lacking if arc in speeds} | by_hand:
        arcs = (replace(arc, capacity=capacities[arc.id]) if arc.id in capacities else arc for arc in network.arcs)
        return replace(network, arcs=tuple(arcs))
    return network


def load_unnamed(revision: NetworkRevision) -> checker.Network:
    """As stored, without the names and capacities that were given to the network as a whole."""
    return _validated(revision, state_of(revision))


@lru_cache(maxsize=NETWORKS_KEPT)
def _validated(revision: NetworkRevision, _state: object) -> checker.Network:
    """Validation is most of a large page's time."""
    return network_from_document(revision.document).announcing(prefix_sets.load(revision))


def stored_costs(revision: NetworkRevision) -> dict[str, int | None]:
    """Each arc's cost, without the wait for the whole network to be validated. An arc that leaves a LAN has none."""
    return {arc["id"]: arc.get("cost") or None for arc in revision.document["arcs"]}


def routes_alike(start: NetworkRevision, state: NetworkRevision, costs: Mapping[str, int | None]) -> bool:
    """Whether a state is the start with these costs, in all that routing depends on."""
    return stored_costs(state) == costs and wired_alike(start, state)


def is_up_to_date(revision: NetworkRevision) -> bool:
    """Whether new work may start from it. The import that confirms expected costs need not match in all else."""
    if revision.is_current:
        return True
    return revision.is_expected and routes_alike(revision, revision.network.current, stored_costs(revision))


def wired_alike(one: NetworkRevision, other: NetworkRevision) -> bool:
    return _wiring(one) == _wiring(other)


def _wiring(revision: NetworkRevision) -> set[tuple[Any, ...]]:
    arcs: set[tuple[Any, ...]] = {
        (arc["id"], arc["from"], arc["to"], arc.get("area")) for arc in revision.document["arcs"]
    }
    arcs.add((json.dumps([revision.document.get("areas"), revision.document.get("rfc1583")], sort_keys=True),))
    return arcs | {(node["id"], node.get("kind"), node.get("no_transit")) for node in revision.document["nodes"]}


def _shows(revision: NetworkRevision, value: checker.Network) -> bool:
    """A document with no prefixes may have been written without a thought of them."""
    return value.prefixes.digest in ("", revision.prefix_digest) and _has_the_links_of(revision, value)


def _has_the_links_of(revision: NetworkRevision, value: checker.Network) -> bool:
    has_additions = revision.network.names or revision.network.capacities or revision.network.speeds
    return content_digest(value) in (revision.digest, has_additions and content_digest(load(revision)))


def without_bounds(value: checker.Network) -> checker.Network:
    """The pin of a virtual link or a max-metric router is a fact of the network; any other bound is a plan's wish."""
    if not any(arc.min is not None or arc.max is not None for arc in value.arcs):
        return value
    arcs = (arc if arc.id in value.fixed else replace(arc, min=None, max=None) for arc in value.arcs)
    return replace(value, arcs=tuple(arcs))


def stored_form(value: checker.Network) -> dict:
    return network_to_document(without_bounds(value), with_prefixes=False)


def content_digest(value: checker.Network) -> str:
    """The same for the same network, whatever its prefixes and the order of its nodes and arcs."""
    document = stored_form(value)
    return storage.digest(document | {key: sorted(document[key], key=lambda i: i["id"]) for key in ("nodes", "arcs")})
