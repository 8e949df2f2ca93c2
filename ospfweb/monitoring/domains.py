"""Joining networks that are areas of one domain. They and their plans stay as they are, beside the new one."""

from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction

from checker import InputError
from checker.formats.domains.stored_areas import join_areas, plan_in_domain
from checker.formats.links import Notices
from checker.prose.wording import listing
from ospfweb.analysis import submissions
from ospfweb.errors import Refused
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.plans import loading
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


@transaction.atomic
def join(*, parts: Sequence[Network], author: User) -> NetworkRevision:
    """Each plan that is not over gets a copy there, to be reviewed and deployed as any new plan."""
    if len({part.team_id for part in parts}) > 1:
        raise Refused("These networks belong to different teams.")
    notices = Notices()
    domain = join_areas([networks.load(part.live) for part in parts], notices)
    domain = replace(domain, network=replace(domain.network, name=f"{parts[0].name}, all areas"[:LONGEST_NAME]))
    copies = []
    for part in parts:
        for plan in part.plans.filter(archived_at=None, ended_at=None).order_by("pk"):
            try:
                value = loading.load(plan.in_force or plan.newest, part.live)
                copies.append((plan, plan_in_domain(value, domain)))
            except InputError as error:
                notices.add(f"The plan {plan} is not copied: {error.cause}.")
    message = f"Join {listing(part.name for part in parts)}"[:LONGEST_NAME]
    team = parts[0].team
    revision = networks.create_network(team=team, author=author, value=domain.network, message=message, notices=notices)
    Network.objects.filter(pk=revision.network_id).update(platform=parts[0].platform)
    for plan, value in copies:
        origin = f"Copy from {plan.network}"[:LONGEST_NAME]
        submissions.submit_plan(team=team, network=revision.network, author=author, value=value, message=origin)
    return revision
