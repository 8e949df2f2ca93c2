"""Whether an import can be believed as the present state of a network.

A cut dump, one of another network, or a flat list for a domain would hide a drift or invent one.
They are refused unless forced.
"""

from django.db import transaction
from django.utils import timezone
from django.utils.text import Truncator

import checker
from checker.formats import Imported
from checker.prose.wording import counted
from ospfweb.errors import Refused
from ospfweb.networks import services
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network
from ospfweb.teams.models import User

LONGEST_REFUSAL = 2_000
# With fewer links than this between the routers that two networks share, all may well have been replaced.
FEWEST_TELLING_LINKS = 3


class Doubtful(Refused):
    """The import is readable, but probably not the whole of this network."""

    code = "doubtful_import"


def doubts(network: Network, imported: Imported) -> list[str]:
    """The reasons not to take the import as the live network, as sentences."""
    live, new = services.load_unnamed(network.live), imported.plan.network
    if sign := _sign_of_another_network(live, new):
        return [f"This looks like another network: {sign}."]
    if live.areas and not new.areas:
        return [f"This has no areas, so it would make one flat network of a domain of {len(live.areas)}."]
    if imported.cut:
        return list(imported.cut)
    # A table has no end to miss, so only its size can show a cut.
    if imported.format == "link list" and 2 * len(new.arcs) < len(live.arcs):
        return [f"The list looks cut: it has {counted(len(new.links), 'link')}, where {len(live.links):,} are live."]
    return []


@transaction.atomic
def note_refusal(*, network: Network, cause: str, actor: User) -> None:
    """Nobody reads a cron job's output, so the network's page shows why its push failed."""
    locked = lock(Network, network.pk)
    cause = Truncator(cause).chars(LONGEST_REFUSAL)
    if cause != locked.refusal:
        locked.log(actor, "refused", f"pushed a state of {locked} that was refused: {cause}")
    Network.objects.filter(pk=network.pk).update(refusal=cause, refused_at=timezone.now())


def _sign_of_another_network(live: checker.Network, new: checker.Network) -> str | None:
    if live.protocol != new.protocol:
        return f"it runs {new.terms.title}, and the live network runs {live.terms.title}"
    if live.level and new.level and live.level != new.level:
        return f"it is level {new.level}, and the live network is level {live.level}"
    if live.topology != new.topology:
        return "one of them is the IPv6 topology, and the other the standard one"
    if live.area and new.area and live.area != new.area:
        return f"it is area {new.area}, and the live network is area {live.area}"
    if live.areas and not new.areas and (new.area or new.level):
        return f"it is one area or level, and the live network is a domain of {len(live.areas)}"
    shared = set(live.routers) & set(new.routers)
    if 2 * len(shared) < min(len(live.routers), len(new.routers)):
        known = f"only {len(shared):,}" if shared else "none"
        return f"the live network has {known} of its {counted(len(new.routers), 'router')}"
    before, after = _links_among(live, shared), _links_among(new, shared)
    if min(len(before), len(after)) >= FEWEST_TELLING_LINKS and before.isdisjoint(after):
        return "it has the same routers, but none of the live network's links"
    return None


def _links_among(network: checker.Network, routers: set[str]) -> set[frozenset[str]]:
    return {frozenset(ends) for ends in network.between if routers.issuperset(ends)}
