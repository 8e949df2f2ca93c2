"""How the user's own `ssh` would reach a router: its address, keys, jump hosts and known host keys."""

import os
import shlex
import subprocess
from collections import defaultdict
from dataclasses import dataclass

from ospfweb.collector.config import Router
from ospfweb.collector.errors import Failed

DEFAULT_PORT = 22


@dataclass(frozen=True)
class Route:
    """`host_keys` are those that the router may have, each as a type and a key. `proxy` is a command, if any."""

    host: str
    port: int
    user: str
    key_files: list[str]
    host_keys: list[str]
    proxy: list[str]

    @property
    def known_as(self) -> str:
        return _known_as(self.host, self.port)


def route_to(router: Router) -> Route:
    """OpenSSH reads its own configuration, which Paramiko would read only in part."""
    own_config = ["-F", str(router.ssh_config)] if router.ssh_config else []
    chosen = [*(["-p", str(router.port)] * bool(router.port)), *(["-l", str(router.username)] * bool(router.username))]
    done = _run(["ssh", "-G", "-T", *own_config, *chosen, "--", router.host], router.timeout)
    if done.returncode:
        raise Failed("ssh cannot read its configuration. Try: ssh -G " + router.host)
    settings: dict[str, list[str]] = defaultdict(list)
    for line in done.stdout.splitlines():
        key, _, value = line.partition(" ")
        settings[key].append(value)
    host, port, user = settings["hostname"][0], int(settings["port"][0]), settings["user"][0]
    key_files = [str(router.key_file)] if router.key_file else _existing(settings["identityfile"])
    known_hosts = _existing(" ".join((*settings["userknownhostsfile"], *settings["globalknownhostsfile"])).split())
    host_keys = _host_keys(next(iter(settings["hostkeyalias"]), _known_as(host, port)), known_hosts, router.timeout)
    proxy: list[str] = []
    if settings["proxyjump"]:
        *earlier, last = settings["proxyjump"][0].split(",")
        proxy = ["ssh", *own_config, "-o", "BatchMode=yes", "-o", "StrictHostKeyChecking=yes", "-W", f"[{host}]:{port}"]
        proxy += [*(["-J", ",".join(earlier)] * bool(earlier)), f"ssh://{last}"]
    elif settings["proxycommand"]:
        command = settings["proxycommand"][0]
        for token, value in (("%h", host), ("%p", str(port)), ("%r", user), ("%n", router.host)):
            command = command.replace(token, shlex.quote(value))
        proxy = ["sh", "-c", f"exec {command.replace('%%', '%')}"]
    return Route(host, port, user, key_files, host_keys, proxy)


def _known_as(host: str, port: int) -> str:
    return host if port == DEFAULT_PORT else f"[{host}]:{port}"


def _existing(paths: list[str]) -> list[str]:
    return [path for path in map(os.path.expanduser, paths) if os.path.isfile(path)]


def _host_keys(name: str, files: list[str], seconds: int) -> list[str]:
    """Without those that are revoked."""
    found = (_run(["ssh-keygen", "-F", name, "-f", file], seconds).stdout for file in files)
    lines = [line.split() for text in found for line in text.splitlines() if line and not line.startswith("#")]
    revoked = {" ".join(words[2:4]) for words in lines if words[0] == "@revoked"}
    keys = (" ".join(words[1:3]) for words in lines if not words[0].startswith("@"))
    return [key for key in keys if key not in revoked]


def _run(command: list[str], seconds: int) -> "subprocess.CompletedProcess[str]":
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=seconds)
    except (OSError, subprocess.TimeoutExpired):
        raise Failed(f"The collector needs OpenSSH's client, and cannot run {command[0]}.") from None
