"""From files of any supported kind to one plan."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import PurePath

from checker.core import Network, Plan, limits
from checker.core.decoding import EncodingError, decode, parse_json
from checker.core.document import network_from_document, plan_from_document
from checker.core.errors import InputError, printable
from checker.core.plan_rules import check_size
from checker.formats import graphs, link_list, lsdb, paths, prefix_tables, route_tables, tables, traffic, unread
from checker.formats.identity import keep_identity, keep_prefixes
from checker.formats.links import Notices
from checker.formats.lsdb.readers import JSON_SIGN
from checker.formats.lsdb.reading import Doubts
from checker.formats.lsdb.scope import ALL
from checker.formats.mistaken_tables import DemandsTable
from checker.formats.names import read_names, with_names
from checker.formats.route_tables import PrintedRoute
from checker.formats.table_audit import TableAudit, audit_table
from checker.formats.traffic import pmacct
from checker.prose.wording import Words
from checker.routing.from_costs import route

# Link lists and router output for the largest network allowed are far smaller than its plan.
MAX_IMPORT_BYTES = 64 * 2**20
_LONGEST_TITLE = 200
# The format of files that only add to the network that they are `like`.
BESIDE_THE_NETWORK = "prefixes or routes"
_JSON_LIST = re.compile(r'\s*\[\s*([\[\]{"]|[\d.]+\s*[,\]]|\Z)')
_JSON_OBJECT = re.compile(r'\s*\{\s*"')

# A file's name and content.
File = tuple[str, bytes | str]


@dataclass(frozen=True)
class Imported:
    """`notices` say what was dropped, assumed or changed.

    `cut` holds those of them that are causes for believing that the files are an incomplete dump.
    `platform` is the kind of router that printed them, a key of `lsdb.platforms.PLATFORMS`.
    `has_wanted_paths` says that a file of paths was among them.
    `areas` are those of a domain that the files held, and `tables` compare our routes with those that routers printed.
    `doubts` has what a database could not renew, and is None for any other format.
    """

    plan: Plan
    format: str
    notices: tuple[str, ...]
    cut: tuple[str, ...] = ()
    platform: str | None = None
    has_wanted_paths: bool = False
    areas: tuple[str, ...] = ()
    tables: tuple[TableAudit, ...] = ()
    doubts: Doubts | None = None


def import_files(
    files: Sequence[File],
    *,
    area: str | None = None,
    process: str | None = None,
    encoding: str | None = None,
    routing: bool = False,
    like: Network | None = None,
    names: Sequence[File] = (),
    demands: Sequence[File] = (),
    interval: float | None = None,
    level: int | str | None = None,
    protocol: str | None = None,
    topology: str | None = None,
) -> Imported:
    """Read one network, and any wanted paths on it, into a plan.

    :param files: (name, content) pairs. A link-state database may be spread over several.
    :param area: The area to take from a link-state database that holds several, or "all" for the whole domain.
        The default is the backbone.
    :param process: The process to take from a link-state database that holds several, such as "1 vrf red".
    :param encoding: The encoding of files that are not Unicode, such as "cp1252".
    :param routing: Whether to add today's routing towards every router to the plan.
    :param like: An earlier import of the same network, whose ids and names are kept.
    :param names: (name, content) pairs of tables that name routers and interfaces.
    :param demands: (name, content) pairs of traffic. A table of demands among `files` is recognised too.
    :param interval: For pmacct's demands, the seconds over which the bytes were counted.
    :param level: The IS-IS level to take, or "all". The default is 2, where the database has both.
    :param protocol: "ospfv2", "ospfv3" or "isis", where the output holds several.
    :param topology: "standard" or "ipv6", where IS-IS has both. The default is that of `like` or the standard.

    >>> import_files([("links", "from,to,cost\\nA,B,5")]).plan.network.costs
    {'A>B': 5, 'B>A': 5}
    """
    if not files:
        raise InputError("there is nothing to import")
    notices = Notices()
    found = _Found(encoding, notices)
    for name, data in files:
        with _naming(name):
            found.read(name, data, label=printable(name) if len(files) > 1 else "")
    database, networks, wanted = found.database, found.networks, found.wanted
    cut: tuple[str, ...] = ()
    platform = doubts = None
    areas: tuple[str, ...] = ()
    if database.dumps:
        read = database.network(lsdb.Wanted(area, process, level, protocol, topology), notices, like)
        networks.append((database.title, Plan(read.network)))
        cut, platform, areas, doubts = read.cut, read.platform, read.areas, read.doubts
    elif {area, level} - {None, "", ALL} or process or protocol or topology:
        notices.add("Only a link-state database has areas and processes to choose from.")
    if len(networks) > 1:
        raise InputError(f"these files hold {len(networks)} networks; import one at a time")
    if networks:
        kind, plan = networks[0]
    elif found.demands:
        cause = 'this holds traffic demands and no network; if these are links, give them a "cost" column'
        with _naming(found.demands[0][0]):
            raise InputError(cause, found.sign_of_demands)
    elif (found.prefixes or found.tables) and not wanted:
        if like is None:
            raise InputError("this holds only prefixes or a router's routes; add the network that they are of")
        kind, plan = BESIDE_THE_NETWORK, Plan(like)
    elif not wanted:
        raise InputError("this holds only the hostnames of IS-IS; add its database")
    else:
        kind = "wanted paths"
        plan = Plan(like or paths.implied_network(wanted, notices))
    if like and kind != "plan document":
        network = keep_identity(plan.network, like)
        plan = replace(plan, network=keep_prefixes(network, like, is_a_database=bool(database.dumps)))
    elif like and not plan.network.prefixes and not plan.network.areas:
        plan = replace(plan, network=keep_prefixes(plan.network, like, is_a_database=False))
    for name, data in names:
        with _naming(name):
            plan = replace(plan, network=with_names(plan.network, read_names(data, plan.network, notices, encoding)))
    for name, data in found.prefixes:
        with _naming(name):
            added = prefix_tables.read(data, plan.network, encoding)
            plan = replace(plan, network=prefix_tables.with_added(plan.network, added))
    audits = []
    for name, routes in found.tables:
        with _naming(name):
            audits.append(audit_table(plan.network, routes))
        notices.add(audits[-1].sentence(Words(plan.network)))
    for name, data in (*found.demands, *demands):
        with _naming(name):
            more = traffic.read_demands(data, plan.network, encoding=encoding, interval=interval)
        plan = replace(plan, demands=plan.demands + more.demands)
        notices += more.notices
    if routing:
        check_size(len(plan.network.routers), len(plan.network.arcs))
        plan = replace(plan, sp_graphs=route(plan.network))
    if wanted:
        plan = paths.add_paths(plan, wanted, notices)
    return Imported(plan, kind, tuple(notices), cut, platform, bool(wanted), areas, tuple(audits), doubts)


class _Found:
    """What the files hold, sorted by kind. Demands are read later, once the routers are known."""

    def __init__(self, encoding: str | None, notices: Notices) -> None:
        self.database = lsdb.Database()
        self.networks: list[tuple[str, Plan]] = []
        self.wanted: list[paths.Path] = []
        self.demands: list[File] = []
        self.prefixes: list[File] = []
        self.tables: list[tuple[str, list[PrintedRoute]]] = []
        self.sign_of_demands = ""
        self._encoding, self._notices = encoding, notices

    def read(self, name: str, data: bytes | str, label: str) -> None:
        content = _sketch(data)
        if not content or content.isspace():
            raise InputError("the file is empty")
        if routes := route_tables.read(content) if len(data) <= MAX_IMPORT_BYTES else []:
            self.tables.append((name, routes))
            self.database.read(content, label)
            return
        if _is_plain_json(content):
            self.networks.append(_read_json(name, decode(data, self._encoding), self._notices))
            return
        limits.require_within(len(data), MAX_IMPORT_BYTES, "bytes")
        try:
            self._read_other(name, data, content, label)
        except DemandsTable as sign:
            self.sign_of_demands = sign.place
            self.demands.append((name, data))

    def _read_other(self, name: str, data: bytes | str, content: str, label: str) -> None:
        encoding, notices = self._encoding, self._notices
        if tables.is_workbook(data) and prefix_tables.recognises(data, content, encoding):
            self.prefixes.append((name, data))
        elif tables.is_workbook(data):
            self.networks.append(_titled("link list", link_list.read(data, encoding, notices), name))
        elif found := traffic.read_model(content, data, encoding, notices):
            kind, model = found
            if model.network:
                self.networks.append(_titled(kind, model.network, name))
            if model.demands or not model.network:
                self.demands.append((name, data))
        elif pmacct.recognises(content):
            self.demands.append((name, data))
        elif not self.database.read(content, label):
            unread.refuse_others(content)
            if prefix_tables.recognises(data, content, encoding):
                self.prefixes.append((name, data))
            elif paths.recognises(content):
                self.wanted += paths.parse(decode(data, encoding), label)
            else:
                self.networks.append(_read_network(name, data, content, encoding, notices))


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        cause = f"{error.cause}, or name its encoding" if isinstance(error, EncodingError) else error.cause
        raise InputError(cause, ", ".join(filter(None, (printable(name), error.place)))) from None


def _sketch(data: bytes | str) -> str:
    """The text, near enough to tell its format, and exact wherever it is ASCII."""
    try:
        return decode(data)
    except InputError:
        return decode(data, "latin-1")


def _is_plain_json(text: str) -> bool:
    """Whether this is a JSON object, and no router's, which may have prompts and more output after it."""
    return bool(_JSON_OBJECT.match(text)) and not JSON_SIGN.search(text, endpos=MAX_IMPORT_BYTES)


