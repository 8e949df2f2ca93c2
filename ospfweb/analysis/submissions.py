"""Saving a plan and queueing its check, as one transaction."""

from django.db import transaction

import checker
from ospfweb.analysis import queue
from ospfweb.analysis.models import Run
from ospfweb.networks.models import Network
from ospfweb.plans import services as plans
from ospfweb.plans.models import Plan
from ospfweb.teams.models import Team, User


@transaction.atomic
def submit_plan(
    *, team: Team, author: User, value: checker.Plan, network: Network | None = None, message: str = ""
) -> Run:
    revision = plans.create_plan(team=team, author=author, value=value, network=network, message=message)
    return queue.enqueue(revision=revision, trigger=Run.Trigger.EDIT, user=author)


@transaction.atomic
def submit_revision(*, plan: Plan, author: User, value: checker.Plan, parent: int, message: str = "") -> Run:
    revision = plans.add_revision(plan=plan, author=author, value=value, parent=parent, message=message)
    return queue.enqueue(revision=revision, trigger=Run.Trigger.EDIT, user=author)
