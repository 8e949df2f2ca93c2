"""A backup holds all that a domain stores beside its revisions."""

from contextlib import nullcontext

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from ospfweb import backups
from ospfweb.networks import prefix_sets
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network
from tests.checker.formats.loading import load
from tests.checker.formats.test_domains import R1, R5, RECORDED
from tests.checker.formats.test_lacking_kinds import without
from tests.web.team import Team


def stored(team):
    prefix_sets._validated.cache_clear()
    networks._validated.cache_clear()
    return networks.load_unnamed(team.network.live), Network.objects.values().get()


def test_prefixes_area_settings_and_audits_come_back(alice, tmp_path, monkeypatch):
    team = Team(alice, net=load(R1, R5, area="all").plan.network)
    team.api("PATCH", f"networks/{team.id}/prefixes/", {"add": [{"prefix": "172.16.0.0/12", "router": "192.0.2.1"}]})
    for text in (without(R1, "externals"), RECORDED["table-r1"]):
        team.api("POST", f"networks/{team.id}/revisions/", text)
    value, row = before = stored(team)
    assert any(one.by_hand for one in value.prefixes.announcements)
    assert any(border.ranges for area in value.areas for border in area.borders)
    assert all(row[field] for field in ("table_audits", "areas_seen", "lacks"))

    # The test's own transaction is the snapshot, and its tables are emptied, as migrating them anew takes seconds.
    monkeypatch.setattr(backups, "_snapshot", nullcontext)
    backups.write(tmp_path / "all.gz")
    lines = backups._lines(tmp_path / "all.gz")
    models = backups._models(MigrationExecutor(connection), list(map(tuple, next(lines)["migrations"])))
    with connection.cursor() as cursor:
        for model in models:
            cursor.execute(f"DELETE FROM {model._meta.db_table}")
    backups._load(lines, {model._meta.label: model for model in models})
    assert stored(team) == before
