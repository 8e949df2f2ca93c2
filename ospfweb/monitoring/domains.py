"""Joining networks that are areas of one domain. They and their plans stay as they are, beside the new one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.db import transaction

import checker
from checker import InputError
from checker.formats.domains.joining import Joined
from checker.formats.domains.stored_areas import area_name, join_areas, plan_in_domain
from checker.formats.links import Notices
from checker.prose.wording import listing
from ospfweb.errors import Refused
from ospfweb.monitoring import joined_plans
from ospfweb.monitoring.joined_plans import Copy
from ospfweb.networks import services as networks
from ospfweb.networks import traffic
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network, NetworkRevision, TrafficMatrix
from ospfweb.plans import loading
from ospfweb.plans.models import PlanRevision
from ospfweb.teams.models import User

MOST_COMPARED = 50
LONGEST_NAME = 200


def other_areas_of(network: Network) -> list[Network]:
    """The team's networks that are other areas, and that border routers join to this one, directly or not."""
    own = network.live.document
    if not own.get("area") and not own.get("level"):
        return []
    others = network.team.networks.filter(protocol=network.protocol, archived_at=None).exclude(pk=network.pk)
    waiting = {other: other.live.document for other in others.order_by("-pk")[:MOST_COMPARED]}
    found: dict[Network, dict] = {network: own}
    while joining := [other for other, document in waiting.items() if _joins(document, list(found.values()))]:
        found[joining[0]] = waiting.pop(joining[0])
    return list(found)[1:]


def _joins(document: dict, joined: list[dict]) -> bool:
    """Each area counts once, but there may be many of level 1, which share no router."""
    scope = document.get("area") or document.get("level")
    routers = {node["id"] for node in document["nodes"]}
    sharing = [other for other in joined if not routers.isdisjoint(node["id"] for node in other["nodes"])]
    rivals = sharing if document.get("level") else joined
    return bool(scope and sharing) and scope not in [other.get("area") or other.get("level") for other in rivals]


def obstacle(parts: Sequence[Network]) -> str | None:
    """Why they cannot be joined now."""
    if len({part.team_id for part in parts}) > 1:
        return "These networks belong to different teams."
    return next(filter(None, map(joined_plans.obstacle, parts)), None)


def caveats(parts: Sequence[Network]) -> list[str]:
    """What a join does not carry over as it is."""
    found = [caveat for part in parts for caveat in joined_plans.caveats(part)]
    if any(part.matrices.exists() for part in parts):
        found.append("The traffic matrices are copied, but none becomes the default, as each has only one area's.")
    if any(part.plans.exists() for part in parts):
        found.append("Histories, comments and schedules stay with the old plans.")
    return found


@transaction.atomic
def join(*, parts: Sequence[Network], author: User) -> NetworkRevision:
    """Each plan that is not over gets a copy there. The revision's notices have the `caveats`."""
    locked = {pk: lock(Network, pk) for pk in sorted(part.pk for part in parts)}
    parts = [locked[part.pk] for part in parts]
    if reason := obstacle(parts):
        raise Refused(reason)
    notices, areas = Notices(), [networks.load(part.live) for part in parts]
    domain = join_areas(areas, notices)
    domain = replace(domain, network=replace(domain.network, name=f"{parts[0].name}, all areas"[:LONGEST_NAME]))
    values = [_plans_in(domain, part, notices) for part in parts]
    notices += caveats(parts)
    message = f"Join {listing(part.name for part in parts)}"[:LONGEST_NAME]
    revision = networks.create_network(
        team=parts[0].team, author=author, value=domain.network, message=message, notices=notices
    )
    network = revision.network
    Network.objects.filter(pk=network.pk).update(platform=parts[0].platform)
    for part, area, plans in zip(parts, areas, values, strict=True):
        arc_ids = domain.arc_ids[area_name(area) or ""]
        matrices = {matrix.pk: _copy_matrix(matrix, network, author) for matrix in part.matrices.order_by("pk")}
        copies = [Copy(source, value, _traffic_of(source, matrices)) for source, value in plans.items()]
        joined_plans.carry_over(domain=network, copies=copies, arc_ids=arc_ids, author=author)
    # A review would pass its loads on a fraction of the traffic.
    network.matrices.update(is_default=False)
    return revision


def _plans_in(domain: Joined, part: Network, notices: Notices) -> dict[PlanRevision, checker.Plan]:
    values = {}
    for revision in joined_plans.revisions_to_copy(part):
        try:
            values[revision] = plan_in_domain(loading.load(revision, part.live), domain)
        except InputError as error:
            if revision.plan.in_force_number:
                cause = f"The plan {revision.plan} is in force, and does not fit the domain: {error.cause}."
                raise Refused(f"{cause} Change or end it first.") from None
            notices.add(f"The plan {revision.plan} is not copied: {error.cause}.")
    return values


def _copy_matrix(matrix: TrafficMatrix, domain: Network, author: User) -> int:
    """Its newest revision. Returns the id of the copy."""
    name = f"{matrix.name[: LONGEST_NAME // 3]} of {matrix.network.name[: LONGEST_NAME // 3]}"
    if domain.matrices.filter(name=name).exists():
        name = f"{name} ({matrix.pk})"
    newest = matrix.newest
    copy, _ = traffic.store(
        network=domain,
        name=name,
        demands=traffic.demands_of(newest),
        author=author,
        is_estimate=newest.is_estimate,
        is_partial=matrix.is_partial,
    )
    return copy.pk


def _traffic_of(revision: PlanRevision, copies: Mapping[int, int]) -> int | None:
    """A limit stays measured by the traffic that it was."""
    is_measured = revision.traffic_id or "max_utilisation" in revision.options
    used = loading.traffic_for(revision) if is_measured else None
    return copies[used.matrix_id] if used else None
