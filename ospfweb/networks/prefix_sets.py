"""Prefixes come and go all day, so they are stored apart from the revisions, and each set of them once."""

from functools import lru_cache

from django.db.models import Q

from checker import Prefixes
from checker.core.prefix_documents import prefixes_from_document, prefixes_to_document
from checker.core.prefixes import NO_PREFIXES
from ospfweb.networks.models import Network, NetworkRevision, PrefixSet

SETS_KEPT = 3


def store(network: Network, prefixes: Prefixes) -> str:
    """Returns their digest. The network is locked."""
    if prefixes.digest and not network.prefix_sets.filter(digest=prefixes.digest).exists():
        network.prefix_sets.create(digest=prefixes.digest, announcements=prefixes_to_document(prefixes))
    return prefixes.digest


def load(revision: NetworkRevision) -> Prefixes:
    return _validated(revision.network_id, revision.prefix_digest) if revision.prefix_digest else NO_PREFIXES


@lru_cache(maxsize=SETS_KEPT)
def _validated(network_id: int, digest: str) -> Prefixes:
    return prefixes_from_document(PrefixSet.objects.get(network=network_id, digest=digest).announcements)


def renew(network: Network, prefixes: Prefixes) -> None:
    """Give them to the live revision, to those that hold the same, and to any that is expected of it.

    The set that they replace stays until the next time, as a request may be reading it. The network is locked.
    """
    live = network.live
    alike = Q(digest__in=(live.digest, network.current.digest)) | Q(is_expected=True, number__gt=live.number)
    network.revisions.filter(alike, prefix_digest=live.prefix_digest).update(prefix_digest=store(network, prefixes))
    unused = network.prefix_sets.exclude(digest__in=network.revisions.values("prefix_digest"))
    unused.exclude(digest=live.prefix_digest).only("pk").delete()
