"""Real processes, hurt on purpose. Every accepted revision survives, and every run ends exactly once."""

import subprocess
from functools import cache

import psutil
import pytest
import redis
from celery import Celery

from benchmarks.installation import alive, until
from benchmarks.instances import every_destination
from checker import verify
from checker.examples import geant_compatible
from ospfweb.cli import processes
from tests.loopback import spare_port
from tests.system.servers import installed

pytestmark = pytest.mark.faults

slow_plan = cache(lambda: every_destination(300))


def solvers(site):
    return [job for slot in site.child("worker").children() for job in slot.children()]


def cancel_reviews(site):
    """One follows each answer, and its process would be taken for the next run's."""
    for plan in site.api("GET", "plans/")["results"]:
        for run in site.api("GET", f"plans/{plan['id']}/runs/?kind=review")["results"]:
            if run["state"] in ("queued", "running"):
                site.api("POST", f"runs/{run['id']}/cancel/")
    until(lambda: not solvers(site), what="the earlier runs to end")


def solving(site):
    """Post a plan that takes a while, and return its run and its solver's process once that is at work."""
    cancel_reviews(site)
    run = site.post_plan(slow_plan())["run"]
    (solver,) = until(lambda: solvers(site), what="a solver")
    return run, solver


def assert_done_once(site, run, plan, attempts=1):
    ended = site.finished(run)
    assert (ended["state"], ended["attempts"]) == ("done", attempts), ended["error"]
    assert verify(plan, ended["result"]["weights"])
    until(lambda: f"Run {run} ended" in site.log)
    assert site.log.count(f"Run {run} ended") == 1


class Broker:
    """A broker of the test's own, to empty and to stop."""

    def __init__(self, folder):
        self.port = spare_port()
        self.url, self.folder = f"redis://127.0.0.1:{self.port}/0", folder
        self.client = redis.Redis.from_url(self.url)

    def start(self):
        command = [processes.broker("")[0], "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True)
        assert any("Ready to accept" in line for line in self.process.stdout)

    def stop(self):
        with self.process:
            self.process.kill()


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    made = Broker(tmp_path_factory.mktemp("broker"))
    made.start()
    yield made
    made.stop()


@pytest.fixture(scope="module")
def site(tmp_path_factory, broker):
    settings = {"REDIS_URL": broker.url, "OSPFWEB_LOST_AFTER": "6", "OSPFWEB_LOG_LEVEL": "INFO"}
    with installed(tmp_path_factory.mktemp("faults"), **settings) as made:
        yield made.start()


def test_a_worker_killed_in_mid_solve(site):
    run, solver = solving(site)
    solver.parent().kill()
    until(lambda: not alive(solver), 10, "the orphaned solver to end")
    assert_done_once(site, run, slow_plan(), attempts=2)


def test_a_solver_killed_by_the_system(site):
    run, solver = solving(site)
    solver.kill()
    assert "ended without an answer" in site.finished(run)["error"]


def test_a_check_does_not_wait_behind_a_long_solve(site):
    run, solver = solving(site)
    solver.suspend()
    assert_done_once(site, site.post_plan(geant_compatible())["run"], geant_compatible())
    assert site.api("GET", f"runs/{run}/")["state"] == "running"
    solver.resume()
    assert_done_once(site, run, slow_plan())


def test_the_broker_emptied(site, broker):
    worker = site.child("worker")
    worker.suspend()
    try:
        # A waiting read takes the first message, so there are several.
        runs = [site.post_plan(geant_compatible())["run"] for _ in range(3)]
        assert any(broker.client.llen(key) for key in broker.client.keys("*:celery") if b"kombu" not in key)
        broker.client.flushall()
    finally:
        worker.resume()
    for run in runs:
        assert_done_once(site, run, geant_compatible())


def test_a_task_delivered_many_times(site, broker):
    (key,) = until(lambda: broker.client.keys("*_kombu.binding.celery"))
    prefix = key.decode().partition("_kombu")[0]
    with Celery(broker=broker.url, broker_transport_options={"global_keyprefix": prefix}, set_as_current=False) as app:
        run = site.post_plan(geant_compatible())["run"]
        for _ in range(6):
            app.send_task("ospfweb.analysis.tasks.work", task_id="the-same")
    until(lambda: not broker.client.llen(f"{prefix}celery"), what="the messages to be taken")
    assert_done_once(site, run, geant_compatible())


def test_the_broker_down_while_a_revision_is_saved(site, broker):
    broker.stop()
    try:
        run = site.post_plan(geant_compatible())["run"]
        assert (site.get("/healthz")[0], site.api("GET", f"runs/{run}/")["state"]) == (503, "queued")
    finally:
        broker.start()
    assert_done_once(site, run, geant_compatible())


def test_everything_killed_and_started_again(tmp_path):
    with installed(tmp_path, OSPFWEB_LOG_LEVEL="INFO") as site:
        run, _ = solving(site.start())
        everything = [psutil.Process(site.process.pid), *site.descendants()]
        for process in everything:
            if alive(process):
                process.suspend()
        for process in filter(alive, everything):
            process.kill()
        site.process.wait()
        assert_done_once(site.start(), run, slow_plan(), attempts=2)


def test_a_solve_past_its_time_limit(tmp_path):
    with installed(tmp_path, OSPFWEB_TIME_LIMIT="0.2", OSPFWEB_FIX_TIME_LIMIT="0") as site:
        ended = site.start().finished(site.post_plan(slow_plan())["run"])
        assert (ended["state"], ended["verdict"]) == ("done", "unknown")
        assert "time limit" in ended["result"]["reason"]
        run, solver = solving(site)
        solver.suspend()
        assert "did not stop at its time limit" in site.finished(run)["error"]
        assert not alive(solver)


def test_a_solve_past_its_memory_limit(tmp_path):
    with installed(tmp_path, OSPFWEB_MEMORY_LIMIT_MB="64") as site:
        ended = site.start().finished(site.post_plan(slow_plan())["run"])
        assert (ended["state"], ended["error"]) == ("failed", "The run went past its memory limit of 64 MB.")
        assert site.get("/healthz")[0] == 200
