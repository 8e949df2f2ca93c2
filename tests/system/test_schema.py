import json
import subprocess
import sys
from pathlib import Path

import pytest

from checker.examples import geant_compatible, paper_section_7
from tests.system.servers import installed

pytestmark = pytest.mark.faults

CHANNELS = "/api/v1/teams/{id}/channels/"
# Most requests go to objects that exist, or they would all end in 404. Token 1 is a spare.
CONFIG = """
[parameters]
"path.id" = 1
"path.number" = 1
"path.name" = "paper"
"query.from" = 1
"query.to" = 1
"""


def test_schemathesis_finds_no_server_error(tmp_path):
    with installed(tmp_path, OSPFWEB_API_RATE="1000000", OSPFWEB_FIX_TIME_LIMIT="1") as site:
        site.run("token", "ann", check=True)
        site.start()
        for plan in (geant_compatible(), paper_section_7()):
            site.finished(site.post_plan(plan)["run"])
        assert "post" in json.loads(site.get("/api/v1/schema/?format=json")[1])["paths"][CHANNELS]
        (tmp_path / "schemathesis.toml").write_text(CONFIG)
        command = [Path(sys.executable).with_name("st"), "run", f"{site.url}/api/v1/schema/", "--seed", "1"]
        command += ["--header", f"Authorization: Bearer {site.token}", "--phases", "coverage,fuzzing"]
        # With no channel added, the server never calls a generated address.
        command += ["--max-examples", "5", "--exclude-name", f"POST {CHANNELS}"]
        command += ["--checks", "not_a_server_error,response_schema_conformance", "--generation-database", "none"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-6000:] + site.log[-3000:]
        assert "Traceback" not in site.log
        assert site.api("GET", "teams/1/channels/")["results"] == []
        assert site.api("GET", "me/")["username"] == "ann"
