"""The collector's configuration, from TOML."""

import re
import tomllib
from dataclasses import dataclass, replace
from pathlib import Path

from checker.core import limits
from checker.core.errors import InputError, quote
from checker.core.protocols import PROTOCOLS
from checker.formats.lsdb.platforms import PLATFORMS
from ospfweb.collector.settings import USUAL_VARIABLE, Secret, Settings

# Nothing that ssh or a shell could take for an option or a command.
HOST = re.compile(r"\w[\w.:-]{0,200}", re.ASCII)
_USER = re.compile(r"\w[\w.@+\\-]*", re.ASCII)
_OF_A_ROUTER = (
    "platform",
    "database",
    "port",
    "username",
    "password",
    "key_file",
    "passphrase",
    "ssh_config",
    "timeout",
)
_OF_PROMETHEUS = ("url", "exporter", "window", "busiest_of", "timeout", "token", "username", "password")
# For each exporter: the queries for bit/s, and the label of an interface. `rate` allows for counters that are reset.
EXPORTERS = {
    "snmp": {
        "in_query": "8 * rate(ifHCInOctets[$window])",
        "out_query": "8 * rate(ifHCOutOctets[$window])",
        "interface_label": "ifName",
        "router_label": "instance",
    },
    "node": {
        "in_query": "8 * rate(node_network_receive_bytes_total[$window])",
        "out_query": "8 * rate(node_network_transmit_bytes_total[$window])",
        "interface_label": "device",
        "router_label": "instance",
    },
}
PROMETHEUS = "Prometheus"
BUSIEST_TIME = "Prometheus, busiest time"


@dataclass(frozen=True)
class Router:
    """What is None comes from the user's configuration of SSH. `timeout` is in seconds, for all its commands."""

    host: str
    platform: str
    id: str
    database: bool
    timeout: int
    port: int | None
    username: str | None
    password: Secret | None
    key_file: Path | None
    passphrase: Secret | None
    ssh_config: Path | None

    @property
    def name(self) -> str:
        return f"{self.host}:{self.port}" if self.port else self.host


@dataclass(frozen=True)
class Prometheus:
    """Times are in seconds. With `busiest_of` at 0, the rates are those of now."""

    url: str
    window: int
    busiest_of: int
    timeout: int
    token: Secret | None
    username: str | None
    password: Secret | None
    in_query: str
    out_query: str
    interface_label: str
    router_label: str


@dataclass(frozen=True)
class Config:
    dashboard: str
    network: int
    token: Secret
    protocol: str
    routers: tuple[Router, ...]
    prometheus: Prometheus | None

    @property
    def counter_sources(self) -> dict[str, Prometheus]:
        """By name. The rates of now are always read, as only those can show what a rollout did."""
        if self.prometheus is None:
            return {}
        busiest = {BUSIEST_TIME: self.prometheus} if self.prometheus.busiest_of else {}
        return busiest | {PROMETHEUS: replace(self.prometheus, busiest_of=0)}

    @property
    def secrets(self) -> list[Secret]:
        found = [self.token, *(secret for one in self.routers for secret in (one.password, one.passphrase))]
        found += (self.prometheus.token, self.prometheus.password) if self.prometheus else ()
        return list({(one.variable, one.file): one for one in found if one}.values())


def read_config(text: str, folder: Path) -> Config:
    try:
        top = Settings(tomllib.loads(text), "", folder)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not TOML: {error}") from None
    top.allow(("dashboard", "network", "token", "protocol", "defaults", "routers", "prometheus"))
    top.require("network", int)
    protocol = top.choice("protocol", PROTOCOLS, "ospfv2")
    routers = _routers(top, protocol)
    table = top.get("prometheus", dict)
    if not routers and table is None:
        raise InputError("there is nothing to collect; add routers, or a table [prometheus]")
    return Config(
        dashboard=top.url("dashboard"),
        network=top.number("network", 10**15) or 0,
        token=top.secret("token") or Secret("token", USUAL_VARIABLE),
        protocol=protocol,
        routers=routers,
        prometheus=None if table is None else _prometheus(Settings(table, "prometheus", folder)),
    )


def _routers(top: Settings, protocol: str) -> tuple[Router, ...]:
    defaults, entries = top.get("defaults", dict, {}), top.get("routers", list, [])
    limits.require_within(len(entries), limits.MAX_NODES, "routers", "routers")
    Settings(defaults, "defaults", top.folder).allow(_OF_A_ROUTER)
    routers: dict[str, Router] = {}
    for number, entry in enumerate(entries):
        place = f"routers[{number}]"
        if not isinstance(entry, dict):
            raise InputError('expected a table such as { host = "oslo" }', place)
        router = _router(Settings(defaults | entry, place, top.folder), protocol)
        if routers.setdefault(router.name, router) is not router or router.name == PROMETHEUS:
            raise InputError(f"{quote(router.name)} is listed twice", place)
    return tuple(routers.values())


def _router(settings: Settings, protocol: str) -> Router:
    settings.allow(("host", "id", *_OF_A_ROUTER))
    host, username = settings.require("host", str), settings.get("username", str)
    if not HOST.fullmatch(host):
        raise settings.error("host", "expected a host's name or address")
    if username is not None and not _USER.fullmatch(username):
        raise settings.error("username", "expected a user's name")
    platform, database = settings.choice("platform", PLATFORMS), settings.get("database", bool, True)
    if database and protocol not in PLATFORMS[platform].commands:
        cause = f"{PROTOCOLS[protocol].title} cannot be read from {PLATFORMS[platform].title}; set database = false"
        raise settings.error("platform", cause)
    return Router(
        host=host,
        platform=platform,
        id=settings.get("id", str, ""),
        database=database,
        timeout=settings.seconds("timeout", 60),
        port=settings.number("port", 65535),
        username=username,
        password=settings.secret("password"),
        key_file=settings.path("key_file"),
        passphrase=settings.secret("passphrase"),
        ssh_config=settings.path("ssh_config"),
    )


def _prometheus(settings: Settings) -> Prometheus:
    queries = EXPORTERS[settings.choice("exporter", EXPORTERS, "snmp")]
    settings.allow((*_OF_PROMETHEUS, *queries))
    return Prometheus(
        url=settings.url("url"),
        window=settings.seconds("window", 300),
        busiest_of=settings.seconds("busiest_of", 0),
        timeout=settings.seconds("timeout", 60),
        token=settings.secret("token"),
        username=settings.get("username", str),
        password=settings.secret("password"),
        **{key: settings.get(key, str, usual) for key, usual in queries.items()},
    )
