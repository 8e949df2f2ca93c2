"""Interface rates from Prometheus: those of now, or of the busiest time of a period."""

import csv
import io
import math
import time
from datetime import UTC, datetime
from typing import Any

from checker.core.errors import quote
from ospfweb.collector import web
from ospfweb.collector.config import PROMETHEUS, Prometheus
from ospfweb.collector.errors import Failed

# Prometheus refuses a range of more than 11,000 steps.
MOST_STEPS = 10_000
# Its own timeout comes first, and says more than ours.
SECONDS_FOR_ITS_ANSWER = 5
MOST_WARNINGS, LONGEST_WARNING = 5, 300


def queries_of(server: Prometheus) -> list[str]:
    """For what comes in, and what goes out."""
    return [query.replace("$window", f"{server.window}s") for query in (server.in_query, server.out_query)]


def read_counters(server: Prometheus) -> dict[str, Any]:
    """A reply with warnings is partial. It is used and said to be so, as missing counters do no harm."""
    warnings: list[str] = []
    try:
        moment = _busiest_time(server, warnings) if server.busiest_of else None
        received, sent = (_rates(server, query, moment, warnings) for query in queries_of(server))
    except (LookupError, TypeError, ValueError, AttributeError):
        raise Failed("The reply is not one of Prometheus's HTTP API.") from None
    table = io.StringIO()
    rows = ([*key, received.get(key, ""), sent.get(key, "")] for key in sorted(received.keys() | sent.keys()))
    csv.writer(table).writerows([["router", "interface", "in (bps)", "out (bps)"], *rows])
    notices = [f"Prometheus warns that its reply may be partial: {text[:LONGEST_WARNING]}" for text in warnings]
    return {
        "counters": table.getvalue(),
        "at": moment and datetime.fromtimestamp(moment, UTC).isoformat(),
        "interval": server.window,
        "notices": list(dict.fromkeys(notices))[:MOST_WARNINGS],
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


def _rates(server: Prometheus, query: str, moment: float | None, warnings: list[str]) -> dict[tuple[str, str], str]:
    rates: dict[tuple[str, str], str] = {}
    for series in _ask(server, "query", query, {"time": moment}, warnings):
        labels = series["metric"]
        for setting, label in (("router_label", server.router_label), ("interface_label", server.interface_label)):
            if label not in labels:
                raise Failed(f"A series has no label {quote(label)}. Set {setting} to one of: {', '.join(labels)}.")
        key = labels[server.router_label], labels[server.interface_label]
        if key in rates:
            raise Failed(f"Several series are of {quote(' '.join(key))}. Narrow the query to one job.")
        if math.isfinite(rate := float(series["value"][1])) and rate >= 0:
            rates[key] = f"{rate:.4f}"
    return rates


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
