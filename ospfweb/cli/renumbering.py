"""Separate imports number parallel links by cost, so one id may stand for different links in two documents."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from checker import Arc, Network, Plan
from checker.diff import Diff, diff
from checker.formats.identity import keep_identity
from checker.formats.links import is_if_index

# The number is also in the link's name, and an ifIndex is the address.
_NUMBERED_FIELDS = ("link", "address")


@dataclass(frozen=True)
class Matched:
    """The later plan with the earlier one's ids, what then differs, and how many ids had to change."""

    plan: Plan
    changes: Diff
    renumbered: int


def numbered_like(new: Plan, old: Plan) -> Matched:
    ids = _earlier_ids(new.network, old.network)
    plan = _with_ids(new, ids)
    changes = diff(old, plan)
    matched = set(ids.values())
    fields = tuple(one for one in changes.network.arcs if one.id not in matched or one.field not in _NUMBERED_FIELDS)
    changes = replace(changes, network=replace(changes.network, arcs=fields))
    return Matched(plan, changes, sum(arc != earlier for arc, earlier in ids.items()))


def _earlier_ids(new: Network, old: Network) -> dict[str, str]:
    def unmarked_parallels(network: Network) -> Network:
        return network.with_parts(network.nodes, (arc for arc in network.arcs if (arc.tail, arc.head) in ends))

    bundles = {pair: (old.between[pair], arcs) for pair, arcs in new.between.items() if pair in old.between}
    ends = {
        pair
        for pair, (before, after) in bundles.items()
        if max(len(before), len(after)) > 1 and not any(map(_has_mark, before + after))
    }
    if not ends:
        return {}
    later = unmarked_parallels(new)
    kept = keep_identity(later, unmarked_parallels(old))
    ids = {arc.id: same.id for arc, same in zip(later.arcs, kept.arcs, strict=True)}
    # In a document written by hand, an earlier id may now belong to a link somewhere else.
    is_taken = any(earlier in new.arc and earlier not in ids for earlier in ids.values())
    return {} if is_taken else ids


def _has_mark(arc: Arc) -> bool:
    if is_if_index(arc.address):
        return False
    named_after_ends = (arc.link or "").partition("#")[0] in ("", f"{arc.tail}-{arc.head}", f"{arc.head}-{arc.tail}")
    return bool(arc.interface or arc.address) or not named_after_ends


def _with_ids(plan: Plan, ids: Mapping[str, str]) -> Plan:
    def renamed(arcs: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(ids.get(arc, arc) for arc in arcs)

    arcs = tuple(
        replace(arc, id=ids.get(arc.id, arc.id), twin=ids.get(arc.twin or "", arc.twin)) for arc in plan.network.arcs
    )
    return replace(
        plan,
        network=replace(plan.network, arcs=arcs, prefixes=plan.network.prefixes.renamed(ids)),
        sp_graphs=tuple(replace(one, arcs=renamed(one.arcs), down=renamed(one.down)) for one in plan.sp_graphs),
        intents=tuple(replace(one, arcs=renamed(one.arcs), down=renamed(one.down)) for one in plan.intents),
    )
