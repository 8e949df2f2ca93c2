"""One pass: all sources are read side by side, and what has come is pushed without waiting for the slow ones."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from checker.core.errors import InputError
from ospfweb.collector import web
from ospfweb.collector.config import Config
from ospfweb.collector.errors import Failed
from ospfweb.collector.prometheus import read_counters

MOST_AT_ONCE = 100
# After this many seconds, what has come is pushed, and the rest follows as it comes.
PATIENCE = 10.0
# The dashboard deduces the demands before it answers.
SECONDS_FOR_THE_DASHBOARD = 600
Report = dict[str, Any]


@dataclass
class Outcome:
    """`errors` are by the source's name, which for the dashboard is its address."""

    errors: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)


def collect(config: Config, patience: float = PATIENCE) -> Outcome:
    outcome, secrets = Outcome(), [secret.read() for secret in config.secrets]
    databases: list[Report] = []
    for reports in _as_they_come(_readers(config), patience):
        for report in reports:
            report["error"] = _without(secrets, report.get("error", ""))
            report["notices"] = [_without(secrets, notice) for notice in report.get("notices", ())]
        outcome.errors |= {report["name"]: report["error"] for report in reports if report["error"]}
        # A slow router's database may be older than those that came before it. Together, the newest LSAs count.
        earlier = databases if any(report.get("database") for report in reports) else []
        try:
            answer = _push(config, [*earlier, *reports])
            outcome.errors |= answer["errors"]
            outcome.notices += answer["notices"]
        except (Failed, InputError) as failure:
            outcome.errors[config.dashboard] = _without(secrets, str(failure))
        databases += (report for report in reports if report.get("database"))
    return outcome


def _readers(config: Config) -> dict[str, Callable[[], Report]]:
    """Those that the others rest on come first."""
    readers: dict[str, Callable[[], Report]] = {}
    for name, server in config.counter_sources.items():
        readers[name] = partial(read_counters, server)
    if config.routers:
        # It needs Netmiko, which counters alone do not.
        from ospfweb.collector.routers import read_router

        for router in sorted(config.routers, key=lambda router: not router.database):
            readers[router.name] = partial(read_router, router, config.protocol)
    return readers


def _as_they_come(readers: dict[str, Callable[[], Report]], patience: float) -> Iterator[list[Report]]:
    pool = ThreadPoolExecutor(MOST_AT_ONCE)
    try:
        waiting: list[Future[Report]] = [pool.submit(_report, name, read) for name, read in readers.items()]
        while waiting:
            done = wait(waiting, patience).done
            if done:
                yield [future.result() for future in waiting if future in done]
            waiting = [future for future in waiting if future not in done]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _report(name: str, read: Callable[[], Report]) -> Report:
    try:
        return {"name": name, **read()}
    except (Failed, InputError) as failure:
        return {"name": name, "error": str(failure)}
    except Exception as error:
        # One odd router must not end the pass. The error's own text might quote a secret.
        return {"name": name, "error": f"The collector failed with {type(error).__name__}."}


def _push(config: Config, reports: Sequence[Report]) -> dict[str, Any]:
    url, token = f"{config.dashboard}/api/v1/networks/{config.network}/sources/", config.token.read()
    body = {"sources": reports}
    status, answer = web.post(url, "The dashboard", seconds=SECONDS_FOR_THE_DASHBOARD, token=token, json=body)
    if status != 200 or not answer.keys() >= {"errors", "notices"}:
        error = answer.get("error")
        cause = error.get("message") if isinstance(error, dict) else f"status {status}"
        raise Failed(f"The dashboard refused the push: {cause}")
    return answer


def _without(secrets: Sequence[str], text: str) -> str:
    for secret in sorted(secrets, key=len, reverse=True):
        text = text.replace(secret, "(secret)")
    return text
