"""What each release stored opens with today's code, and says the same."""

import gzip
import re

import psycopg
import pytest

from benchmarks.installation import installed
from checker import plan_from_document, verify
from tests.compatibility import sites
from tests.compatibility.comparing import differences
from tests.system import servers

pytestmark = pytest.mark.databases


def upgrade_database(site, folder):
    if url := site.environment["DATABASE_URL"]:
        with psycopg.connect(url) as database:
            database.execute(gzip.decompress((folder / "postgresql.sql.gz").read_bytes()))
    else:
        sites.sqlite_file(site).parent.mkdir()
        sites.sqlite_file(site).write_bytes(gzip.decompress((folder / "sqlite.gz").read_bytes()))
    return site.run("migrate")


def assert_same_answers(site, seen):
    changed = list(differences(seen["answers"], sites.answers(site, seen["answers"]), "GET"))
    assert not changed, "\n".join(changed)


@pytest.mark.parametrize("release", sites.releases())
def test_a_release_s_backup_reads_the_same(release, tmp_path):
    """Into today's empty tables, as under Compose, so every later migration must also run backwards."""
    seen = sites.recorded(release, "answers.json")
    with servers.migrated(tmp_path) as site:
        restored = site.run("restore", sites.RELEASES / release / "backup.gz")
        assert restored.returncode == 0, restored.stderr
        site.token = seen["token"]
        with sites.web_only(site):
            assert_same_answers(site, seen)
            saved = site.api("POST", "plans/", site.api("GET", "plans/3/revisions/1/"))
        assert saved["revision"] == 1


@pytest.mark.parametrize("release", sites.releases())
def test_a_release_s_database_reads_the_same_and_takes_new_work(release, tmp_path):
    """On PostgreSQL if DATABASE_URL is set, and otherwise on SQLite."""
    seen = sites.recorded(release, "answers.json")
    with installed(tmp_path) as site:
        upgraded = upgrade_database(site, sites.RELEASES / release)
        assert upgraded.returncode == 0, upgraded.stderr
        site.token = seen["token"]
        with sites.web_only(site):
            assert_same_answers(site, seen)
            assert sites.page_statuses(site, seen["pages"]) == dict.fromkeys(seen["pages"], 200), site.log

        site.start()
        newest = site.api("GET", "plans/3/")["revision"]
        document = site.api("GET", "plans/3/revisions/1/")
        saved = site.api("POST", f"plans/3/revisions/?parent={newest}", document)
        assert saved["revision"] == newest + 1
        assert verify(plan_from_document(document), site.finished(saved["run"])["result"]["weights"])
        assert "Traceback" not in site.log


def test_deployed_intents_come_into_force_and_their_end_gives_the_costs_back(tmp_path):
    with installed(tmp_path) as site:
        upgrade_database(site, sites.RELEASES / "ad0a803")
        site.token = sites.recorded("ad0a803", "answers.json")["token"]
        site.start()
        stored = {plan["name"]: plan for plan in site.api("GET", "plans/")["results"]}
        assert [name for name, plan in stored.items() if not plan["watch_only"]] == ["Video off B"]

        video = stored["Video off B"]
        first_day = site.api("GET", f"networks/{video['network']}/revisions/1/")["arcs"]
        ending = site.finished(site.api("POST", f"plans/{video['id']}/end/", {})["run"])["result"]
        assert ending["changes"]
        assert ending["weights"] == {arc["id"]: arc["cost"] for arc in first_day}


@pytest.mark.parametrize("release", sites.releases())
def test_every_route_that_reads_has_a_recorded_answer_with_something_in_it(release):
    answered = set()
    for path, answer in sites.recorded(release, "answers.json")["answers"].items():
        body = answer["body"]
        empty_list = isinstance(body, dict) and body.get("count") == 0
        if answer["status"] == 200 and body and not empty_list:
            answered.add("GET /api/v1/" + re.sub(r"\d+", "*", path.partition("?")[0]))
    assert answered == {
        name for name in sites.recorded(release, "interface.json")["entries"] if name.startswith("GET ")
    }
