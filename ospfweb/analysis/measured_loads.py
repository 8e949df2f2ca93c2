"""After a rollout: the loads that were predicted, beside those that the routers have counted since."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from checker.prose.wording import Words
from checker.routing import cost_vector
from checker.routing.loads import Loads
from ospfweb.analysis import rollouts
from ospfweb.analysis.models import Run
from ospfweb.analysis.what_if import Basis
from ospfweb.networks import samples
from ospfweb.networks.models import CounterSample

LINKS_LISTED = 10


@dataclass(frozen=True)
class LinkOutcome:
    """In Mbit/s. `expected` is the prediction, scaled by how all traffic has grown or shrunk since."""

    arc: str
    name: str
    before: float
    predicted: float
    expected: float
    measured: float


@dataclass(frozen=True)
class Comparison:
    """`links` are those whose load was to change most, or that stray most. `error` is over all that are counted."""

    taken_at: datetime
    growth: float
    error: float
    links: list[LinkOutcome]


def comparison_of(rollout: Run) -> Comparison | None:
    """None until counters have come from a network that has the new costs."""
    sample = _sample_after(rollout) if rollout.traffic_id else None
    basis = Basis(rollout.network_revision, rollout.revision, traffic_id=rollout.traffic_id)
    if sample is None or basis.traffic is None or basis.plan.offered is None or not basis.traffic.total:
        return None
    network, steps = basis.plan.network, rollouts.steps_of(rollout)
    net, today = network.arrays, network.arrays.named(cost_vector(network))
    before, predicted = (
        Loads.of(net, net.vector(today | steps.changes_after(count)), basis.plan.offered).carried
        for count in (0, len(steps.steps))
    )
    growth, words = sample.total / basis.traffic.total, Words(network)
    counted = samples.measurement_of(sample).counters.measured(network)
    arcs, measured = [net.arc_number[arc] for arc in counted], np.array(list(counted.values()))
    rows = np.column_stack((before[arcs], predicted[arcs], growth * predicted[arcs], measured)).tolist()
    links = [LinkOutcome(arc, words.path([arc]), *row) for arc, row in zip(counted, rows, strict=True)]
    links.sort(key=lambda link: -max(abs(link.predicted - link.before), abs(link.measured - link.expected)))
    error = sum(abs(link.measured - link.expected) for link in links) / (measured.sum() or 1)
    return Comparison(sample.taken_at, growth, float(error), links[:LINKS_LISTED])


def _sample_after(rollout: Run) -> CounterSample | None:
    arrived = len(rollouts.steps_of(rollout).steps), True
    later = samples.of_network(rollout.network_revision.network_id).filter(taken_at__gt=rollout.created_at)
    return next((one for one in later if rollouts.step_shown(rollout, one.network_revision) == arrived), None)
