"""Imitations of routers behind SSH, on loopback, for the collector's benchmark and its tests."""

import socket
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import paramiko

PASSWORD = "only-for-loopback"


@dataclass
class Router(paramiko.ServerInterface):
    """It waits `delay` seconds before each of its `answers`, and hangs up halfway through that to `cut_in`."""

    name: str
    answers: Mapping[str, str]
    delay: float = 0
    cut_in: str = ""
    entered: list[str] = field(default_factory=list)
    port: int = 0

    def __post_init__(self) -> None:
        self.key = paramiko.ECDSAKey.generate()

    def check_auth_password(self, username: str, password: str) -> int:
        return paramiko.AUTH_SUCCESSFUL if password == PASSWORD else paramiko.AUTH_FAILED

    def check_channel_request(self, kind: str, chanid: int) -> int:
        return paramiko.OPEN_SUCCEEDED

    def check_channel_pty_request(self, *_: Any) -> bool:
        return True

    def check_channel_shell_request(self, channel: Any) -> bool:
        return True

    def serve(self, wire: socket.socket) -> None:
        with suppress(OSError, EOFError, paramiko.SSHException), paramiko.Transport(wire) as transport:
            transport.add_server_key(self.key)
            transport.start_server(server=self)
            if channel := transport.accept(30):
                self._converse(channel)

    def _converse(self, channel: Any) -> None:
        channel.sendall(f"{self.name}#")
        for line in channel.makefile():
            command = line.strip()
            self.entered += [command] * bool(command)
            answer = self.answers.get(command, "").replace("\n", "\r\n")
            channel.sendall(f"{command}\r\n")
            time.sleep(self.delay if command in self.answers else 0)
            if command and command == self.cut_in:
                channel.sendall(answer[: len(answer) // 2])
                return
            channel.sendall(f"{answer}\r\n{self.name}#")


@contextmanager
def listening(router: Router, folder: Path) -> Iterator[Router]:
    """The folder gets an `ssh_config`, whose known hosts have the router's key."""

    def accept(server: socket.socket) -> None:
        with suppress(OSError):
            while True:
                threading.Thread(target=router.serve, args=[server.accept()[0]], daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as server:
        router.port = server.getsockname()[1]
        (folder / "ssh_config").write_text(f"UserKnownHostsFile {folder}/known_hosts\nIdentityFile {folder}/none\n")
        with (folder / "known_hosts").open("a") as known:
            print(f"[127.0.0.1]:{router.port}", router.key.get_name(), router.key.get_base64(), file=known)
        threading.Thread(target=accept, args=[server], daemon=True).start()
        try:
            yield router
        finally:
            with suppress(OSError):
                server.shutdown(socket.SHUT_RDWR)


def ring_of(size: int, delay: float = 0, cost: int = 10) -> list[Router]:
    """Cisco routers r1, r2 and so on. Link n leads from router n to the next, and is 10.0.n.0/30."""

    def ports(number: int) -> list[tuple[str, str, int]]:
        following, earlier = number % size + 1, (number - 2) % size + 1
        return [
            ("GigabitEthernet0/1", f"10.0.{number}.1", following),
            ("GigabitEthernet0/2", f"10.0.{earlier}.2", earlier),
        ]

    database = ["OSPF Router with ID (192.0.2.1) (Process ID 1)", "Router Link States (Area 0)"]
    for number in range(1, size + 1):
        database += ["LS age: 5", "LS Type: Router Links", f"Link State ID: 192.0.2.{number}"]
        database += [f"Advertising Router: 192.0.2.{number}", f"LS Seq Number: {0x80000000 + cost:X}"]
        database.append("Number of Links: 2")
        for _, address, neighbour in ports(number):
            database += ["Link connected to: another Router (point-to-point)"]
            database += [f"(Link ID) Neighboring Router ID: 192.0.2.{neighbour}"]
            database += [f"(Link Data) Router Interface address: {address}", f"TOS 0 Metrics: {cost}"]
    routers = []
    for number in range(1, size + 1):
        interfaces = "".join(
            f"{name} is up, line protocol is up\n  Internet address is {address}/30\n"
            "  MTU 1500 bytes, BW 1000000 Kbit/sec, DLY 10 usec,\n"
            for name, address, _ in ports(number)
        )
        answers = {"show ip ospf database router": "\n".join(database) + "\n", "show interfaces": interfaces}
        routers.append(Router(f"r{number}", answers, delay))
    return routers


def config_for(routers: list[Router], dashboard: str, network: int, more: str = "") -> str:
    """The token and the password come from OSPFWEB_TOKEN and ROUTER_PASSWORD."""
    listed = ", ".join(f'{{ host = "127.0.0.1", port = {router.port} }}' for router in routers)
    login = 'platform = "ios"\nssh_config = "ssh_config"\npassword = { env = "ROUTER_PASSWORD" }'
    return f'dashboard = "{dashboard}"\nnetwork = {network}\nrouters = [{listed}]\n[defaults]\n{login}\n{more}'
