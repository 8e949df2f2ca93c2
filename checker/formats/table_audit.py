"""Whether our routes are a router's own, route by route."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from checker.core import Network
from checker.core.errors import InputError
from checker.formats.route_tables import PrintedRoute
from checker.prose.route_reasons import KIND_NAMES
from checker.prose.wording import Words, counted, listing, some
from checker.routing.from_costs import cost_vector
from checker.routing.routes import TableRoute, table_routes

MOST_KEPT = 200
NO_ROUTE = "no route"


@dataclass(frozen=True)
class Difference:
    prefix: str
    theirs: str
    ours: str


@dataclass(frozen=True)
class TableAudit:
    """What a router is itself attached to is left out. `differences` has the first of the `differing`."""

    router: str
    agreeing: int
    differing: int
    differences: tuple[Difference, ...]

    def sentence(self, words: Words) -> str:
        name = words.labels[self.router]
        if not self.differing:
            return f"We agree with the table of {name} on all {counted(self.agreeing, 'route')}."
        examples = some((f"{one.prefix} ({one.theirs}; we have {one.ours})" for one in self.differences), 2)
        counts = f"on {counted(self.agreeing, 'route')}, and differ on {self.differing:,}"
        return f"We agree with the table of {name} {counts}: {examples}."


def audit_table(network: Network, printed: Sequence[PrintedRoute]) -> TableAudit:
    owners = {arc.address.partition("/")[0]: arc.tail for arc in network.arcs if arc.address}
    router, words = _printing_router(network, printed), Words(network)
    ours = {route.prefix: route for route in table_routes(network, cost_vector(network), [router])}
    theirs = {route.prefix: route for route in printed}
    own = {
        prefix
        for prefix in (*ours, *theirs)
        if any(one.router == router and one.delivers for one in network.prefixes.of(prefix))
    }
    own.update(prefix for routes in (ours, theirs) for prefix, route in routes.items() if _is_attached(route))
    differences = []
    compared = [prefix for prefix in ours | theirs if prefix not in own]
    for prefix in compared:
        mine, other = ours.get(prefix), theirs.get(prefix)
        my_text = _text(words, mine, mine.next_routers) if mine else NO_ROUTE
        # FRR lists a next hop twice where a transit area offers it again.
        their_hops = [owners.get(hop, hop) for hop in set(other.next_hops)] if other else []
        their_text = _text(words, other, their_hops) if other else NO_ROUTE
        if my_text != their_text:
            differences.append(Difference(prefix, their_text, my_text))
    return TableAudit(router, len(compared) - len(differences), len(differences), tuple(differences[:MOST_KEPT]))


def _is_attached(route: TableRoute | PrintedRoute) -> bool:
    return not (route.arcs if isinstance(route, TableRoute) else route.next_hops)


def _text(words: Words, route: TableRoute | PrintedRoute, next_routers: Sequence[str]) -> str:
    return f"{KIND_NAMES[route.kind]}, {route.cost:,}, via {listing(sorted(words.labels[one] for one in next_routers))}"


def _printing_router(network: Network, printed: Sequence[PrintedRoute]) -> str:
    """A table does not name its router. It is the one whose links lead to its next hops."""
    next_hops = {hop for route in printed for hop in route.next_hops}
    votes = Counter[str]()
    for arc in network.arcs:
        if arc.address and arc.address.partition("/")[0] in next_hops:
            across = (
                (network.arc[one].head for one in network.arcs_at(arc.head)) if arc.head in network.lans else [arc.head]
            )
            votes.update(set(across) - {arc.tail, *network.lans})
    ranked = votes.most_common(2)
    if not ranked or (len(ranked) == 2 and ranked[0][1] == ranked[1][1]):
        raise InputError("its next hops do not tell which router of this network printed this route table")
    return ranked[0][0]
