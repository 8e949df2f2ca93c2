"""An SSH session with one router, by Netmiko. Output counts only once the prompt has followed it."""

import logging
import os
import re
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import Timer
from typing import Any

import netmiko
import paramiko

from ospfweb.collector.commands import DIALECTS, EXIT_STATUS, SHELL
from ospfweb.collector.config import Router
from ospfweb.collector.errors import Failed
from ospfweb.collector.login import log_in
from ospfweb.collector.openssh import Route, route_to

MOST_BYTES = 64 * 2**20
SECONDS_BETWEEN_READS = 0.02
_END = 2_000
# A terminal may wrap a longer command.
_ECHOED = 20
_REFUSAL = re.compile(
    r"(?im)^[ \t]*(% ?(invalid|incomplete|ambiguous|unknown|unrecogni|authori[sz]ation|permission|error|this command)"
    r"|%.*(abort|memory|timed out|interrupted)|warning: closing connection"
    r"|(syntax |parsing )?error[:,.]|unknown command|bad command|command authorization failed|(minor|major): ).*"
)
_LONGEST_QUOTE = 200

# Their logs hold what was typed and received.
for _library in ("netmiko", "paramiko"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
    logging.getLogger(_library).propagate = False


class Session:
    def __init__(self, connection: Any, is_shell: bool, end: float) -> None:
        self._connection, self._is_shell, self._end = connection, is_shell, end
        self.prompt: str = connection.find_prompt().splitlines()[-1].strip()

    def output_of(self, command: str) -> str:
        output = self._exchange(command)
        if self._is_shell:
            output = self._if_it_succeeded(command, output)
        if refusal := _REFUSAL.search(output):
            raise _not_carried_out(command, refusal[0])
        return output

    def _if_it_succeeded(self, command: str, output: str) -> str:
        """What follows the exit status is the top of a prompt of several lines, which ends the output too."""
        status = re.search(r"status=(\d+).*\n((?s:.*))", self._exchange(EXIT_STATUS))
        lines = output.splitlines(keepends=True)
        own = "".join(lines[: len(lines) - status[2].count("\n")]) if status else output
        if not status or status[1] != "0":
            raise _not_carried_out(command, own if len(own) < _END else "it broke off")
        return own

    def _exchange(self, command: str) -> str:
        """Netmiko's `send_command` would wait out its time on a closed connection, and take a prompt anywhere."""
        self._connection.write_channel(self._connection.normalize_cmd(command))
        # Prompts from before may still be on their way, so the output begins after the command's echo.
        echo, start = re.compile(rf"{re.escape(command[:_ECHOED])}.*\n"), ""
        while not (found := echo.search(start)):
            start = start[-_END:] + self._next_part()
        parts = [start[found.end() :]]
        size, tail = 0, parts[0]
        while not tail.rstrip().endswith(self.prompt):
            parts.append(self._next_part())
            size, tail = size + len(parts[-1]), tail[-_END:] + parts[-1]
            if size > MOST_BYTES:
                raise Failed(f"The router printed more than {MOST_BYTES // 2**20} MB.")
        return "".join(parts).rstrip().rpartition("\n")[0] + "\n"

    def _next_part(self) -> str:
        while True:
            is_over = time.monotonic() > self._end or self._connection.remote_conn.closed
            if part := self._connection.read_channel():
                return part
            if is_over:
                raise EOFError
            time.sleep(SECONDS_BETWEEN_READS)


def _not_carried_out(command: str, said: str) -> Failed:
    return Failed(f'The router did not carry out "{command[:60]}": {" ".join(said[-_LONGEST_QUOTE:].split())}')


@contextmanager
def session_with(router: Router) -> Iterator[Session]:
    """All that goes wrong becomes `Failed`, in words of our own, as the libraries' may quote what was sent."""
    end = time.monotonic() + router.timeout
    route = route_to(router)
    if not route.host_keys:
        raise Failed(f"Its host key is unknown. Check it, and log in once with ssh, to add {route.known_as}.")
    try:
        with ExitStack() as stack:
            connection = _connect(router, route, stack, end)
            yield Session(connection, DIALECTS[router.platform].driver == SHELL, end)
    except (OSError, EOFError, ValueError, paramiko.SSHException, netmiko.NetmikoBaseException) as error:
        if time.monotonic() >= end:
            raise Failed(f"It did not finish within {router.timeout} s.") from None
        raise Failed(_cause(error)) from None


def _connect(router: Router, route: Route, stack: ExitStack, end: float) -> Any:
    wire = stack.enter_context(_wire(route, stack, router.timeout))
    deadline = Timer(end - time.monotonic(), _cut, [wire])
    deadline.daemon = True
    deadline.start()
    stack.callback(deadline.cancel)
    known_hosts = Path(stack.enter_context(tempfile.TemporaryDirectory()), "known_hosts")
    known_hosts.write_text("".join(f"{route.known_as} {key}\n" for key in route.host_keys))
    timeouts = dict.fromkeys(("conn_timeout", "auth_timeout", "banner_timeout"), router.timeout)
    connection = netmiko.ConnectHandler(
        device_type=DIALECTS[router.platform].driver,
        host=route.host,
        port=route.port,
        username=route.user,
        password=router.password and router.password.read(),
        passphrase=router.passphrase and router.passphrase.read(),
        allow_agent=bool(os.environ.get("SSH_AUTH_SOCK")),
        ssh_strict=True,
        alt_host_keys=True,
        alt_key_file=str(known_hosts),
        sock=wire,
        auto_connect=False,
        **timeouts,
    )
    # Netmiko's argument takes one file, and Paramiko several.
    connection.key_file = route.key_files or None
    stack.callback(_close, connection)
    log_in(connection, DIALECTS[router.platform])
    return connection


def _wire(route: Route, stack: ExitStack, seconds: int) -> socket.socket:
    if not route.proxy:
        return socket.create_connection((route.host, route.port), seconds)
    ours, theirs = socket.socketpair()
    with theirs:
        proxy = subprocess.Popen(
            route.proxy,
            stdin=theirs.fileno(),
            stdout=theirs.fileno(),
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
    stack.callback(proxy.wait)
    stack.callback(proxy.kill)
    return ours


def _cut(wire: socket.socket) -> None:
    with suppress(OSError):
        wire.shutdown(socket.SHUT_RDWR)


def _close(connection: Any) -> None:
    """Netmiko's `disconnect` would enter more commands."""
    if client := getattr(connection, "remote_conn_pre", None):
        client.close()


def _cause(error: BaseException) -> str:
    original = error.__context__ or error
    if isinstance(original, paramiko.BadHostKeyException):
        return "Its host key has changed. If that is as it should be, renew it in known_hosts."
    if isinstance(original, paramiko.AuthenticationException) or re.search("auth|key file", str(original), re.I):
        return "The login failed. Check the user, the keys and the password."
    if isinstance(error, OSError) and error.strerror:
        return f"It cannot be reached: {error.strerror}."
    if isinstance(error, EOFError):
        return "The connection broke before the output was whole."
    return "No SSH session with a prompt came about. Check any jump host, and the platform."
