"""The commands of docker-compose.yml as local processes, on real PostgreSQL and Redis."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psycopg
import pytest
import yaml

from benchmarks.installation import installed, until
from benchmarks.instances import every_destination
from checker import Plan, plan_to_document, route
from ospfweb.cli.arguments import parser
from tests.loopback import serving, spare_port
from tests.plans import network

pytestmark = pytest.mark.databases

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def test_no_secret_is_built_in_and_nothing_runs_as_root():
    for name, service in SERVICES.items():
        assert name in ("migrate", "collector") or service["healthcheck"]["test"]
        for key, value in service["environment"].items():
            if re.search("PASSWORD|SECRET|AUTH|DATABASE_URL|REDIS_URL", key):
                assert re.search(r"\$\{\w+:\?", value), (name, key)
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["ospfweb"]


def test_the_collector_is_a_profile_and_has_none_of_the_dashboards_secrets():
    collector = SERVICES["collector"]
    assert (collector["profiles"], list(collector["environment"])) == (["collector"], ["OSPFWEB_TOKEN"])
    assert "env_file" not in collector
    assert parser().parse_args(collector["command"][1:]).run == "collect:run"


def test_the_services_work_together_with_two_workers(tmp_path):
    if not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")):
        pytest.skip("set DATABASE_URL and REDIS_URL, as .ci/run --all does")
    port = str(spare_port())
    alerts, here = [], {"ospfweb": Path(sys.executable).with_name("ospfweb"), "0.0.0.0": "127.0.0.1", "8000": port}
    given = {"OSPFWEB_SECRET_KEY": os.urandom(32).hex(), "OSPFWEB_URL": f"http://127.0.0.1:{port}"}
    more = {"OSPFWEB_WORKER_SLOTS": "2", "OSPFWEB_WEBHOOK_ALLOW": "127.0.0.1"}
    assert set(SERVICES["web"]["environment"]) == {*given, "DATABASE_URL", "REDIS_URL"}

    with installed(tmp_path, **given, **more) as site, ExitStack() as stack:
        site.url, log = given["OSPFWEB_URL"], stack.enter_context((tmp_path / "log").open("w"))

        def start(command, container):
            """Containers share no folder and no host name."""
            own = {"HOSTNAME": container, "OSPFWEB_DATA_DIR": str(tmp_path / container)}
            command = [here.get(word, word) for word in command]
            return subprocess.Popen(command, env=site.environment | own, cwd=tmp_path, stdout=log, stderr=log)

        def healthy(container):
            return start(SERVICES[container.rstrip("12")]["healthcheck"]["test"][1:], container).wait() == 0

        assert start(SERVICES["migrate"]["command"], "migrate").wait() == 0, site.log
        link = re.search(f"Create your account: {site.url}(.*)", site.log)[1]
        assert SERVICES["worker"]["deploy"]["replicas"] == 2
        containers = ["web", "beat", "worker1", "worker2"]
        assert not any(map(healthy, containers[:3]))
        for container in containers:
            process = stack.enter_context(start(SERVICES[container.rstrip("12")]["command"], container))
            stack.callback(process.terminate)
        for container in containers:
            until(lambda name=container: healthy(name), what=container)
        assert site.get(link)[0] == 200

        runs = [site.post_plan(plan)["run"] for plan in [every_destination(100)] * 6]
        ended = [site.finished(run) for run in runs]
        assert {(run["verdict"], run["attempts"]) for run in ended} == {("compatible", 1)}
        assert {run["worker"] for run in ended} == {"worker@worker1", "worker@worker2"}

        hook = stack.enter_context(serving(lambda _, __, body: alerts.append(body) or (200, {}, {})))
        site.api("POST", "teams/1/channels/", {"kind": "webhook", "target": f"http://127.0.0.1:{hook}/"})
        live = network("A-B=1 B-C=1 A-C=3")
        saved = site.post_plan(Plan(live, tuple(route(live))))
        site.finished(saved["run"])
        for action in ("propose", "approve", "deploy"):
            site.api("POST", f"plans/{saved['id']}/revisions/1/review/", {"action": action})
        site.api("PUT", f"plans/{saved['id']}/schedule/", {"cron": "* * * * *"})
        changed = plan_to_document(Plan(network("A-B=1 B-C=1 A-C=1"), ()))
        site.api("POST", f"networks/{saved['network']}/revisions/", changed)
        assert b'"drifted"' in until(lambda: alerts, what="the alert")[0]
        runs = f"plans/{saved['id']}/runs/"
        until(lambda: any(run["trigger"] == "schedule" and run["status"] for run in site.api("GET", runs)["results"]))
        assert len(alerts) == 1
        assert "Traceback" not in site.log


def test_a_worker_keeps_its_database_connections_and_replaces_broken_ones(tmp_path):
    if not os.environ.get("DATABASE_URL"):
        pytest.skip("set DATABASE_URL, as .ci/run --all does")
    plan = Plan(network("A-B=1"))
    with (
        installed(tmp_path, OSPFWEB_WORKER_SLOTS="2", OSPFWEB_WEB_PROCESSES="1") as site,
        psycopg.connect(site.environment["DATABASE_URL"], autocommit=True) as database,
    ):

        def connections_made():
            query = "SELECT sessions FROM pg_stat_database WHERE datname = current_database()"
            return database.execute(query).fetchone()[0]

        def check(times):
            for _ in range(times):
                assert site.finished(site.post_plan(plan)["run"])["verdict"] == "compatible"

        site.start()
        check(5)
        before = connections_made()
        check(12)
        assert connections_made() - before < 12

        others = "datname = current_database() AND pid <> pg_backend_pid() AND state = 'idle'"
        database.execute(f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE {others}")
        check(3)
