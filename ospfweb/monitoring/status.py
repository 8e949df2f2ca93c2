"""From a re-validation's findings to the plan's status, and to an alert when that changes."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from checker.prose.wording import counted
from ospfweb.analysis.documents import Remarks
from ospfweb.analysis.models import Run
from ospfweb.monitoring import alerts, flapping
from ospfweb.monitoring.models import ON_THE_WAY, Delivery, Status, Watch
from ospfweb.monitoring.progress import Progress, progress_of
from ospfweb.networks.locking import lock_if_present
from ospfweb.networks.models import Network, TrafficRevision
from ospfweb.plans.models import Plan
from ospfweb.reviews import workflow
from ospfweb.teams import activity
from ospfweb.teams.models import Notification, User

SKIPPED = "skipped"
MOST_STALE_HOURS = 24 * 365
PRUNED_AT_ONCE = 500
MOST_WISHES_NAMED = 2


def finding(run: Run) -> tuple[Status, str]:
    """What the run shows, whether or not the plan is deployed."""
    answer, remarks, drift = run.answer, run.remarks, run.drift_count
    overload, reason = _overload(remarks), answer.reason or ""
    if drift == 0 and overload:
        return Status.OVERLOADED, f"{overload} {reason}" if run.verdict == "broken" else overload
    if run.verdict == "broken":
        rest = " The rest of the plan holds." if drift == 0 else ""
        return Status.BROKEN, reason + rest
    if drift == 0 and remarks.unmeasured:
        return Status.UNCHECKED, remarks.unmeasured
    if drift == 0 and remarks.overridden:
        return Status.OVERRIDDEN, remarks.overridden
    if drift == 0:
        return Status.HOLDS, "The network's costs give the plan."
    causes = remarks.likely_causes
    cause = f"Likely cause: {'; '.join(causes)}." if causes else ""
    if answer.conflicts:
        status = Status.IMPOSSIBLE
        sentences = ["No costs give the plan on this network.", cause, answer.conflicts[0].explanation]
    elif not drift:
        return Status.UNCHECKED, run.error or "Some links have no cost, so the live routing is unknown."
    elif run.verdict == "compatible":
        status = Status.DRIFTED
        sentences = [*_departures(run), cause, f"Changing {counted(answer.value or 0, 'cost')} would give it."]
    else:
        status = Status.UNCHECKED
        sentences = [*_departures(run), cause, "Whether other costs would give it is not known.", reason]
    return status, " ".join(filter(None, [*sentences, remarks.prefix_news, remarks.missing_sentence, overload]))


def _overload(remarks: Remarks) -> str:
    if remarks.overload and remarks.is_estimate:
        return f"{remarks.overload} {remarks.traffic_caveat}"
    return remarks.overload


def _departures(run: Run) -> list[str]:
    """The first broken intents and pins by name, and the SP-graphs' entries by their number."""
    wishes = [wish.sentence for wish in run.drift.wishes]
    sentences = wishes[:MOST_WISHES_NAMED]
    if len(wishes) > MOST_WISHES_NAMED:
        sentences.append(f"The same goes for {len(wishes) - MOST_WISHES_NAMED} more intents or pins.")
    if entries := run.drift.entry_count:
        sentences.append(f"On the network, {counted(entries, 'route differs', 'routes differ')} from the plan.")
    return sentences


def judge_new_runs() -> None:
    """A verdict is enough: the alert does not wait for the fixes."""
    ready = Run.objects.revalidations().filter(~Q(verdict="") | ~Q(state__in=Run.ACTIVE), status="")
    for pk, plan_id in ready.order_by("pk").values_list("pk", "plan"):
        _judge(pk, plan_id)


