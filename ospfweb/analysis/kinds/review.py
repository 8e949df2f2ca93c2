"""The job that runs the checks of a review on a check's costs."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings

import checker
from checker.core.budget import Budget
from checker.counters import Measurement
from checker.result import OthersWish
from checker.reviewing import review
from checker.together import clashing_plans
from ospfweb.analysis.in_force import Others, as_wishes
from ospfweb.analysis.isolation import JobFailed, Send
from ospfweb.analysis.job import Found, progress_to
from ospfweb.analysis.models import Run
from ospfweb.analysis.rollouts import check_of
from ospfweb.networks import samples, traffic
from ospfweb.plans import loading

# The search for clashes and the order of the steps get one time limit each. The rest is for the failures.
TIME_LIMITS = 10


@dataclass(frozen=True)
class ReviewJob:
    plan: checker.Plan
    weights: dict[str, int]
    in_force: list[checker.Plan]
    overrides: list[OthersWish]
    approved: list[checker.Plan]
    time_limit: float
    facts: dict[str, Any]
    measurement: Measurement | None

    @property
    def seconds(self) -> float:
        return TIME_LIMITS * self.time_limit

    def __call__(self, send: Send) -> None:
        progress = progress_to(send)
        facts = self.facts
        if self.approved:
            clashing = clashing_plans(self.plan, self.approved, self.in_force, Budget(self.time_limit, progress))
            facts = facts | {"clashes_with_approved": clashing}
        try:
            for checklist in review(
                self.plan,
                self.weights,
                in_force=self.in_force,
                overrides=self.overrides,
                time_limit=self.time_limit,
                progress=progress,
                measurement=self.measurement,
            ):
                send(Found(checklist.to_document() | facts))
        except checker.InputError as error:
            raise JobFailed(str(error)) from None


def build_job(run: Run) -> ReviewJob:
    check = check_of(run)
    if check is None or check.answer.weights is None:
        raise JobFailed("The costs that were to be reviewed are gone.")
    revision, others = run.plan_revision, Others.binding(run)
    used = traffic.by_id(run.traffic_id)
    plan = traffic.with_demands(loading.load(revision, run.network_revision), used)
    return ReviewJob(
        plan=plan,
        weights=check.answer.weights,
        in_force=others.plans,
        overrides=[] if revision.is_ending else as_wishes(revision.overrides),
        approved=[] if revision.is_ending else others.approved_plans,
        time_limit=settings.OSPFWEB_TIME_LIMIT,
        facts=traffic.facts(used, plan),
        measurement=samples.behind(used, plan.network),
    )
