"""The job that plans the steps to a check's costs."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings

import checker
from checker.core.errors import Undecided
from checker.rollouts import rollout
from ospfweb.analysis.in_force import Others
from ospfweb.analysis.isolation import JobFailed, Send
from ospfweb.analysis.job import Found, progress_to
from ospfweb.analysis.models import Run
from ospfweb.analysis.rollouts import check_of, destination
from ospfweb.errors import Refused
from ospfweb.networks import traffic


@dataclass(frozen=True)
class RolloutJob:
    plan: checker.Plan
    weights: dict[str, int]
    in_force: list[checker.Plan]
    seconds: float
    facts: dict[str, Any]

    def __call__(self, send: Send) -> None:
        progress = progress_to(send)
        try:
            steps = rollout(self.plan, self.weights, time_limit=self.seconds, progress=progress, in_force=self.in_force)
        except (Undecided, checker.InputError) as error:
            raise JobFailed(str(error)) from None
        send(Found(steps.to_document() | self.facts))


def build_job(run: Run) -> RolloutJob:
    check = check_of(run)
    if check is None:
        raise JobFailed("The result whose costs were to be rolled out has been pruned.")
    try:
        plan, weights = destination(check, run.network_revision)
    except (checker.InputError, Refused) as error:
        raise JobFailed(str(error)) from None
    used = traffic.by_id(run.traffic_id)
    plan = traffic.with_demands(plan, used)
    facts = traffic.facts(used, plan)
    if plan.network.prefixes:
        facts["prefix_digest"] = plan.network.prefixes.digest
    return RolloutJob(plan, weights, Others.binding(run).plans, settings.OSPFWEB_TIME_LIMIT, facts)
