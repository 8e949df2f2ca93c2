"""Installations for tests, which start from a copy of a database that is migrated already."""

import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from benchmarks import installation

SQLITE_FILE = "ospfweb.sqlite3"


@cache
def _migrated():
    with tempfile.TemporaryDirectory() as folder, installation.installed(Path(folder), DATABASE_URL="") as site:
        site.run("migrate", check=True)
        return (site.data_dir / SQLITE_FILE).read_bytes()


@contextmanager
def installed(folder, **variables):
    with installation.installed(folder, **variables) as site:
        if not site.environment["DATABASE_URL"]:
            site.data_dir.mkdir(mode=0o700)
            (site.data_dir / SQLITE_FILE).write_bytes(_migrated())
        yield site


@contextmanager
def migrated(folder):
    """Also on PostgreSQL."""
    with installed(folder) as site:
        if site.environment["DATABASE_URL"]:
            site.run("migrate", check=True)
        yield site


def move_to_a_new_team(site, keeper):
    """Ann leaves all that earlier tests stored to the user whose token is `keeper`. Returns her new team's id."""
    for team in site.api("GET", "teams/")["results"]:
        link = site.api("POST", f"teams/{team['id']}/invitations/", {"role": "owner"})["link"]
        site.api("POST", "invitations/accept/", {"link": link}, keeper)
        site.api("DELETE", f"teams/{team['id']}/members/{site.api('GET', 'me/')['id']}/")
    return site.api("POST", "teams/", {"name": "Backbone"})["id"]
