"""What the routers know of one destination, by number. Destinations that are equal route alike."""

from typing import NamedTuple

NONE = -1


class Source(NamedTuple):
    """Where a route starts within an area, and the rank that it has there.

    It goes with its `arc`, whose cost is added if it `follows_arc`. One that `is_relayed` lasts while its router
    has a link in the backbone. One that `leads_beyond` is its router's own way into an area that is unseen.
    """

    seat: int
    rank: float
    arc: int = NONE
    follows_arc: bool = False
    is_relayed: bool = False
    leads_beyond: bool = False


class Inner(NamedTuple):
    """A prefix or an ASBR as the areas tell each other of it.

    A range hides it at the border seats in `hidden`, and no summary of it is worked out for those in `withheld`.
    `ranges` numbers those that are this very prefix.
    """

    sources: tuple[Source, ...]
    hidden: tuple[int, ...] = ()
    withheld: tuple[int, ...] = ()
    ranges: tuple[int, ...] = ()


class External(NamedTuple):
    """`way` leads to the ASBR or to the forwarding address, by the longest match, so the longest comes first.

    It counts for a router that reaches one of the `witnesses`, if there are any, and that is in its `area`, if it has
    one. Routers on the forwarding address's subnet hand over by the `last_arcs` to the one that has the address.
    """

    router: int
    way: tuple[Inner, ...]
    metric: int
    is_type_2: bool
    area: int = NONE
    witnesses: tuple[Inner, ...] = ()
    last_arcs: tuple[int, ...] = ()
    is_relayed: bool = False


class Entry(NamedTuple):
    """One prefix in the routers' tables."""

    inner: Inner
    externals: tuple[External, ...] = ()

    @property
    def type_2_metrics(self) -> list[int]:
        return sorted({external.metric for external in self.externals if external.is_type_2})


class Origin(NamedTuple):
    """A router that delivers, for as long as its `arc` is up."""

    node: int
    arc: int = NONE


class Destination(NamedTuple):
    """Each router goes by the first of the `entries` that it has a route for."""

    entries: tuple[Entry, ...]
    origins: tuple[Origin, ...]


class Summarised(NamedTuple):
    """A range at one seat. `parts` has the sources of each prefix inside it."""

    seat: int
    cost: str | int
    parts: tuple[tuple[Source, ...], ...]
