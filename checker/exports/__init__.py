"""Verified costs as router configuration or CSV, and plans as JSON or GraphML."""

from collections.abc import Mapping
from dataclasses import dataclass

from checker.document import write_plan
from checker.errors import InputError, quote
from checker.exports.data import costs_csv, plan_graphml
from checker.exports.router_config import RouterConfig, router_configs
from checker.exports.vendors import VENDORS
from checker.model import Plan

__all__ = ["FORMATS", "Export", "RouterConfig", "export", "router_configs"]

FORMATS = {name: vendor.title for name, vendor in VENDORS.items()} | {
    "csv": "Costs as CSV",
    "json": "Plan as JSON",
    "graphml": "Plan as GraphML",
}
NEED_NO_COSTS = ("json", "graphml")


@dataclass(frozen=True)
class Export:
    """`problems` name the changes that the text cannot make by itself."""

    text: str
    media_type: str
    extension: str
    problems: tuple[str, ...] = ()


def export(
    plan: Plan,
    weights: Mapping[str, int] | None,
    format: str,
    *,
    rollback: bool = False,
    router: str | None = None,
    area: str | None = None,
    process: str | None = None,
) -> Export:
    if format not in FORMATS:
        raise InputError(f"expected one of {', '.join(FORMATS)}, not {quote(format)}", "format")
    if format == "json":
        return Export(write_plan(plan), "application/json", "json")
    if format == "graphml":
        return Export(plan_graphml(plan, weights), "application/graphml+xml", "graphml")
    if weights is None:
        raise InputError("there are no verified costs to export")
    if format == "csv":
        return Export(costs_csv(plan, weights), "text/csv", "csv")
    if router is not None and not any(router in (node.id, node.name) for node in plan.network.nodes):
        raise InputError(f"unknown router {quote(router)}", "router")
    configs = router_configs(plan, weights, format, area=area, process=process)
    configs = [config for config in configs if router in (None, config.router, plan.network.node[config.router].name)]
    problems = tuple(
        problem for config in configs for problem in (config.rollback_problems if rollback else config.problems)
    )
    comment = VENDORS[format].comment
    warning = [f"{comment} INCOMPLETE: {len(problems)} of the changes must be made by hand; see TODO below.\n"]
    texts = [config.rollback if rollback else config.apply for config in configs] or [f"{comment} No cost changes.\n"]
    return Export("\n".join(warning * bool(problems) + texts), "text/plain", "txt", problems)
