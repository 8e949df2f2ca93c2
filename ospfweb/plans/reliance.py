"""Which of a network's plans a change of its prefixes concerns."""

from django.db.models import F, Q

import checker
from checker.editing.reliance import PrefixChange, Reliance, prefixes_among
from ospfweb.networks import traffic
from ospfweb.networks.models import Network
from ospfweb.plans import loading
from ospfweb.plans.models import PlanRevision


def reliance_of(revision: PlanRevision, *, has_areas: bool) -> Reliance:
    limited = loading.traffic_for(revision, newest=True) if "max_utilisation" in revision.options else None
    demanded = (demand.destination for demand in traffic.demands_of(limited)) if limited else ()
    return Reliance.of(loading.load_intents(revision), demanded, has_areas=has_areas)


def concerns(revision: PlanRevision, earlier: checker.Network, later: checker.Network) -> bool:
    """The two states have the same links."""
    return PrefixChange(earlier, later).bears_on(reliance_of(revision, has_areas=bool(earlier.areas)))


def concerned_plans(network_id: int, earlier: checker.Network, later: checker.Network) -> set[int]:
    """Their ids."""
    return _concerned(network_id, PrefixChange(earlier, later), has_areas=bool(earlier.areas))


def needs_a_revision(network: Network, earlier: checker.Network, later: checker.Network) -> bool:
    change = PrefixChange(earlier, later)
    if change.bears_on(Reliance(named=_named_on(network))):
        return True
    return bool(_concerned(network.pk, change, has_areas=bool(earlier.areas)))


def _concerned(network_id: int, change: PrefixChange, *, has_areas: bool) -> set[int]:
    is_in_use = Q()
    for role in ("newest", "approved", "deployed", "in_force"):
        is_in_use |= Q(number=F(f"plan__{role}_number"))
    revisions = PlanRevision.objects.filter(is_in_use, plan__network=network_id)
    active = revisions.filter(plan__archived_at=None, plan__ended_at=None).defer("sp_graphs", "bounds")
    return {one.plan_id for one in active if change.bears_on(reliance_of(one, has_areas=has_areas))}


def _named_on(network: Network) -> frozenset[str]:
    """By any revision of its plans, as each can still be opened on the prefixes that it was saved with."""
    stored = PlanRevision.objects.filter(plan__network=network).exclude(intents=[]).values_list("intents", flat=True)
    return prefixes_among(end for intents in stored for intent in intents for end in intent.get("to", ()))