@transaction.atomic
def _judge(pk: int, plan_id: int) -> None:
    lock_if_present(Plan, plan_id)
    if not Run.objects.filter(pk=pk, status="").update(status=SKIPPED):
        return
    run = Run.objects.select_related("plan__team", "revision", "findings").get(pk=pk)
    if run.state == Run.State.CANCELLED and not run.verdict:
        return
    plan = run.checked_plan
    if plan.ended_at:
        return
    found, detail = finding(run)
    status = found if plan.deployed_number else Status.NOT_DEPLOYED
    if (in_force := plan.in_force) and in_force.is_ending:
        status, detail = Status.ROLLING_OUT, "The plan is being ended, so it raises no alarm."
    if progress := progress_of(plan, run.network_revision):
        status = progress.status or status
        detail = progress.sentence if progress.status else f"{detail} {progress.sentence}"
    Run.objects.filter(pk=pk).update(status=status)
    watch, _ = Watch.objects.get_or_create(plan=plan)
    # A run that was overtaken, or that checked what is no longer deployed, is old news.
    if (watch.last_run_id or 0) > pk or plan.deployed_number not in (None, run.checked_revision.number):
        return
    previous, watch.last_run = watch.status, run
    if status != previous or _is_another_step(plan, status, detail):
        watch.status, watch.status_since = status, timezone.now()
        change = plan.status_changes.create(run=run, status=status, previous=previous, detail=detail)
        text = f"found that {plan} reads: {status.label.lower()}"
        plan.log(None, "status", text, alerts.status_path(plan))
        flapping.announce(watch, change)
    watch.save()
    if progress and progress.has_arrived:
        _offer_to_mark_deployed(progress)


def _is_another_step(plan: Plan, status: Status, detail: str) -> bool:
    return status in ON_THE_WAY and plan.status_changes.latest("pk").detail != detail


def _offer_to_mark_deployed(progress: Progress) -> None:
    """Once is enough, however many pushes show the same."""
    revision = progress.revision
    text = f"The network has the new costs of {revision}. Mark it as deployed?"[:400]
    path = revision.get_absolute_url()
    if not Notification.objects.filter(team=revision.plan.team_id, path=path, text=text).exists():
        activity.notify(revision.plan.team_id, workflow.editors(revision.plan), text, path)


def watch_for_silence() -> None:
    """The database picks the networks whose mark is wrong, which on most ticks is none."""
    active = Network.objects.filter(archived_at=None)
    overdue = Q(pk__in=[])
    for hours in active.filter(stale_after_hours__gt=0).values_list("stale_after_hours", flat=True).distinct():
        overdue |= Q(stale_after_hours=hours, last_seen_at__lt=timezone.now() - timedelta(hours=hours or 0))
    silent = active.filter(overdue, stale=False)
    back = active.filter(stale=True).exclude(pk__in=active.filter(overdue).values("pk"))
    for wrongly_marked, stale in ((silent, True), (back, False)):
        for network in wrongly_marked.defer("names", "positions").select_related("team"):
            with transaction.atomic():
                if wrongly_marked.filter(pk=network.pk).update(stale=stale):
                    _announce_silence(network, stale)


def _announce_silence(network: Network, stale: bool) -> None:
    if stale:
        network.log(None, "stale", f"marked {network} as stale")
    else:
        network.log(None, "seen", f"marked {network} as no longer stale")
    alerts.network_changed(network, stale)


def set_stale_after(*, network: Network, hours: int, actor: User) -> None:
    """0 turns the watch for silence off."""
    network.require_active()
    network.stale_after_hours = hours
    network.save(update_fields=["stale_after_hours"])
    network.log(actor, "watched", f"set {network} to go stale {f'after {hours} hours' if hours else 'never'}")


def prune() -> None:
    """Drop old scheduled runs that changed nothing, old traffic that nothing rests on, and old deliveries.

    Revisions and conflict history stay.
    """
    if not settings.OSPFWEB_KEEP_DAYS:
        return
    before = timezone.now() - timedelta(days=settings.OSPFWEB_KEEP_DAYS)
    unchanged = Run.objects.filter(trigger=Run.Trigger.SCHEDULE, finished_at__lt=before, status_change=None).exclude(
        status=""
    )
    unchanged = unchanged.exclude(pk__in=Watch.objects.exclude(last_run=None).values("last_run"))
    while batch := list(unchanged.values_list("pk", flat=True)[:PRUNED_AT_ONCE]):
        Run.objects.filter(pk__in=batch).delete()
    old_traffic = TrafficRevision.objects.filter(created_at__lt=before, number__lt=F("matrix__newest_number"))
    old_traffic.filter(runs=None, plan_revisions=None).only("pk").delete()
    Delivery.objects.filter(created_at__lt=before).exclude(state=Delivery.State.PENDING).delete()
