import pytest

pytestmark = pytest.mark.databases
ADD_RUNS = """
from checker.examples import paper_section_7
from ospfweb.analysis import submissions
from ospfweb.analysis.models import Findings
from ospfweb.teams import accounts
user = accounts.ensure_user(username="ann")
check = submissions.submit_plan(team=user.memberships.get().team, author=user, value=paper_section_7())
Findings.objects.create(run=check.network_revision.runs.create(kind="other"))
"""
LIST_KINDS = """
from ospfweb.analysis.models import Run
print(*Run.objects.values_list("kind", flat=True))
"""


def test_undoing_run_kinds_keeps_the_checks_alone(migrated_installation):
    def manage(*arguments):
        done = migrated_installation.run("manage", *arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    manage("shell", "--no-imports", "--command", ADD_RUNS)
    manage("migrate", "analysis", "0003")
    manage("migrate")
    assert manage("shell", "--no-imports", "--command", LIST_KINDS).split() == ["check"]
