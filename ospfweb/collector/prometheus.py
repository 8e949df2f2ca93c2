"""Interface rates from Prometheus: those of now, or of the busiest time of a period."""

import csv
import io
import math
import time
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from checker.core.errors import quote
from checker.prose.wording import some
from ospfweb.collector import web
from ospfweb.collector.config import PROMETHEUS, Prometheus
from ospfweb.collector.errors import Failed

# Prometheus refuses a range of more than 11,000 steps.
MOST_STEPS = 10_000
# Its own timeout comes first, and says more than ours.
SECONDS_FOR_ITS_ANSWER = 5
MOST_WARNINGS, LONGEST_WARNING = 5, 300
# A row of this name and no rates tells the dashboard that a router's edge is unknown.
UNKNOWN_PORT = "(unknown)"
Port = tuple[str, str]


@dataclass
class _Flaws:
    """`skipped` has the series of each router that are of no one interface. Those of no router are under ""."""

    warnings: list[str] = field(default_factory=list)
    skipped: set[Port] = field(default_factory=set)

    def notices(self) -> list[str]:
        warnings = list(dict.fromkeys(self.warnings))[:MOST_WARNINGS]
        notices = [f"Prometheus warns that its reply may be partial: {text[:LONGEST_WARNING]}" for text in warnings]
        if self.skipped:
            names = some(" ".join(port).strip() for port in sorted(self.skipped))[:LONGEST_WARNING]
            notices.append(f"These series lack a label or share a name, and are skipped: {names}.")
        return notices


def queries_of(server: Prometheus) -> list[str]:
    """For what comes in, and what goes out."""
    return [query.replace("$window", f"{server.window}s") for query in (server.in_query, server.out_query)]


def read_counters(server: Prometheus) -> dict[str, Any]:
    """A port with no rate keeps its row, or its router's other ports would pass for the whole edge."""
    flaws = _Flaws()
    try:
        moment = _busiest_time(server, flaws.warnings) if server.busiest_of else None
        received, sent = (_rates(server, query, moment, flaws) for query in queries_of(server))
    except (LookupError, TypeError, ValueError, AttributeError):
        raise Failed("The reply is not one of Prometheus's HTTP API.") from None
    unknown = {(router, UNKNOWN_PORT) for router, _ in flaws.skipped if router}
    ports = sorted(received.keys() | sent.keys() | unknown)
    rows = ([*port, received.get(port, ""), sent.get(port, "")] for port in ports)
    table = io.StringIO()
    csv.writer(table).writerows([["router", "interface", "in (bps)", "out (bps)"], *rows])
    return {
        "counters": table.getvalue(),
        "at": moment and datetime.fromtimestamp(moment, UTC).isoformat(),
        "interval": server.window,
        "is_partial": bool(flaws.warnings) or any(not router for router, _ in flaws.skipped),
        "notices": flaws.notices(),
    }


def _busiest_time(server: Prometheus, warnings: list[str]) -> float:
    """The steps fall on whole multiples, so that each pass finds the same moment again."""
    step = max(server.window, math.ceil(server.busiest_of / MOST_STEPS))
    end = int(time.time()) // step * step
    span = {"start": end - server.busiest_of // step * step, "end": end, "step": step}
    series = _ask(server, "query_range", f"sum({queries_of(server)[0]})", span, warnings)
    totals = [(float(value), float(moment)) for moment, value in series[0]["values"] if math.isfinite(float(value))]
    if not totals:
        raise Failed("Prometheus has no rates in that period.")
    return max(totals)[1]


def _rates(server: Prometheus, query: str, moment: float | None, flaws: _Flaws) -> dict[Port, str]:
    rates: dict[Port, str] = {}
    skipped: set[Port] = set()
    found = _ask(server, "query", query, {"time": moment}, flaws.warnings)
    for series in found:
        router, interface = (series["metric"].get(label) for label in (server.router_label, server.interface_label))
        port = router or "", interface or UNKNOWN_PORT
        if not router or not interface or port in rates:
            skipped.add(port)
        if router and interface:
            rate = float(series["value"][1])
            rates[port] = f"{rate:.4f}" if port not in skipped and 0 <= rate < math.inf else ""
    if rates.keys() <= skipped:
        raise Failed(_advice(server, found[0]["metric"]))
    flaws.skipped |= skipped
    return rates


def _advice(server: Prometheus, labels: dict[str, str]) -> str:
    """Where no series is of use, the fault is in the settings."""
    for setting, label in (("router_label", server.router_label), ("interface_label", server.interface_label)):
        if not labels.get(label):
            return f"A series has no label {quote(label)}. Set {setting} to one of: {', '.join(labels)}."
    port = f"{labels[server.router_label]} {labels[server.interface_label]}"
    return f"Several series are of {quote(port)}. Narrow the query to one job."


def _ask(server: Prometheus, path: str, query: str, more: dict[str, Any], warnings: list[str]) -> list[dict[str, Any]]:
    login = {"auth": (server.username or "", server.password.read())} if server.password else {}
    _, reply = web.post(
        f"{server.url}/api/v1/{path}",
        PROMETHEUS,
        seconds=server.timeout + SECONDS_FOR_ITS_ANSWER,
        token=server.token.read() if server.token else None,
        data={"query": query, "timeout": f"{server.timeout}s", **more},
        **login,
    )
    if reply["status"] != "success":
        raise Failed(f"Prometheus gave no rates ({reply.get('errorType')}): {reply.get('error')}")
    warnings += map(str, reply.get("warnings", ()))
    if not reply["data"]["result"]:
        raise Failed(f"No series matches {query}. Check the exporter, and that the window spans several scrapes.")
    return reply["data"]["result"]
