"""A review rests on the costs and the plans in force of its time. When they change, it is checked again."""

from collections.abc import Iterator

from django.db import transaction
from django.db.models import F, Q

from checker.prose.wording import listing
from ospfweb.analysis import queue, review_checks, rollout_actions, rollouts
from ospfweb.analysis.in_force import Others, approved_revisions
from ospfweb.analysis.models import Run
from ospfweb.networks import services as networks
from ospfweb.networks.locking import lock, lock_if_present
from ospfweb.networks.models import Network
from ospfweb.plans import loading, reliance
from ospfweb.plans.models import Plan
from ospfweb.reviews.models import Review
from ospfweb.teams import activity

State = Review.State


def follow(network: Network) -> None:
    """The network is locked."""
    for review in _waiting_on(network):
        lock(Plan, review.revision.plan_id)
        latest = review.recheck or review.run or review.revision.runs.own_checks().order_by("-pk").first()
        if latest is None:
            continue
        if has_been_overtaken(latest) and _fits(review, network):
            _check_again(review, latest, network)
        elif latest.verdict == "compatible":
            review_checks.ensure(latest)


def has_been_overtaken(check: Run) -> bool:
    """A plan that was saved with a network of its own is not moved onto the real one behind its author's back."""
    start = check.network_revision
    current = Network.objects.get(pk=start.network_id).current
    if not start.is_imagined and not networks.routes_alike(start, current, networks.stored_costs(start)):
        return True
    has_other_prefixes = not start.is_imagined and start.prefix_digest != current.prefix_digest
    if has_other_prefixes and reliance.concerns(check.checked_revision, networks.load(start), networks.load(current)):
        return True
    return check.state != Run.State.QUEUED and Others(start, check.revision).have_changed_since(check)


def obstacle(review: Review | None) -> str | None:
    """Why an approved revision's first step has to wait."""
    if (
        review is None
        or review.state != State.APPROVED
        or review.revision.plan.in_force_number == review.revision.number
    ):
        return None
    if review.outdated:
        return f"The approval no longer stands. {review.outdated}"
    if review.recheck_id:
        return "The costs or the plans in force have changed since the approval, so it is being checked again."
    return None


def judge() -> None:
    finished = Review.objects.filter(state=State.APPROVED, outdated="", recheck__isnull=False)
    for pk, network_id in finished.exclude(recheck__state__in=Run.ACTIVE).values_list("pk", "revision__plan__network"):
        with transaction.atomic():
            lock_if_present(Network, network_id)
            if review := finished.filter(pk=pk, revision__plan__archived_at=None).first():
                _judge(review)


def _waiting_on(network: Network) -> Iterator[Review]:
    proposed = Q(state=State.PROPOSED, revision__number=F("revision__plan__newest_number"))
    approved = Q(state=State.APPROVED, revision__in=approved_revisions(network.pk))
    reviews = Review.objects.filter(
        proposed | approved, revision__plan__network=network, revision__plan__archived_at=None
    )
    return iter(reviews.exclude(revision__number=F("revision__plan__in_force_number")).order_by("revision__plan"))


def _fits(review: Review, network: Network) -> bool:
    try:
        loading.load_without_graphs(review.revision, network.current)
    except loading.Broken as broken:
        if review.state == State.APPROVED and not review.outdated:
            _reopen(review, broken.cause)
        return False
    return True


def _check_again(review: Review, latest: Run, network: Network) -> None:
    on = latest.network_revision if latest.network_revision.is_imagined else network.current
    earlier = review.run_id or latest.inputs.get("after") or latest.pk
    is_reused = review.recheck_id and Run.objects.filter(pk=latest.pk, state=Run.State.QUEUED).update(
        network_revision=on
    )
    if not is_reused:
        review.recheck = queue.enqueue(
            revision=review.revision, trigger=Run.Trigger.NETWORK, on=on, inputs={"after": earlier}
        )
    review.outdated = ""
    review.save(update_fields=["recheck", "outdated"])


def _judge(review: Review) -> None:
    approved, again = review.run, review.recheck
    if approved is None or again is None or again.active:
        return
    if reason := _why_other_costs(approved, again):
        _reopen(review, reason)
        return
    checks = review_checks.latest_of(again)
    if checks and checks.active:
        return
    accepted = review_checks.checklist_of(review_checks.latest_of(approved)).in_state("failed", "pending")
    names = {check.name for check in accepted}
    if worse := [
        one for one in review_checks.checklist_of(checks).in_state("failed", "pending") if one.name not in names
    ]:
        _reopen(review, f"These checks had passed, and no longer do: {listing(check.title for check in worse)}.")
        return
    review.run, review.recheck = again, None
    review.save(update_fields=["run", "recheck"])
    revision = review.revision
    revision.plan.log(
        None, "rechecked", f"checked {revision} again, and its approval stands", revision.get_absolute_url()
    )
    if again.answer.changes:
        rollout_actions.plan_rollout(check=again, author=review.decided_by or review.proposed_by)


def _why_other_costs(approved: Run, again: Run) -> str | None:
    answer = again.answer
    if answer.conflicts:
        return answer.conflicts[0].explanation
    if answer.weights is None:
        return f"It could not be checked again. {answer.reason or again.error}".strip()
    if again.remarks.missing_sentence:
        return again.remarks.missing_sentence
    if not rollouts.changes_of(again).items() <= rollouts.changes_of(approved).items():
        return "It now needs other costs than those that were approved."
    return None


def _reopen(review: Review, reason: str) -> None:
    review.outdated = reason
    review.save(update_fields=["outdated"])
    revision = review.revision
    text = f"The approval of {revision} no longer stands. {reason}"[:400]
    people = {revision.author, review.proposed_by, review.decided_by or review.proposed_by}
    activity.notify(revision.plan.team_id, people, text, revision.get_absolute_url())
    revision.plan.log(
        None, "outdated", f"found that the approval of {revision} no longer stands", revision.get_absolute_url()
    )
