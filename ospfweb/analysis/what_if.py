"""What-ifs on stored networks and results. One is answered at once; the sweep over all failures is a run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Any, Self

import checker
from checker.core import limits
from checker.what_if import Simulation, Sweep, simulate
from ospfweb.analysis.in_force import Others
from ospfweb.analysis.models import FAILURES, Run
from ospfweb.errors import Refused
from ospfweb.networks import services as networks
from ospfweb.networks import traffic
from ospfweb.networks.models import NetworkRevision, TrafficRevision
from ospfweb.plans import loading
from ospfweb.plans.models import PlanRevision

MOST_PARTS = 200
SWEEPS_KEPT = 2


@dataclass(frozen=True)
class Basis:
    """What a what-if starts from: a network, a plan's intents if there is a plan, and a run's costs or today's."""

    network_revision: NetworkRevision
    revision: PlanRevision | None = None
    run: Run | None = None
    changes: Mapping[str, int] | None = None
    traffic_id: int | None = None

    @classmethod
    def of_run(cls, run: Run) -> Self:
        return cls(run.network_revision, run.checked_revision, run, traffic_id=run.traffic_id)

    def with_costs(self, changes: Mapping[str, int]) -> Self:
        """Today's costs with these changes, as on the way through a rollout."""
        return replace(self, run=None, changes=changes)

    @cached_property
    def traffic(self) -> TrafficRevision | None:
        if self.traffic_id:
            return traffic.by_id(self.traffic_id)
        if self.revision:
            return loading.traffic_for(self.revision, newest=True)
        return traffic.default_of(self.network_revision.network)

    @cached_property
    def plan(self) -> checker.Plan:
        if self.revision:
            return traffic.with_demands(loading.load_without_graphs(self.revision, self.network_revision), self.traffic)
        return traffic.with_demands(checker.Plan(networks.load(self.network_revision)), self.traffic)

    @cached_property
    def others(self) -> Others:
        return Others(self.network_revision, self.revision)

    @property
    def traffic_facts(self) -> dict[str, Any]:
        return traffic.facts(self.traffic, self.plan)

    @property
    def weights(self) -> dict[str, int] | None:
        """None stands for today's costs."""
        if self.changes:
            return (self.plan.network.costs or {}) | dict(self.changes)
        return self.run.costs() if self.run else None

    def simulate(
        self, down: Sequence[str] = (), costs: Mapping[str, int] | None = None, plan: checker.Plan | None = None
    ) -> Simulation:
        """`plan` is an unsaved edit of the basis's own."""
        limits.require_within(len(down), MOST_PARTS, "failed parts", "down")
        return simulate(plan or self.plan, down=down, costs=costs, weights=self.weights, in_force=self.others.plans)


def impact_of_run(run: Run, *, fix: str = "", alternative: str = "") -> Simulation:
    """From today's costs to those of a check, one of its fixes or one of its alternatives."""
    basis = Basis.of_run(run)
    plan = basis.plan
    today = plan.network.costs
    if today is None:
        raise Refused("Some links have no cost today, so there is no routing to compare with.")
    weights = run.costs(fix=fix, alternative=alternative, today=today)
    changes = {arc: cost for arc, cost in weights.items() if cost != today[arc]}
    return simulate(plan, costs=changes, in_force=basis.others.plans)


def basis_of_sweep(sweep: Run) -> Basis:
    check = Run.objects.checks().filter(pk=sweep.inputs["run"]).first() if sweep.inputs.get("run") else None
    return Basis(sweep.network_revision, sweep.revision, check, traffic_id=sweep.traffic_id)


def latest_sweep(basis: Basis) -> Run | None:
    """Of these very costs."""
    sweeps = basis.network_revision.runs.filter(kind=FAILURES, revision=basis.revision).order_by("-pk")
    return next((sweep for sweep in sweeps if sweep.inputs["run"] == (basis.run and basis.run.pk)), None)


@lru_cache(maxsize=SWEEPS_KEPT)
def found_by(sweep: Run, _finished_at: datetime | None) -> Sweep | None:
    """Reading thousands of failures would be most of the wait for a click on the map."""
    return sweep.sweep
