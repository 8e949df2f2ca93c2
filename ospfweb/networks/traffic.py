"""A network's traffic matrices and capacities."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from django.db import transaction
from django.db.models import RestrictedError

import checker
from checker.core import limits
from checker.core.field_rules import check_amount, check_known, check_text
from checker.editing.remains import demands_on
from checker.prose.wording import counted
from ospfweb import storage
from ospfweb.errors import Refused
from ospfweb.networks import services
from ospfweb.networks.locking import lock
from ospfweb.networks.models import CounterSample, Network, TrafficMatrix, TrafficRevision
from ospfweb.teams.models import User

USUAL_NAME = "Traffic"
ESTIMATE_NAME = "Gravity estimate"
LATEST_NAME = "Counters, latest"
BUSIEST_NAME = "Counters, busy hour"
LONGEST_NAME = 200
MOST_MATRICES = 100
REVISIONS = TrafficRevision.objects.defer("demands").select_related("matrix")


@transaction.atomic
def store(
    *,
    network: Network,
    name: str,
    demands: Sequence[checker.Demand],
    author: User,
    notices: Sequence[str] = (),
    is_estimate: bool = False,
    sample: CounterSample | None = None,
    is_partial: bool = False,
) -> tuple[TrafficRevision, bool]:
    """Says whether a revision was made. The first matrix is the default, and one that tells more ousts it."""
    lock(Network, network.pk).require_active()
    if sample is None and name in (LATEST_NAME, BUSIEST_NAME):
        raise Refused(f"The matrix {name} is kept for counters. Choose another name.")
    matrix = _matrix(network, name)
    digest = storage.digest([demands, sample.pk if sample else is_estimate])
    if matrix.newest_number and matrix.newest.digest == digest and matrix.is_partial == is_partial:
        return matrix.newest, False
    usual = default_of(network)
    matrix.newest_number += 1
    matrix.is_partial = is_partial
    matrix.save(update_fields=["newest_number", "is_partial"])
    revision = matrix.revisions.create(
        number=matrix.newest_number,
        demands=demands,
        digest=digest,
        demand_count=len(demands),
        total=sum(demand.rate for demand in demands),
        is_estimate=is_estimate,
        sample=sample,
        notices=list(notices),
        author=author,
    )
    if usual is None or _worth(usual) < _worth(revision):
        _set_default(matrix)
    # Counters come every few minutes, and would fill the log.
    if sample is None or revision.number == 1:
        network.log(author, "traffic", f"saved the traffic matrix {revision} of {network}")
    return revision, True


def _worth(revision: TrafficRevision) -> int:
    """An estimate, then some of the demands, then those from counters, and best of all a whole matrix."""
    if revision.is_estimate:
        return 2 if revision.is_deduced else 0
    return 1 if revision.matrix.is_partial else 3


def find_or_store(*, network: Network, name: str, demands: Sequence[checker.Demand], author: User) -> TrafficRevision:
    """For the demands in a plan document, which are most often those that it was read with."""
    same = REVISIONS.filter(matrix__network=network, digest=storage.digest([demands, False])).order_by("-pk").first()
    return same or store(network=network, name=name[:LONGEST_NAME], demands=demands, author=author)[0]


def _matrix(network: Network, name: str) -> TrafficMatrix:
    check_text(name, "name")
    limits.require_within(len(name), LONGEST_NAME, "characters", "name")
    if found := network.matrices.filter(name=name).first():
        return found
    if network.matrices.count() >= MOST_MATRICES:
        raise Refused(f"A network can have {MOST_MATRICES} traffic matrices at most.")
    return network.matrices.create(name=name)


@transaction.atomic
def make_default(*, matrix: TrafficMatrix, actor: User) -> None:
    lock(Network, matrix.network_id).require_active()
    _set_default(matrix)
    matrix.network.log(actor, "traffic", f"made {matrix} the default traffic of {matrix.network}")


def _set_default(matrix: TrafficMatrix) -> None:
    TrafficMatrix.objects.filter(network=matrix.network_id).update(is_default=False)
    TrafficMatrix.objects.filter(pk=matrix.pk).update(is_default=True)
    matrix.is_default = True


@transaction.atomic
def delete(*, matrix: TrafficMatrix, actor: User) -> None:
    network = lock(Network, matrix.network_id)
    network.require_active()
    network.log(actor, "traffic", f"deleted the traffic matrix {matrix} of {network}")
    try:
        matrix.delete()
    except RestrictedError:
        raise Refused(f"Results or plans rest on the traffic matrix {matrix}, so it stays.") from None


def default_of(network: Network) -> TrafficRevision | None:
    matrix = network.matrices.filter(is_default=True).first()
    return matrix.newest if matrix else None


def by_id(pk: int | None) -> TrafficRevision | None:
    """Without its demands, which following a foreign key would fetch."""
    return REVISIONS.get(pk=pk) if pk else None


def demands_of(revision: TrafficRevision) -> tuple[checker.Demand, ...]:
    return _demands(revision.pk, revision.digest)


@lru_cache(maxsize=2)
def _demands(pk: int, digest: str) -> tuple[checker.Demand, ...]:
    """A what-if asks for the same large matrix with every click."""
    stored = TrafficRevision.objects.values_list("demands", flat=True).get(pk=pk, digest=digest)
    return tuple(map(checker.Demand._make, stored))


def with_demands(plan: checker.Plan, revision: TrafficRevision | None) -> checker.Plan:
    return replace(plan, demands=demands_on(plan.network, demands_of(revision))) if revision else plan


def facts(revision: TrafficRevision | None, plan: checker.Plan) -> dict[str, Any]:
    """What an answer must say of the traffic that it used. `plan` has those of the demands whose routers are there."""
    if revision is None:
        return {}
    about = {"matrix": revision.matrix_id, "name": revision.matrix.name, "revision": revision.number}
    about |= {"is_estimate": revision.is_estimate, "is_deduced": revision.is_deduced}
    about["demands_off_network"] = revision.demand_count - len(plan.demands)
    return {"traffic": about}


@transaction.atomic
def set_capacities(*, network: Network, capacities: Mapping[str, float | None], actor: User) -> None:
    """By arc id, in Mbit/s. None gives an arc the capacity that its import has, if any."""
    locked = lock(Network, network.pk)
    locked.require_active()
    known = services.stored_costs(locked.live) | locked.capacities
    for arc, capacity in capacities.items():
        check_known(arc, known, "arc", "the request", "capacities")
        if capacity is not None:
            check_amount(capacity, limits.LEAST_CAPACITY, limits.MAX_RATE, "a capacity", f"capacities: {arc}")
    network.capacities = {arc: value for arc, value in (locked.capacities | dict(capacities)).items() if value}
    network.save(update_fields=["capacities"])
    network.log(actor, "capacities", f"set {counted(len(capacities), 'capacity', 'capacities')} in {network}")
