import gzip
import os
import re
import subprocess
from pathlib import Path
from unittest.mock import Mock

import pytest

from checker import InputError
from checker.examples import geant_conflict, paper_section_7
from ospfweb import backups
from tests.compatibility.sites import web_only
from tests.system.servers import installed

PATHS = "plans/ plans/1/revisions/2/ plans/1/runs/ plans/1/conflicts/ plans/1/comments/ plans/1/schedule/ runs/1/"
PATHS += " networks/1/revisions/1/ teams/1/activity/"


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    """A backup taken from a running SQLite installation, its token, and what its API said."""
    folder = tmp_path_factory.mktemp("source")
    with installed(folder, DATABASE_URL="") as site:
        fix = site.start().finished(site.post_plan(geant_conflict())["run"])["result"]["fixes"][0]
        site.finished(site.api("POST", f"runs/1/fixes/{fix['id']}/apply/")["run"])
        site.api("POST", "plans/1/comments/", {"body": "Umeå \u2028 \U0001f310", "revision": 2})
        site.api("PUT", "plans/1/schedule/", {"cron": "0 6 29 2 *", "timezone": "Asia/Tokyo"})
        site.run("backup", folder / "all.gz", check=True)
        return folder / "all.gz", site.token, {path: site.api("GET", path) for path in PATHS.split()}


@pytest.mark.databases
def test_a_backup_opens_whole_elsewhere_and_on_postgresql_when_that_is_set(backup, installation):
    file, installation.token, answers = backup
    assert os.stat(file).st_mode & 0o077 == 0
    installation.run("restore", file, check=True)
    installation.run("backup", "again.gz", check=True)
    assert len(gzip.decompress((installation.folder / "again.gz").read_bytes())) == len(
        gzip.decompress(file.read_bytes())
    )
    installation.start()
    assert {path: installation.api("GET", path) for path in answers} == answers
    assert installation.finished(installation.post_plan(paper_section_7())["run"])["plan"] == 2
    assert "this database is in use" in installation.run("restore", file).stderr


@pytest.mark.faults
def test_the_documented_restore_under_compose_needs_no_access_to_the_file(backup, migrated_installation):
    installation = migrated_installation
    manual = (Path(__file__).parents[2] / "docs/operations.md").read_text()
    arguments = re.search(r"docker compose run --rm -T migrate ospfweb (restore \S+) < ospfweb.gz", manual)[1].split()
    refused = installation.run(*arguments, input="")
    assert (refused.returncode, "standard input: this is no backup" in refused.stderr) == (2, True)

    command = [*installation.command, *arguments]
    subprocess.run(command, input=backup[0].read_bytes(), env=installation.environment, check=True)
    installation.token = backup[1]
    with web_only(installation):
        assert installation.api("GET", "plans/1/comments/") == backup[2]["plans/1/comments/"]


def test_another_user_s_backup_is_refused_with_the_way_out(monkeypatch):
    # Tests may run as root, whom no file's mode stops.
    monkeypatch.setattr(gzip, "open", Mock(side_effect=PermissionError))
    with pytest.raises(InputError, match=r"theirs\.gz: this user may not read .* ospfweb restore - < FILE"):
        backups.restore(Path("theirs.gz"))


@pytest.mark.faults
def test_a_damaged_backup_restores_nothing(backup, installation):
    whole = backup[0].read_bytes()
    lines = gzip.decompress(whole).splitlines(keepends=True)
    damaged = {
        "cannot read the backup": whole[: len(whole) // 2],
        "its end is missing": gzip.compress(b"".join(lines[:-1])),
        "newer ospfweb": gzip.compress(lines[0].replace(b"0001_initial", b"0999_later")),
        "no backup in the format": gzip.compress(b"{}"),
    }
    for message, content in damaged.items():
        (installation.folder / "bad.gz").write_bytes(content)
        done = installation.run("restore", "bad.gz")
        assert (done.returncode, message in done.stderr) == (2, True), done.stderr
    installation.run("restore", backup[0], check=True)
