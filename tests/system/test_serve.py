import socket
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

from benchmarks.installation import alive, installed, until
from checker import verify
from checker.examples import geant_compatible

ROOT = Path(__file__).parents[2]


def test_a_plan_goes_through_a_real_worker_and_ctrl_c_stops_everything(installation):
    installation.start()
    assert installation.get("/healthz")[0] == 200
    run = installation.finished(installation.post_plan(geant_compatible())["run"])
    assert verify(geant_compatible(), run["result"]["weights"])
    assert "another ospfweb serve uses" in installation.run("serve", "--port", "0").stderr

    processes = installation.descendants()
    installation.stop()
    assert installation.process.returncode == 0
    until(lambda: not any(map(alive, processes)), 5, "every process to end")
    assert "Traceback" not in installation.log


def test_a_dead_child_is_named_and_stops_the_rest(installation):
    processes = installation.start().descendants()
    installation.child(" beat").kill()
    assert installation.process.wait(60) == 4
    assert "the scheduler was ended by SIGKILL" in installation.log
    until(lambda: not any(map(alive, processes)), 5, "every process to end")


def test_a_taken_port_is_named(installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = installation.run("serve", "--port", port)
    assert done.returncode == 4
    assert done.stderr.startswith(f"ospfweb: port {port} is already in use")


def test_the_wheel_serves_its_own_templates_and_static_files(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv"], check=True)
    (packages,) = (tmp_path / "venv").glob("lib/*/site-packages")
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(packages)
    # The dependencies are borrowed by path, which leaves out the link to the checkout.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    with installed(tmp_path, command=[tmp_path / "venv/bin/python", "-m", "ospfweb"]) as site:
        assert str(packages) in site.run("manage", "findstatic", "js/map.js").stdout
        site.start()
        assert b"Create your account" in site.get(site.link.removeprefix(site.url))[1]
        assert site.get("/static/vendor/cytoscape/cytoscape.esm.min.js")[0] == 200
