"""Pushed counters: fitted on the network of their own time, and kept as two matrices, the latest and the busy hour."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from checker import Demand, InputError
from checker.counters import Deduction, Measurement, Misfit, deduce
from checker.editing.remains import demands_on
from checker.formats import read_counters
from ospfweb.analysis import rollouts, transitions
from ospfweb.analysis.models import Run
from ospfweb.monitoring.models import Watch
from ospfweb.monitoring.triggers import follow_traffic
from ospfweb.networks import samples, services, traffic
from ospfweb.networks.locking import lock
from ospfweb.networks.models import CounterSample, Network, NetworkRevision, TrafficRevision
from ospfweb.teams.models import User

CLOCKS_DIFFER_BY = timedelta(minutes=5)
EARLIEST = datetime(1970, 1, 1, tzinfo=UTC)
SUSPECT = "These counters do not add up, so they are not taken for the busy hour while any others do."
MIXED = "The routing changed while these counters ran, so they are not used."


@dataclass(frozen=True)
class Pushed:
    """`latest` is the newest matrix from counters, whether or not these were used for it."""

    is_used: bool
    latest: TrafficRevision | None
    notices: Sequence[str]
    misfits: Sequence[Misfit] = ()


def push(
    *,
    network: Network,
    data: bytes | str,
    author: User,
    at: datetime | None = None,
    interval: float | None = None,
    encoding: str | None = None,
    notices: Sequence[str] = (),
    is_partial: bool = False,
) -> Pushed:
    """The rates are those of the `interval`, in seconds, that ends `at` some time: by default now.

    A table that `is_partial` may lack any row, so it cannot tell a router's whole edge.
    """
    network.require_active()
    now = timezone.now()
    if at and at > now + CLOCKS_DIFFER_BY:
        raise InputError("this time has not come yet", "at")
    if at and at < EARLIEST:
        raise InputError(f"this time is before {EARLIEST.year}", "at")
    at = min(at or now, now)
    if interval and _has_changed(network, at - timedelta(seconds=interval), at):
        return Pushed(False, _newest(network, traffic.LATEST_NAME), [MIXED])
    state = _state_at(network, at, author)
    if state.created_at > at and not state.is_expected:
        notices = [*notices, "The counters are older than the first import, and are fitted on that."]
    value = services.load(state)
    counters = read_counters(data, value, encoding=encoding, speeds=network.speeds)
    counters = counters.without_edges() if is_partial else counters
    deduction = _deduced(network, Measurement(value, replace(counters, notices=(*notices, *counters.notices))))
    fields = {"network_revision": state, "counters": samples.stored_form(replace(counters, notices=deduction.notices))}
    fields |= {"total": sum(demand.rate for demand in deduction.demands), "pushed_at": now}
    fields["adds_up"] = deduction.adds_up
    with transaction.atomic():
        lock(Network, network.pk)
        same = samples.of_network(network.pk).filter(taken_at=at)
        sample = next((one for one in same if (one.network_revision, one.total) == (state, fields["total"])), None)
        if sample:
            same.filter(pk=sample.pk).update(pushed_at=now)
        sample = sample or CounterSample.objects.create(taken_at=at, **fields)
    _renew_matrices(network, author, {sample.pk: deduction})
    return Pushed(True, _newest(network, traffic.LATEST_NAME), deduction.notices, deduction.misfits)


def deduce_again(network: Network, author: User) -> None:
    """After the known demands have changed."""
    _renew_matrices(network, author, {}, even_if_stored=True)


def _renew_matrices(network: Network, author: User, done: dict[int, Deduction], even_if_stored: bool = False) -> None:
    """The busy hour is stored first, so that it becomes the default: a review at night must not plan for the night."""
    chosen = zip((traffic.LATEST_NAME, traffic.BUSIEST_NAME), samples.latest_and_busiest(network), strict=False)
    for name, sample in reversed(list(chosen)):
        newest = _newest(network, name)
        if newest and newest.sample_id == sample.pk and not even_if_stored:
            continue
        if sample.pk not in done:
            done[sample.pk] = _deduced(network, samples.measurement_of(sample))
        with transaction.atomic():
            lock(Network, network.pk)
            # Another push may have overtaken this one meanwhile.
            if sample in samples.latest_and_busiest(network):
                _store(network, name, sample, done[sample.pk], author)
    _prune(network)


def _store(network: Network, name: str, sample: CounterSample, deduction: Deduction, author: User) -> None:
    revision, is_new = traffic.store(
        network=network,
        name=name,
        demands=deduction.demands,
        author=author,
        notices=list(dict.fromkeys(deduction.notices)),
        is_estimate=True,
        sample=sample,
    )
    if is_new:
        # As scheduled runs, those that find nothing new are pruned in time.
        follow_traffic(network, only=revision.matrix, trigger=Run.Trigger.SCHEDULE)


def _deduced(network: Network, measurement: Measurement) -> Deduction:
    known: list[Demand] = []
    for matrix in network.matrices.filter(is_partial=True).order_by("pk"):
        known += demands_on(measurement.network, traffic.demands_of(matrix.newest))
    deduction = deduce(measurement.network, measurement.counters, known)
    return deduction if deduction.adds_up else replace(deduction, notices=(*deduction.notices, SUSPECT))


def _newest(network: Network, name: str) -> TrafficRevision | None:
    matrix = network.matrices.filter(name=name).first()
    return matrix.newest if matrix else None


@transaction.atomic
def _prune(network: Network) -> None:
    """What a person's work rests on stays. An old re-validation keeps its findings, and lets go of its matrix."""
    lock(Network, network.pk)
    deduced = TrafficRevision.objects.filter(matrix__network=network).exclude(sample=None)
    superseded = deduced.filter(number__lt=F("matrix__newest_number"))
    judged = Run.objects.revalidations().filter(traffic__in=superseded).exclude(state__in=Run.ACTIVE).exclude(status="")
    judged.exclude(pk__in=Watch.objects.exclude(last_run=None).values("last_run")).update(traffic=None)
    superseded.filter(runs=None, plan_revisions=None).only("pk").delete()
    samples.prune(network)


def _live_at(network: Network, moment: datetime) -> NetworkRevision:
    imported = network.revisions.filter(from_plan=False)
    return imported.filter(created_at__lte=moment).order_by("-number").first() or imported.earliest("number")


def _has_changed(network: Network, start: datetime, end: datetime) -> bool:
    first, last = _live_at(network, start), _live_at(network, end)
    between = network.revisions.filter(from_plan=False, number__gt=first.number, number__lte=last.number)
    has_steps = network.transitions.filter(moved_at__gt=start, moved_at__lte=end).exclude(state="closed").exists()
    return has_steps or not all(services.routes_alike(first, one, services.stored_costs(first)) for one in between)


@transaction.atomic
def _state_at(network: Network, moment: datetime, author: User) -> NetworkRevision:
    """The import of that time, with the steps that were ticked off since."""
    locked, state = lock(Network, network.pk), _live_at(network, moment)
    if state.number != locked.live_number:
        return state
    costs: dict[str, int] = {}
    seen_at = max(state.created_at, locked.last_seen_at or state.created_at)
    for made in transitions.open_on(network.pk).filter(moved_at__gt=seen_at, moved_at__lte=moment):
        halfway = made.rollout if made.is_moving else None
        costs |= rollouts.steps_of(halfway).changes_after(made.position or 0) if halfway else made.after
    return services.live_with(network=locked, costs=costs, author=author)
