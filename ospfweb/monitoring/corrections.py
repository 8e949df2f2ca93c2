"""What people add to a network's prefixes, or correct in its areas. It becomes the live network's."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from django.db import transaction

from checker import Area
from checker.core.field_rules import check_known
from checker.formats import prefix_tables
from ospfweb.monitoring import triggers
from ospfweb.networks import services as networks
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.teams.models import User


@transaction.atomic
def change_prefixes(
    *, network: Network, author: User, add: Iterable[Mapping[str, object]] = (), remove: Iterable[tuple[str, str]] = ()
) -> NetworkRevision:
    """`add` has what `prefix_tables.typed` takes. Only what was added by hand can be removed."""
    live = lock(Network, network.pk).live
    named, remove = networks.load(live), list(remove)
    by_hand = {
        f"{one.prefix} at {one.router}" for _, router in remove for one in named.prefixes.at(router) if one.by_hand
    }
    for prefix, router in remove:
        check_known(f"{prefix} at {router}", by_hand, "prefix added by hand", "the request", "remove")
    added = [prefix_tables.typed(named, cells, f"add[{number}]") for number, cells in enumerate(add)]
    value = prefix_tables.with_added(networks.load_unnamed(live), added, remove)
    revision, is_new = triggers.revise(network=network, author=author, value=value, message="Change prefixes by hand")
    if not is_new and revision.prefix_digest != live.prefix_digest:
        network.log(author, "revised", f"changed prefixes of {network} by hand")
    return revision


@transaction.atomic
def correct_area(*, network: Network, author: User, area: Area, rfc1583: bool) -> NetworkRevision:
    value = networks.load_unnamed(lock(Network, network.pk).live)
    check_known(area.id, [one.id for one in value.areas], "area", "the correction", "area")
    value = replace(value, areas=tuple(area if one.id == area.id else one for one in value.areas), rfc1583=rfc1583)
    return triggers.revise(network=network, author=author, value=value, message=f"Correct {area.title}")[0]
