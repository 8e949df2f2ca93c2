"""What the map's address and its draft ask about."""

from dataclasses import dataclass
from functools import cached_property

from django.http import HttpRequest

from checker import InputError, SPGraph
from checker.core.errors import quote
from checker.drafting import Draft, listing
from checker.prose.wording import Words
from checker.what_if import Part, Sweep, find_part
from checker.what_if.parts import is_address
from ospfweb.analysis import what_if
from ospfweb.analysis.models import FAILURES, Run
from ospfweb.pages.changes.lookups import Place
from ospfweb.pages.request_values import as_number


@dataclass
class Asked:
    """A router, link or SP-graph that is not there counts as not chosen."""

    request: HttpRequest
    place: Place
    draft: Draft

    def __post_init__(self) -> None:
        self.basis, self.network, self.query = self.place.basis, self.draft.network, self.request.GET
        self.words = Words(self.network)
        self.is_priced = self.basis.run is not None or self.network.costs is not None
        self.router = self.query["router"] if self.query.get("router") in self.network.node else None
        self.arc = self.query["arc"] if self.query.get("arc") in self.network.arc else None
        self.both_ways = "one" not in self.query

    @property
    def arcs(self) -> tuple[str, ...]:
        opposite = self.network.opposite.get(self.arc or "") if self.both_ways else None
        return tuple(arc for arc in (self.arc, opposite) if arc)

    @property
    def priced_arcs(self) -> list[str]:
        """A LAN's own arcs always cost 0, and a fixed arc ignores what is configured."""
        network = self.network
        return [arc for arc in self.arcs if network.arc[arc].tail not in network.lans and arc not in network.fixed]

    @property
    def ends(self) -> tuple[str, str] | None:
        source, destination = self.query.get("from", ""), self.query.get("to", "")
        if self.address:
            return (source, destination) if source in self.network.routers else None
        return (source, destination) if len({source, destination} & set(self.network.routers)) == 2 else None

    @cached_property
    def address(self) -> str | None:
        """What "to" has, if that is no router."""
        text = self.query.get("to", "")
        return text if is_address(self.network, text) else None

    @property
    def prefix(self) -> str:
        """The one that the address lies in."""
        prefix = self.network.prefixes.longest_match(self.address)
        if prefix is None:
            raise InputError(f"No router announces a prefix that holds {quote(self.query.get('to', ''))}.")
        return prefix

    @property
    def sender(self) -> str | None:
        """The router that a choice of exit is for, unless it is for all."""
        chosen = (self.query.get("from"), self.router)
        return next((router for router in chosen if router in self.network.routers), None)

    @property
    def tried_costs(self) -> dict[str, int]:
        """The pins that the draft adds."""
        pins = (arc for arc in listing.bounded_arcs(self.draft.plan.network) if arc.min == arc.max)
        return {arc.id: arc.min or 0 for arc in pins if ("bounds", arc.id) in self.draft.cells}

    @cached_property
    def parts(self) -> list[Part]:
        return [find_part(self.network, text) for text in self.query.getlist("down")[: what_if.MOST_PARTS]]

    @cached_property
    def graph(self) -> SPGraph | None:
        name = self.query.get("graph", "")
        return self.draft.graph(name) if name in self.draft.headings else None

    @cached_property
    def sweep_run(self) -> Run | None:
        sweeps = self.basis.network_revision.runs.filter(kind=FAILURES)
        return sweeps.filter(pk=as_number(self.query.get("sweep")) or 0).first() or what_if.latest_sweep(self.basis)

    @property
    def sweep(self) -> Sweep | None:
        run = self.sweep_run
        return what_if.found_by(run, run.finished_at) if run and run.finished_at else None
