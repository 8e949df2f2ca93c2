"""The commands that change an exit's external metric. A database does not show how a route is redistributed."""

from collections.abc import Iterator

from checker.core import Network
from checker.core.addresses import DEFAULTS
from checker.core.result import ExitAlternative, MetricChange
from checker.exports.file import Export
from checker.exports.scope import Scope
from checker.exports.vendors import Vendor, vendor_named
from checker.prose.wording import Words

CAUTION = (
    "Every router takes the new metric in at its own time, so packets for these prefixes can loop for a moment. "
    "No rollout or review covers this change."
)
_CHECK_THE_DEFAULT = 'Keep any other word of the present "default-information" line, such as "always" or a route map.'
_CHECK_THE_MAP = (
    "Put the name of the route map that redistributes this prefix for <map>, and for <sequence> a free number below "
    "its other entries. Repeat any other set clause that the prefix has now. With no such map, make one, end it with "
    "an entry that permits all else, and name it in the redistribute line."
)


def exit_metric_commands(
    network: Network, offer: ExitAlternative, format: str, *, process: str | None = None, rollback: bool = False
) -> Export:
    """For FRR and Cisco IOS. For any other kind of router it is a comment that says what to set."""
    vendor, scope = vendor_named(format, network), Scope(network, chosen_process=process)
    name = Words(network).labels[offer.changes[0].router]
    lines = vendor.paragraph(f"Router {name}: {'the earlier' if rollback else 'new'} external metrics. {vendor.how}")
    lines += vendor.paragraph(f"WARNING: {CAUTION}")
    problems = []
    for change in offer.changes:
        metric = change.old if rollback else change.new
        if format in ("frr", "ios") and network.protocol == "ospfv2":
            lines += _commands(vendor, scope, change, metric, names_process=format == "ios")
        else:
            problems.append(f"announce {change.prefix} with the external metric {metric}.")
            lines.append(vendor.remark(f"TODO {problems[-1]}"))
    return Export("\n".join(lines) + "\n", "text/plain", "txt", tuple(problems), (CAUTION,))


def _commands(vendor: Vendor, scope: Scope, change: MetricChange, metric: int, *, names_process: bool) -> Iterator[str]:
    kind = change.kind[-1]
    if change.prefix in DEFAULTS:
        process = f" {scope.process or '<process>'}" if names_process else ""
        yield from vendor.paragraph(_CHECK_THE_DEFAULT)
        yield f"router ospf{process}{f' vrf {scope.safe_vrf}' if scope.safe_vrf else ''}"
        yield f" default-information originate metric {metric} metric-type {kind}"
    else:
        matching = f"ospfweb-{change.prefix.replace('/', '-')}"
        yield from vendor.paragraph(_CHECK_THE_MAP)
        yield f"ip prefix-list {matching} seq 5 permit {change.prefix}"
        yield "route-map <map> permit <sequence>"
        yield f" match ip address prefix-list {matching}"
        yield f" set metric {metric}"
        yield f" set metric-type type-{kind}"
    yield "exit"
