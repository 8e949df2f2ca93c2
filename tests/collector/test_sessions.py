"""What is typed at a router, and which output counts. Netmiko's own drivers talk to a terminal in memory."""

import time
from types import SimpleNamespace

import netmiko
import pytest

from ospfweb.collector.commands import DIALECTS, EXIT_STATUS
from ospfweb.collector.errors import Failed
from ospfweb.collector.login import log_in
from ospfweb.collector.sessions import Session

PROMPTS = {"huawei": "<r1>", "h3c": "<r1>", "junos": "noc@r1>", "nokia": "A:noc@r1#", "mikrotik": "[noc@r1] >"}
CONFIRMATIONS = (
    "Width set to, Pagination disabled, Screen width set to, Disabling complete-on-space, Screen length set to"
)


class Terminal:
    def __init__(self, prompt, greeting="", answer=lambda _: ""):
        self.prompt, self.waiting, self.answer, self.typed = prompt, greeting or prompt, answer, []

    def write_channel(self, text):
        command = text.strip()
        self.typed += [command] * bool(command)
        self.waiting += f"{command}\n{self.answer(command) if command else ''}{self.prompt}"

    def read_channel(self):
        part, self.waiting = self.waiting, ""
        return part


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _: None)


def logged_in(platform, terminal):
    dialect = DIALECTS[platform]
    connection = netmiko.ConnectHandler(
        device_type=dialect.driver, host="127.0.0.1", username="noc", auto_connect=False
    )
    connection.channel, connection.remote_conn = terminal, SimpleNamespace(closed=False)
    connection.establish_connection = lambda: connection.special_login_handler()
    log_in(connection, dialect)
    return connection


@pytest.mark.parametrize("platform", DIALECTS)
def test_each_driver_logs_in_with_what_the_dry_run_lists(platform):
    terminal = Terminal(PROMPTS.get(platform, "r1#"), answer=lambda _: f"{CONFIRMATIONS}\n")
    logged_in(platform, terminal)
    assert set(terminal.typed) <= set(DIALECTS[platform].at_login)


def test_huawei_is_told_not_to_save():
    terminal = Terminal("<r1>", "There are security risks in the configuration file. Are you sure to save now?[Y/N]:")
    logged_in("huawei", terminal)
    assert terminal.typed == ["N", "screen-length 0 temporary"]


def test_no_question_gets_a_yes():
    terminal = Terminal("r1#", "Do you acknowledge the above statement? [y/n]:")
    with pytest.raises(Failed, match="an answer that the collector does not give"):
        logged_in("dell", terminal)
    assert terminal.typed == []


@pytest.mark.parametrize("platform", ["ios", "frr"])
@pytest.mark.parametrize("error", ["% Error: output aborted", "%Out of memory"])
def test_an_error_after_much_output_is_a_failure(platform, error):
    answers = {"show": "LS age: 5\n" * 500 + f"{error}\n", EXIT_STATUS: "status=0\n"}
    connection = logged_in(platform, Terminal("r1#", answer=lambda command: answers.get(command, "")))
    with pytest.raises(Failed, match=error):
        Session(connection, platform == "frr", time.monotonic() + 5).output_of("show")


def test_the_top_of_a_shells_prompt_is_no_output():
    answers = {"hostname": "r1\n", EXIT_STATUS: "status=0\n"}
    connection = logged_in("frr", Terminal("\nnoc@r1 ~\n$ ", answer=answers.get))
    assert Session(connection, True, time.monotonic() + 5).output_of("hostname") == "r1\n"
