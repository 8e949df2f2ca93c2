"""What interface counters say of a network. Rates are in Mbit/s."""

from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from checker.core import Demand, Network

# Two rates are far apart if they differ by this share of the higher, and by this share of a usual link's load.
FAR, NOTICEABLE = 0.1, 0.02


def far_apart(one: float, other: float, usual: float) -> bool:
    return abs(one - other) > max(FAR * max(one, other), NOTICEABLE * usual)


class LinkCount(NamedTuple):
    """What these arcs carry together, as each end that is counted has it."""

    arcs: tuple[str, ...]
    rates: tuple[float, ...]

    @property
    def rate(self) -> float:
        return fmean(self.rates)


class EdgeCount(NamedTuple):
    """What enters and leaves the network at a router. `spread` is the share of that which may turn round there."""

    router: str
    entering: float
    leaving: float
    spread: float = 0.0


@dataclass(frozen=True)
class Counters:
    """The `transit` routers are counted and have no edge, though others have.

    `notices` say what could not be matched, or does not add up. `gap` is the most by which a link's two ends, or a
    router's in and out, differ. `is_overfull` says that a link is far above its capacity on the word of one counter.
    """

    links: tuple[LinkCount, ...]
    edges: tuple[EdgeCount, ...] = ()
    transit: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    gap: float = 0.0
    is_overfull: bool = False

    def without_edges(self) -> "Counters":
        """For a table that may lack any row."""
        notice = "No edge is used, as the counters of some ports may be missing."
        return replace(self, edges=(), transit=(), notices=(*self.notices, notice))

    def measured(self, network: Network) -> dict[str, float]:
        """The load of each arc that has a counter to itself, or shares one with its twin."""
        own = (link for link in self.links if network.arc.keys() >= set(link.arcs))
        alone = (link for link in own if set(link.arcs) == set(network.with_twins(link.arcs[:1])))
        return {arc: link.rate for link in alone for arc in link.arcs}


class Measurement(NamedTuple):
    """Counters, with the network as it was while they ran. `time` is for sentences. `latest` are newer ones."""

    network: Network
    counters: Counters
    time: str = ""
    latest: "Latest | None" = None


class Latest(NamedTuple):
    """The newest counters, and the demands that were deduced from them."""

    measurement: Measurement
    demands: tuple[Demand, ...]
    adds_up: bool = True
