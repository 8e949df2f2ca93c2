"""What to run on a router to give us its database: by hand, and from cron."""

import shlex
from dataclasses import dataclass
from urllib.parse import urlencode

from django.conf import settings
from django.urls import reverse

from checker.core.areas import BACKBONE
from checker.core.protocols import PROTOCOLS
from checker.formats.lsdb.platforms import PLATFORMS, Commands, Platform
from ospfweb.networks.models import Network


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
    if scope := _scope(network):
        address += f"?{urlencode(scope)}"
    sending = 'curl -sS --fail-with-body -H "Authorization: Bearer $TOKEN" --data-binary @-'
    return f"{printing} | {sending} {shlex.quote(address)}"


def _scope(network: Network) -> dict[str, str]:
    """The choices that the last import made, so that a push reads the same part of the database."""
    document = network.live.document
    scope = {key: document[key] for key in ("area", "level", "topology", "process") if document.get(key)}
    if scope.get("area") == BACKBONE:
        del scope["area"]
    return scope
