"""Users save and browse a real installation on loopback while all its plans re-validate."""

import json
import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from threading import Event

from benchmarks import instances
from benchmarks.installation import Installation, installed, until
from benchmarks.measure import Table, median, seconds
from checker import Plan, plan_to_document
from checker.examples import geant_compatible

USERS, THINKING_SECONDS = 20, 2
PLANS = int(os.environ.get("BENCH_PLANS", 200))
_ADD_USERS = """
import json
from django.test import Client
from ospfweb.teams import accounts, tokens
for number in range({users}):
    user, client = accounts.ensure_user(username=f"user{{number}}"), Client()
    user.memberships.update(team=1, role="editor")
    client.force_login(user)
    print(json.dumps([tokens.issue(user=user, name="load", can_write=True)[1], client.session.session_key]))
"""
_COUNT_RUNS = """
from ospfweb.analysis.models import Run
print(Run.objects.filter(state__in=Run.ACTIVE).count())
print((Run.objects.filter(state="failed") | Run.objects.filter(attempts__gt=1)).count())
print(Run.objects.revalidations().filter(trigger="network", state="done").values("plan").distinct().count())
"""


@dataclass
class _Seen:
    pages: list[float] = field(default_factory=list)
    checks: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def load() -> None:
    columns = ["Database", "Pages", "Median page", "Saves", "Median save to result", "Backlog cleared in", "Target"]
    table = Table(f"{USERS} users while {PLANS} plans re-validate", columns)
    postgres, redis = os.environ.get("BENCH_DATABASE_URL"), os.environ.get("BENCH_REDIS_URL")
    rows = [("SQLite", "", "", 1), ("PostgreSQL", postgres, redis, 1), ("PostgreSQL, two workers", postgres, redis, 2)]
    for name, database, broker, workers in rows:
        if database is None or broker is None:
            table.row(name, *[""] * 5, "Not run: set BENCH_DATABASE_URL and BENCH_REDIS_URL")
            continue
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            settings = {"REDIS_URL": broker, "OSPFWEB_API_RATE": "1000000", "OSPFWEB_SECRET_KEY": os.urandom(32).hex()}
            site = stack.enter_context(installed(folder, DATABASE_URL=database, **settings)).start()
            for number in range(1, workers):
                _add_worker(site, f"machine{number}", stack)
            seen, backlog = _measure(site)
            _, troubled, revalidated = map(int, _script(site, _COUNT_RUNS).split())
            problems = seen.errors + [line for line in site.log.splitlines() if "Traceback" in line or "locked" in line]
        text = f"{len(problems)} errors or locks, {troubled + PLANS - revalidated} lost runs"
        cells = len(seen.pages), seconds(median(seen.pages)), len(seen.checks), seconds(median(seen.checks))
        table.row(
            name, *cells, seconds(backlog), table.target(text, not (problems or troubled) and revalidated == PLANS)
        )


def _add_worker(site: Installation, name: str, stack: ExitStack) -> None:
    """As on another machine: it has its own name and folder, and shares only the database and the broker."""
    own = site.environment | {"HOSTNAME": name, "OSPFWEB_DATA_DIR": str(site.folder / name)}
    log = stack.enter_context((site.folder / "log").open("a"))
    worker = stack.enter_context(subprocess.Popen([*site.command, "worker"], env=own, stdout=log, stderr=log))
    stack.callback(worker.terminate)
    until(lambda: subprocess.run([*site.command, "health", "worker"], env=own, capture_output=True).returncode == 0)


def _script(site: Installation, code: str) -> str:
    return site.run("manage", "shell", "--no-imports", "--command", code, check=True).stdout


def _measure(site: Installation) -> tuple[_Seen, float]:
    plan, seen, done = geant_compatible(), _Seen(), Event()
    saved = [site.post_plan(plan)]
    saved += [site.api("POST", "plans/?network=1", plan_to_document(plan)) for _ in range(PLANS - 1)]
    for one in saved:
        site.finished(one["run"])
        for action in ("propose", "approve", "deploy"):
            site.api("POST", f"plans/{one['id']}/revisions/1/review/", {"action": action})
    until(lambda: _script(site, _COUNT_RUNS).split()[0] == "0", 600)
    logins = [json.loads(line) for line in _script(site, _ADD_USERS.format(users=USERS)).splitlines()]
    used = plan.sp_graphs[0].arcs[0]
    arcs = tuple(replace(arc, cost=60_000) if arc.id == used else arc for arc in plan.network.arcs)
    with ThreadPoolExecutor(USERS) as pool:
        users = [pool.submit(_use, site, plan, token, session, seen, done) for token, session in logins]
        start, waiting = time.monotonic(), [one["id"] for one in saved]
        try:
            site.api("POST", "networks/1/revisions/", plan_to_document(Plan(replace(plan.network, arcs=arcs), ())))
            for pk in waiting:
                until(lambda pk=pk: site.api("GET", f"plans/{pk}/schedule/")["status"] == "drifted", 900)  # type: ignore[misc]
            backlog = time.monotonic() - start
        finally:
            done.set()
    seen.errors += [repr(user.exception()) for user in users if user.exception()]
    return seen, backlog


def _use(site: Installation, plan: Plan, token: str, session: str, seen: _Seen, done: Event) -> None:
    """Save an edit, wait for its result, and read four pages; over and over."""
    pk, number = site.api("POST", "plans/", plan_to_document(plan), token)["id"], 1
    while not done.is_set():
        edit, start = plan_to_document(next(instances.one_entry_freed(plan, number))), time.monotonic()
        run = site.api("POST", f"plans/{pk}/revisions/?parent={number}", edit, token)["run"]
        while site.api("GET", f"runs/{run}/", None, token)["state"] in ("queued", "running"):
            time.sleep(0.5)
        seen.checks.append(time.monotonic() - start)
        number += 1
        for path in ("/", f"/plans/{pk}/", f"/plans/{pk}/diff/", f"/plans/{number}/monitoring/"):
            done.wait(THINKING_SECONDS)
            start = time.monotonic()
            status, page = site.get(path, headers={"Cookie": f"ospfweb_session={session}"})
            seen.pages.append(time.monotonic() - start)
            if status != 200 or b"/logout/" not in page:
                seen.errors.append(f"{path}: {status}")
