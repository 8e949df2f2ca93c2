"""All that the collector ever enters on a router. Nothing of the configuration goes into a command."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from checker.formats.interfaces import Interface
from checker.formats.lsdb.platforms import PLATFORMS, Commands
from ospfweb.collector import interfaces
from ospfweb.collector.config import Router

# The driver of a router that gives us a shell, where each command has an exit status.
SHELL = "linux"
HOSTNAME = "hostname"
EXIT_STATUS = "echo status=$?"
NO = "N"
CONTROL_C = "\x03"
_TERMINAL = ("terminal width 511", "terminal length 0")
# All that each driver may type at login, beside Enter. The settings last for that session only.
_AT_LOGIN = {
    "cisco_ios": _TERMINAL,
    "cisco_xr": _TERMINAL,
    "cisco_nxos": _TERMINAL,
    "arista_eos": _TERMINAL,
    "huawei_vrp": (NO, "screen-length 0 temporary"),
    "hp_comware": ("screen-length disable",),
    "juniper_junos": ("cli", "set cli screen-width 511", "set cli complete-on-space off", "set cli screen-length 0"),
    "nokia_sros": (
        "environment command-completion space false",
        "environment console width 512",
        "environment more false",
        "environment no more",
        "//environment more false",
        "//environment no more",
    ),
    "nokia_srl": ("environment complete-on-space false", "environment cli-engine type basic"),
    "dell_force10": ("terminal length 0",),
    # They decline to see the licence, and to set a new password.
    "mikrotik_routeros": ("n", CONTROL_C),
    SHELL: (),
}


@dataclass(frozen=True)
class Dialect:
    """`driver` is Netmiko's. `read` takes the output of each of the commands for the `interfaces`."""

    driver: str
    interfaces: Commands
    read: Callable[..., Iterable[Interface]]

    @property
    def at_login(self) -> Commands:
        return _AT_LOGIN[self.driver]


def _templated(driver: str, command: str) -> Dialect:
    return Dialect(driver, (command,), partial(interfaces.by_template, driver, command))


def _like_cisco(driver: str, command: str) -> Dialect:
    return Dialect(driver, (command,), partial(interfaces.like_cisco, driver, command))


DIALECTS = {
    "ios": _like_cisco("cisco_ios", "show interfaces"),
    "iosxr": _like_cisco("cisco_xr", "show interfaces"),
    "nxos": _like_cisco("cisco_nxos", "show interface"),
    "eos": _like_cisco("arista_eos", "show interfaces"),
    "huawei": Dialect("huawei_vrp", ("display interface",), interfaces.of_huawei),
    "h3c": _templated("hp_comware", "display interface"),
    "junos": Dialect("juniper_junos", ("show interfaces | display json",), interfaces.of_junos),
    "nokia": Dialect("nokia_sros", ("show router interface", "show port"), interfaces.of_nokia),
    "srlinux": Dialect("nokia_srl", ("show interface",), interfaces.of_srlinux),
    "dell": Dialect("dell_force10", ("show interfaces",), interfaces.of_dell),
    "mikrotik": Dialect(
        "mikrotik_routeros",
        ("/ip address print without-paging", "/interface ethernet monitor [find running] once"),
        interfaces.of_mikrotik,
    ),
    "frr": Dialect(SHELL, ("vtysh -c 'show interface json'",), interfaces.of_frr),
    "bird": Dialect(SHELL, ("ip -json address show", "grep -sH . /sys/class/net/*/speed || true"), interfaces.of_linux),
    "openbsd": Dialect(SHELL, ("ifconfig -A",), interfaces.of_openbsd),
}


def for_the_database(router: Router, protocol: str) -> Commands:
    platform = PLATFORMS[router.platform]
    if not router.database:
        return ()
    if platform.runner in ("vtysh", "birdc"):
        return (str(platform.shell_line(protocol)),)
    return platform.commands[protocol]


def all_for(router: Router, protocol: str) -> Commands:
    """Other routers show their name in the prompt."""
    dialect = DIALECTS[router.platform]
    own_name = (HOSTNAME,) if dialect.driver == SHELL else ()
    return (*for_the_database(router, protocol), *dialect.interfaces, *own_name)
