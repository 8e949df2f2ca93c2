"""The configuration, and what a dry run prints of it."""

import pytest

from checker import InputError
from checker.formats.lsdb.platforms import PLATFORMS
from ospfweb.cli import main
from ospfweb.collector.config import read_config

START = 'dashboard = "https://ospf.example.net"\nnetwork = 1\n'


@pytest.mark.parametrize(
    ("text", "cause", "place"),
    [
        ("routers = [", "this is not TOML", ""),
        ("", "there is nothing to collect", ""),
        (
            'routers = [{ host = "a", platform = "ios", password = "hunter2" }]',
            "a secret cannot",
            "routers[0].password",
        ),
        ('routers = [{ host = "-oProxyCommand=x", platform = "ios" }]', "a host's name", "routers[0].host"),
        ('routers = [{ host = "a", platform = "ios", username = "a;b" }]', "a user's name", "routers[0].username"),
        ('routers = [{ host = "a", platfrom = "ios" }]', 'unknown setting "platfrom"', "routers[0]"),
        ('routers = [{ host = "a", platform = "h3c" }]', "OSPF cannot be read from H3C", "routers[0].platform"),
        ('routers = [{ host = "a", platform = "ios", port = 70000 }]', "from 1 to 65535", "routers[0].port"),
        ('routers = [{ host = "a" }, { host = "a" }]\n[defaults]\nplatform = "frr"', "listed twice", "routers[1]"),
        ('[prometheus]\nurl = "http://me:hunter2@example.net"', "with no password", "prometheus.url"),
        ('[prometheus]\nurl = "http://example.net"\nwindow = "soon"', "expected a time", "prometheus.window"),
    ],
)
def test_refusals_name_the_place_and_no_secret(text, cause, place, tmp_path):
    with pytest.raises(InputError, match=cause) as refusal:
        read_config(START + text, tmp_path)
    assert refusal.value.place == place
    assert "hunter2" not in str(refusal.value)


def test_a_dry_run_needs_no_secret_and_lists_only_commands_that_read(tmp_path, capfd):
    routers = "".join(
        f'[[routers]]\nhost = "{name}"\nplatform = "{name}"\ndatabase = {str("ospfv2" in one.commands).lower()}\n'
        for name, one in PLATFORMS.items()
    )
    (tmp_path / "c.toml").write_text(f'{START}{routers}[prometheus]\nurl = "http://example.net"\nwindow = "2m"')
    assert main(["collect", str(tmp_path / "c.toml"), "--dry-run"]) == 0
    lines = [line.strip() for line in capfd.readouterr().out.splitlines() if line.startswith(" ")]
    assert "8 * rate(ifHCInOctets[120s])" in lines
    reading = ("show", "display", "print", "monitor", "ifconfig", "grep", "hostname", "rate(", "echo status", "login")
    assert "at login, if needed: set cli screen-length 0" in lines
    assert [line for line in lines if not any(word in line for word in reading)] == []


@pytest.mark.parametrize("kind", ["env", "file"])
def test_a_secret_in_the_place_of_its_name_is_not_repeated(kind, tmp_path):
    config = read_config(f'{START}token = {{ {kind} = "HUNTER2" }}\n[prometheus]\nurl = "http://example.net"', tmp_path)
    with pytest.raises(InputError, match="that it names") as refusal:
        config.token.read()
    assert "HUNTER2" not in str(refusal.value)


def test_the_rates_of_now_are_read_beside_those_of_the_busiest_time(tmp_path):
    config = read_config(f'{START}[prometheus]\nurl = "http://example.net"\nbusiest_of = "1h"', tmp_path)
    assert [server.busiest_of for server in config.counter_sources.values()] == [3600, 0]
