"""Saving a plan and queueing its check, as one transaction."""

from django.db import transaction
from django.utils.text import Truncator

import checker
from ospfweb.analysis import queue
from ospfweb.analysis.models import Run
from ospfweb.errors import Refused
from ospfweb.networks.models import Network
from ospfweb.plans import loading
from ospfweb.plans import services as plans
from ospfweb.plans.models import Plan
from ospfweb.teams.models import Team, User


@transaction.atomic
def submit_plan(
    *,
    team: Team,
    author: User,
    value: checker.Plan,
    network: Network | None = None,
    message: str = "",
    origin: dict | None = None,
) -> Run:
    revision = plans.create_plan(team=team, author=author, value=value, network=network, message=message, origin=origin)
    return queue.enqueue(revision=revision, trigger=Run.Trigger.EDIT, user=author)


@transaction.atomic
def submit_revision(
    *, plan: Plan, author: User, value: checker.Plan, parent: int, message: str = "", origin: dict | None = None
) -> Run:
    revision = plans.add_revision(plan=plan, author=author, value=value, parent=parent, message=message, origin=origin)
    return queue.enqueue(revision=revision, trigger=Run.Trigger.EDIT, user=author)


def apply_fix(*, run: Run, fix_id: str, author: User) -> Run:
    """A fix is verified for the revision that it was found for, so that must still be the newest."""
    if not (fix := run.fix(fix_id)):
        raise Refused("That fix is no longer among the suggestions; a better one may have replaced it.")
    value = checker.apply_fix(loading.load(run.revision, run.network_revision), fix)
    origin = {"kind": "fix", "run": run.pk, "fix": fix_id, "revision": run.revision.number}
    message = Truncator("Apply a fix: " + " ".join(fix["sentences"])).chars(300)
    return submit_revision(
        plan=run.plan, author=author, value=value, parent=run.revision.number, message=message, origin=origin
    )
