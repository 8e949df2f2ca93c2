"""What interface counters say of a network. Rates are in Mbit/s."""

from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from checker.core import Network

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

    `notices` say what could not be matched, or does not add up.
    """

    links: tuple[LinkCount, ...]
    edges: tuple[EdgeCount, ...] = ()
    transit: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()

    def measured(self, network: Network) -> dict[str, float]:
        """The load of each arc that has a counter to itself, or shares one with its twin."""
        own = (link for link in self.links if network.arc.keys() >= set(link.arcs))
        alone = (link for link in own if set(link.arcs) == set(network.with_twins(link.arcs[:1])))
        return {arc: link.rate for link in alone for arc in link.arcs}


class Measurement(NamedTuple):
    """Counters, with the network as it was while they ran."""

    network: Network
    counters: Counters
