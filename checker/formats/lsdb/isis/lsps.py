"""LSPs as the records of OSPF: a router's LSP is a router LSA, and a pseudonode's is a network LSA."""

import re

from checker.core.addresses import subnet_of
from checker.core.errors import InputError, quote
from checker.formats.lsdb.records import IPV6, STANDARD, Lsa, Reach, RouterLink

LSP_ID = r"\S{1,255}\.[0-9a-fA-F]{2}-[0-9a-fA-F]{2}"
NODE_ID = r"\S{1,255}\.[0-9a-fA-F]{2}"
SYSTEM_ID = r"[0-9a-fA-F]{4}\.[0-9a-fA-F]{4}\.[0-9a-fA-F]{4}"
OTHER_TOPOLOGIES = "The database has topologies that are not read, such as one for multicast."
# NX-OS has no other topology, and names none: there it is any prefix of IPv6 in a line of its own.
_IPV6_UNICAST = re.compile(r"(?i)2|MtExtend|[0-9a-f]*:|.*ipv6(?![ -]?(multi|mgmt|dstsrc)).*")


def start(lsp_id: str, level: str | None, process: str | None, line: int) -> Lsa:
    """Its id is the system as printed, by ID or by name, and for a LAN the number of the pseudonode too."""
    if not re.fullmatch(LSP_ID, lsp_id):
        raise InputError(f"{quote(lsp_id)} is no LSP ID", f"line {line}")
    node, _, fragment = lsp_id.rpartition("-")
    system, is_router, node = split(node)
    lsp = Lsa(is_router, level, process, node, system, first_line=line, protocol="isis")
    lsp.part = int(fragment, 16)
    return lsp


def add_neighbour(
    lsp: Lsa, node: str, metric: int, is_narrow: bool, place: str, topology: str | None = None
) -> RouterLink:
    """`topology` is its name or number as printed. No link is kept for a LAN, or a topology that is not read."""
    _, is_router, target = split(node)
    link = RouterLink("point-to-point" if is_router else "transit", target, None, metric, place, is_narrow=is_narrow)
    if topology and not is_ipv6(topology):
        lsp.caveats.add(OTHER_TOPOLOGIES)
    elif lsp.is_router:
        link.topology = IPV6 if topology else STANDARD
        lsp.links.append(link)
    elif target not in lsp.attached:
        lsp.attached.append(target)
    return link


def add_prefix(lsp: Lsa, prefix: str, metric: int, is_down: bool, topology: str | None = None) -> None:
    """`prefix` has a length, or a dotted mask after a space or a slash."""
    found = subnet_of(*re.split(r"[ /]+", prefix, maxsplit=1))
    if found and (not topology or is_ipv6(topology)):
        lsp.reaches.append(Reach(found, metric, is_down, IPV6 if topology else STANDARD))


def is_ipv6(topology: str) -> bool:
    return bool(_IPV6_UNICAST.fullmatch(topology))


def add_address(link: RouterLink, address: str) -> None:
    """The first names the interface, unless a later one is IPv4."""
    link.addresses.add(address.lower())
    link.address = _preferred(link.address, address)


def add_far_address(link: RouterLink, address: str) -> None:
    link.far_address = _preferred(link.far_address, address)


def _preferred(known: str | None, other: str) -> str:
    return other if known is None or (":" in known and ":" not in other) else known


def split(node: str) -> tuple[str, bool, str]:
    """The system, whether the node is that router itself, and the node's id."""
    system, _, pseudonode = node.rpartition(".")
    if re.fullmatch(SYSTEM_ID, system):
        system = system.lower()
    is_router = pseudonode == "00"
    return system, is_router, system if is_router else f"{system}.{pseudonode.lower()}"
