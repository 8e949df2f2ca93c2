"""The fields of the LSAs that hold prefixes. Vendors label them differently, but so alike that one table serves all."""

import re

from checker.core.addresses import span_of, subnet_of
from checker.formats.lsdb.records import IS_ABR, IS_ASBR, Lsa, PrefixKind, PrefixLsa, Reach, seconds_of, whole_number

# The first that fits tells the kind.
_KINDS: dict[PrefixKind, str] = {
    "nssa": r"nssa|type.?7",
    "asbr": r"asbr|as.?summ|as boundary|summary \(router|inter.?(area.?)?r(ou)?te?r|ie r(ou)?te?r|interarrtr",
    "external": r"extern|as.?ext",
    "intra": r"intra",
    "summary": r"summ|sum-net|inter.?ar|inter.?prefix|ie pfx",
}
_FIELDS = (
    dict.fromkeys(("link state id", "ls id", "id"), "id")
    | dict.fromkeys(("advertising router", "adv rtr", "adv router id", "originator"), "origin")
    | dict.fromkeys(("ls seq number", "ls sequence number", "seq#", "sequence no", "sequence"), "sequence")
    | dict.fromkeys(("sequence-number",), "sequence")
    | dict.fromkeys(("ls age", "age"), "age")
    | dict.fromkeys(("network mask", "net mask", "netmask", "mask"), "mask")
    | dict.fromkeys(("metric", "metric-0", "tos 0 metric", "mtid 0 metric"), "metric")
    | dict.fromkeys(("metric type", "e type", "metric-type", "type"), "type")
    | dict.fromkeys(("forward address", "forwarding address", "forwarding-address", "fwding address"), "forward")
    | dict.fromkeys(("fwd addr", "nssa: forward address"), "forward")
    | dict.fromkeys(("prefix", "prefix address", "address prefix"), "prefix")
    | dict.fromkeys(("prefix length",), "length")
    | dict.fromkeys(("destination router id",), "asbr")
)
_METRIC_IN_A_LINE = re.compile(r"(?i)(?:^(?:tos|mtid):? *0\s+|, )metric:? *(\d{1,9})")


def prefix_kind(words: str) -> PrefixKind | None:
    """From a vendor's name for a type of LSA."""
    if re.search(r"(?i)opaq|link.?local", words):
        return None
    return next((kind for kind, sign in _KINDS.items() if re.search(sign, words, re.IGNORECASE)), None)


def like(lsa: Lsa, kind: PrefixKind) -> PrefixLsa:
    """With what was read of its header before its type was known."""
    header = {key: getattr(lsa, key) for key in ("first_line", "id", "origin", "sequence", "age")}
    return PrefixLsa(kind, lsa.area, lsa.process, lsa.protocol, **header)


def take(lsa: PrefixLsa, key: str, value: str) -> None:
    """`key` is in lower case."""
    word = value.split()[0].rstrip(",") if value.split() else ""
    reach = lsa.reaches[-1]
    match _FIELDS.get(key):
        case "id" if "AS Boundary" in value:
            # Cisco and FRR give both kinds of summary one name.
            lsa.id, lsa.kind = word, "asbr"
        case "id" | "origin" as field:
            setattr(lsa, field, word)
        case "sequence" if re.fullmatch(r"(?i)(0x)?[0-9a-f]{1,8}", word):
            lsa.sequence = int(word, 16)
        case "age":
            lsa.age = seconds_of(value)
        case "mask":
            lsa.mask = word.lstrip("/")
        case "metric" if reach.metric is None and re.fullmatch(r"[0-9]{1,9}", word):
            reach.metric = int(word)
        case "type" if found := re.match(r"(?i)(type.?|e)?([12])\b", value):
            lsa.is_type_2 = found[2] == "2"
        case "forward" if (address := span_of(word)) and address.start:
            lsa.forward = word
        case "prefix":
            _start_prefix(lsa, word)
        case "length" if lsa.mask:
            reach.prefix, lsa.mask = subnet_of(lsa.mask, word), None
        case "asbr":
            reach.prefix = subnet_of(word)


def take_line(lsa: PrefixLsa, line: str) -> None:
    """For what stands behind another field in the same line."""
    if found := _METRIC_IN_A_LINE.search(line):
        take(lsa, "metric", found[1])
    if found := re.match(r"(?i)NSSA: Forward Address: (\S+)", line):
        take(lsa, "forward address", found[1])
    if re.search(r"(?i)options:? .*\bNU\b", line) and lsa.kind == "intra" and lsa.reaches[-1].prefix:
        lsa.reaches[-1].prefix = None


def _start_prefix(lsa: PrefixLsa, word: str) -> None:
    """Cisco gives the length in the next line, so until then the address waits in `mask`."""
    if lsa.kind == "intra" and (lsa.reaches[-1].prefix or lsa.reaches[-1].metric is not None):
        lsa.reaches.append(Reach())
    if "/" in word:
        lsa.reaches[-1].prefix = subnet_of(word)
    else:
        lsa.mask = word


def refer_to_lan(lsa: PrefixLsa, interface: str, router: str) -> None:
    lsa.lan = f"{router}-{whole_number(interface)}"


def router_bits(words: str) -> int:
    """From the names of those that are set."""
    is_abr = re.search(r"\bABR\b|(?i:\bBorder\b)|(?<![A-Za-z])V?E?B$|abr-bit", words)
    is_asbr = re.search(r"\bASBR\b|(?i:AS Boundary)|(?<![A-Za-z])V?E\|?[B-]$|asbr-bit", words)
    return IS_ABR * bool(is_abr) | IS_ASBR * bool(is_asbr)