def _read_json(name: str, text: str, notices: Notices) -> tuple[str, Plan]:
    document = parse_json(text)
    if isinstance(document, dict) and "format" in document:
        return "plan document", plan_from_document(document)
    if not isinstance(document, dict) or "nodes" not in document:
        unread.refuse_others(text)
    elif not {"links", "edges"} & document.keys():
        return "plan document", Plan(network_from_document(document))
    return _titled("node-link JSON", graphs.read_node_link(document, notices), name)


def _read_network(
    name: str, data: bytes | str, sketch: str, encoding: str | None, notices: Notices
) -> tuple[str, Plan]:
    start = sketch.lstrip()[:1]
    if start == "{" or _JSON_LIST.match(sketch):
        return _read_json(name, decode(data, encoding), notices)
    if start == "<":
        return _titled("GraphML", graphs.read_graphml(data, notices, encoding), name)
    if graphs.is_gml(sketch):
        return _titled("GML", graphs.read_gml(decode(data, encoding) if encoding else sketch, notices), name)
    return _titled("link list", link_list.read(data, encoding, notices), name)


def _titled(kind: str, network: Network, file: str) -> tuple[str, Plan]:
    """A network with no name takes its file's."""
    if not network.name:
        network = replace(network, name=printable(PurePath(file).stem)[:_LONGEST_TITLE])
    return kind, Plan(network)
