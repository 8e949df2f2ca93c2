"""What to run on a router to give us its database: by hand, from cron, and by the collector."""

import json
import re
import shlex
from collections import Counter
from dataclasses import dataclass
from urllib.parse import urlencode

from django.conf import settings
from django.urls import reverse

from checker.core.protocols import PROTOCOLS
from checker.formats.lsdb.platforms import PLATFORMS, Commands, Platform
from ospfweb.collector.config import HOST
from ospfweb.networks.models import Network
from ospfweb.networks.services import load, scope_of


@dataclass(frozen=True)
class ProtocolCommands:
    title: str
    is_open: bool
    by_platform: dict[str, Commands]


def to_paste(network: Network | None) -> list[ProtocolCommands]:
    """For every protocol and kind of router. Those of the network come first."""
    own_protocol = network.protocol if network else "ospfv2"
    own_platform = platform_of(network) if network else None
    platforms = sorted(PLATFORMS.values(), key=lambda platform: platform is not own_platform)
    return [
        ProtocolCommands(
            PROTOCOLS[name].title,
            is_open=name == own_protocol,
            by_platform={
                platform.title: platform.commands[name] for platform in platforms if name in platform.commands
            },
        )
        for name in sorted(PROTOCOLS, key=lambda name: name != own_protocol)
    ]


def platform_of(network: Network) -> Platform | None:
    platform = PLATFORMS.get(network.platform)
    return platform if platform and network.protocol in platform.commands else None


def cron_line(network: Network) -> str:
    printing = (platform_of(network) or PLATFORMS["frr"]).shell_line(network.protocol)
    address = settings.OSPFWEB_URL + reverse("api:NetworkRevisions", args=[network.pk])
    if scope := scope_of(network):
        address += f"?{urlencode(scope)}"
    sending = 'curl -sS --fail-with-body -H "Authorization: Bearer $TOKEN" --data-binary @-'
    return f"{printing} | {sending} {shlex.quote(address)}"


def collector_config(network: Network) -> str:
    """On a large network, only a few routers need print their database: each border router, and two more."""
    value, kind = load(network.live), network.platform if platform_of(network) else "frr"
    areas_at = Counter(router for router, _ in {(arc.tail, arc.area) for arc in value.arcs})
    printing = {*value.routers[:2], *(router for router, count in areas_at.items() if count > 1)}
    lines = [
        f"dashboard = {_text(settings.OSPFWEB_URL)}",
        f"network = {network.pk}",
        f"protocol = {_text(network.protocol)}",
        'token = { env = "OSPFWEB_TOKEN" }',
        "",
        "routers = [",
    ]
    for router in value.routers:
        name = value.node[router].name or ""
        host = name if HOST.fullmatch(name) else re.sub(r"^\W|[^\w.:-]", "_", router, flags=re.ASCII)
        database = ", database = true" * (router in printing)
        lines.append(f"  {{ host = {_text(host)}, id = {_text(router)}{database} }},")
    lines += ["]", "", "[defaults]", f"platform = {_text(kind)}", "database = false", ""]
    lines += ["# [prometheus]", '# url = "http://prometheus:9090"', '# exporter = "snmp"']
    return "\n".join(lines)


def _text(text: str) -> str:
    """A string of JSON is one of TOML too."""
    return json.dumps(text, ensure_ascii=False)
