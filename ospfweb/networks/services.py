"""Storing networks and reading them back as `checker` values."""

from dataclasses import replace

from django.db import transaction

import checker
from checker.document import network_from_document, network_to_document
from ospfweb import storage
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.teams.models import Team, User


@transaction.atomic
def create_network(*, team: Team, author: User, value: checker.Network, message: str = "") -> NetworkRevision:
    network = Network.objects.create(team=team, name=value.name or "Unnamed network")
    return add_revision(network=network, author=author, value=value, message=message)


@transaction.atomic
def add_revision(*, network: Network, author: User, value: checker.Network, message: str = "") -> NetworkRevision:
    locked = Network.objects.select_for_update().get(pk=network.pk)
    document = stored_form(value)
    network.newest_number = locked.newest_number + 1
    network.save(update_fields=["newest_number"])
    return network.revisions.create(
        number=network.newest_number,
        document=document,
        digest=content_digest(value),
        router_count=len(value.routers),
        arc_count=len(value.arcs),
        author=author,
        message=storage.checked_message(message),
    )


def matching_revision(network: Network, value: checker.Network) -> NetworkRevision | None:
    return network.revisions.filter(digest=content_digest(value)).order_by("-number").first()


def load(revision: NetworkRevision) -> checker.Network:
    return network_from_document(revision.document)


def without_bounds(value: checker.Network) -> checker.Network:
    if not any(arc.min is not None or arc.max is not None for arc in value.arcs):
        return value
    return replace(value, arcs=tuple(replace(arc, min=None, max=None) for arc in value.arcs))


def stored_form(value: checker.Network) -> dict:
    return network_to_document(without_bounds(value))


def content_digest(value: checker.Network) -> str:
    """The same for the same network, whatever the order of its nodes and arcs."""
    document = stored_form(value)
    return storage.digest(document | {key: sorted(document[key], key=lambda i: i["id"]) for key in ("nodes", "arcs")})
