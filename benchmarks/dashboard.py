"""How storage and pages grow with the revisions of a 500-router plan, on SQLite."""

import os
import tempfile
from functools import partial

from benchmarks import instances
from benchmarks.measure import Table, seconds, timed
from benchmarks.speed import plan_of_500

FEW, MANY, REPEATS = 20, 200, 15
RESULT_TABLES = ("analysis_findings", "analysis_conflict")


def dashboard() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # Fixes would only lengthen the benchmark; each would add its costs to a result.
        os.environ.update(
            OSPFWEB_DATA_DIR=folder, DATABASE_URL="", OSPFWEB_FIX_TIME_LIMIT="0", OSPFWEB_LOG_LEVEL="ERROR"
        )
        _measure()


def _measure() -> None:
    from ospfweb.cli.admin import migrate

    migrate()
    from django.db import connection
    from django.test import Client

    from ospfweb.analysis import queue, runner, submissions
    from ospfweb.teams.accounts import ensure_user

    def megabytes() -> tuple[float, float]:
        """Everything but results, and results."""
        with connection.cursor() as cursor:
            cursor.execute("SELECT name, sum(pgsize) / 1e6 FROM dbstat GROUP BY name")
            sizes = cursor.fetchall()
        results = sum(size for name, size in sizes if any(table in name for table in RESULT_TABLES))
        return sum(size for _, size in sizes) - results, results

    user, value, client = ensure_user(username="bench"), plan_of_500(), Client(SERVER_NAME="localhost")
    client.force_login(user)
    plan = submissions.submit_plan(team=user.memberships.get().team, author=user, value=value).plan
    pages = {"Plan list": "/", "History": "/plans/1/history/", "Plan": "/plans/1/", "Diff": "/plans/1/diff/"}
    sizes, times = {}, {}
    for number in range(1, MANY + 1):
        if number > 1:
            value = next(instances.one_entry_freed(value, number))
            submissions.submit_revision(plan=plan, author=user, value=value, parent=number - 1, message="One edit")
        while run := queue.claim("bench"):
            runner.execute(run)
        if number in (1, MANY):
            sizes[number] = megabytes()
        if number in (FEW, MANY):
            times[number] = {name: timed(partial(client.get, path), REPEATS) for name, path in pages.items()}
    table = Table(
        f"A 500-router plan with {MANY} one-edit revisions", ["What", "At first", f"At {MANY}", "Ratio", "Target"]
    )
    (first, first_results), (last, last_results) = sizes[1], sizes[MANY]
    target = table.target("under 3×", last < 3 * first)
    table.row(
        "Database without results, from 1 revision", f"{first:.1f} MB", f"{last:.1f} MB", f"{last / first:.2f}×", target
    )
    table.row("Results", f"{first_results:.2f} MB", f"{last_results:.1f} MB", "", "")
    for name in pages:
        few, many = times[FEW][name], times[MANY][name]
        if {few.output.status_code, many.output.status_code} != {200}:
            raise SystemExit(f"{name} did not answer")
        target = table.target("under 2×", many.seconds < 2 * few.seconds)
        table.row(
            f"{name} page, from {FEW}",
            seconds(few.seconds),
            seconds(many.seconds),
            f"{many.seconds / few.seconds:.2f}×",
            target,
        )
