"""From the nodes and edges of a graph file to a network."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace

from checker.core import Network, Node, limits
from checker.core.destination_document import with_destinations
from checker.core.errors import InputError, quote
from checker.core.protocols import protocol_fields
from checker.formats import measures
from checker.formats.graph_nodes import Fields, first, nodes_by_key, plain
from checker.formats.link_fields import ROLES, is_down, is_state, note_states, note_unused
from checker.formats.links import Half, Link, Notices, assemble, both_ways, group_names, lists_each_direction, paired
from checker.formats.numbers import parse_cost
from checker.formats.tables import heading, text_of

# Its ends, whether it is directed, and its attributes.
Edge = tuple[object, object, bool, Fields]
_COSTS = ("cost", "ospfcost", "ospfmetric", "igpmetric", "metric", "weight")
_ZOO_SPEEDS = ("LinkSpeedRaw", "LinkLabel")
_BITS_A_SECOND = 1e-6
_PLAIN_SPEED = re.compile(r"[\d.]+ ?[KMG](bps|b/s|bit/s|bE?|E)?")
_READ_OF_NODES = ("maxmetric",)


def network_of(nodes: Iterable[tuple[object, Fields]], edges: list[Edge], about: Fields, notices: Notices) -> Network:
    limits.require_within(len(edges), limits.MAX_ARCS, "edges")
    described = [(text_of(key), plain(fields)) for key, fields in nodes]
    by_key = nodes_by_key(described, notices)
    # A node's state is as often the region that it stands in.
    note_unused({key for _, fields in described for key in fields} - {*_READ_OF_NODES, "state"}, "nodes", notices)
    links = _links(edges, by_key, notices)
    notices.about(
        (str(half) for half, *back in links if not back and half.tail != half.head), "These links are one-way"
    )
    protocol = protocol_fields(about)
    about = plain(about)
    named = protocol | {key: first(about, key) for key in ("source", "area", "process")}
    network = assemble(by_key.values(), links, notices, name=first(about, "name", "network", "label"), **named)
    return _with_exported_destinations(network, about.get("destinations"), notices)


def _with_exported_destinations(network: Network, text: object, notices: Notices) -> Network:
    """Another program may have edited the graph since it was exported, and left this attribute as it was."""
    if not isinstance(text, str) or not text.startswith("{"):
        return network
    try:
        return with_destinations(network, json.loads(text))
    except (ValueError, RecursionError, InputError) as error:
        notices.add(f"The graph's prefixes and areas do not fit it, so they are left out: {error}")
        return network


def _links(edges: list[Edge], by_key: dict[str, Node], notices: Notices) -> list[Link]:
    keys = _Keys(edges, notices)
    capacities, delays = _measures([fields for *_, fields in edges], notices)
    one_way, two_way = list[Half](), dict[Half, Half]()
    down, unknown = set[str](), set[str]()
    for number, (source, target, directed, given) in enumerate(edges):
        place, fields = f"edge {number + 1}", plain(given)
        for end in (source, target):
            if text_of(end) not in by_key:
                raise InputError(f"it names the unknown node {quote(end)}", place)
        half = Half(by_key[text_of(source)].id, by_key[text_of(target)].id, link=first(fields, "link"), place=place)
        half = replace(
            half, groups=group_names(fields.get("groups")), capacity=capacities[number], delay=delays[number]
        )
        there, back = keys.both_directions(half, fields)
        if is_down({key: fields[key] for key in keys.states if key in fields}, unknown):
            down.add(place)
        if directed and keys.by_role.get("reverse cost") not in fields:
            flags = {flag: str(fields.get(heading(flag))).lower() == "true" for flag in ("virtual", "zero_metric")}
            one_way.append(replace(there, id=first(fields, "arc"), **flags))  # type: ignore[arg-type]
        else:
            two_way[there] = back
    links = paired(one_way, notices)
    if lists_each_direction(two_way):
        links += both_ways(two_way, notices)
    else:
        links += [keys.undirected(there, back) for there, back in two_way.items()]
    note_states((str(link[0]) for link in links if any(half.place in down for half in link)), unknown, notices)
    return [link for link in links if all(half.place not in down for half in link)]


class _Keys:
    """Which attribute of the edges is read for what. The others that could matter get a notice."""

    def __init__(self, edges: list[Edge], notices: Notices) -> None:
        spelt = {heading(key): key for *_, fields in edges for key, value in fields.items() if value not in (None, "")}
        self.by_role = {ROLES[key]: key for key in reversed(spelt) if key in ROLES}
        costs = [key for key in _COSTS if key in spelt]
        costs += [key for key in spelt if ROLES.get(key) == "cost" and key not in costs]
        self.states = [key for key in spelt if is_state(key)]
        if costs:
            self.by_role["cost"] = costs[0]
        if len(costs) > 1 or costs[:1] == ["weight"]:
            notices.add(f"Costs are read from the attribute {quote(costs[0])}.")
        measured = (
            measures.capacity_heading(spelt.values()),
            *_ZOO_SPEEDS,
            "LinkSpeed",
            "LinkSpeedUnits",
            "zero_metric",
        )
        used = {*self.by_role.values(), *self.states, *map(heading, measured)}
        note_unused((key for name, key in spelt.items() if name not in used), "edges", notices)

    def both_directions(self, half: Half, fields: Fields) -> tuple[Half, Half]:
        """The edge's own direction, and what it says of the opposite one."""
        there, back = (self._with_details(half, fields, side) for side in ("", "reverse "))
        back = replace(back, tail=half.head, head=half.tail, cost=there.cost if back.cost is None else back.cost)
        return replace(there, far_interface=back.interface, far_address=back.address), back

    def undirected(self, there: Half, back: Half) -> Link:
        """With no word of the far end, nothing says which end an interface or an address is at."""
        unplaced = {key: None for key in ("interface", "address") if f"reverse {key}" not in self.by_role}
        return replace(there, **unplaced), back  # type: ignore[arg-type]

    def _with_details(self, half: Half, fields: Fields, side: str) -> Half:
        cost, interface, address = (self.by_role.get(side + role, "") for role in ("cost", "interface", "address"))
        priced = replace(half, cost=parse_cost(fields.get(cost), ".", half.place))
        return replace(priced, interface=first(fields, interface), address=first(fields, address))


def _measures(edges: list[Fields], notices: Notices) -> tuple[list[float | None], list[float | None]]:
    def column(key: str | None) -> list[measures.Cell]:
        return [(f"edge {number}", _as_number(fields.get(key or ""))) for number, fields in enumerate(edges, 1)]

    keys = dict.fromkeys(key for fields in edges for key in fields)
    delay = measures.delay_heading(keys)
    delays = measures.delays(delay or "", column(delay), notices)
    if not any(key in keys for key in _ZOO_SPEEDS):
        capacity = measures.capacity_heading(keys)
        return measures.capacities(capacity or "", column(capacity), notices), delays
    exact, label = _ZOO_SPEEDS
    speeds = measures.capacities(exact, column(exact), notices, unit=_BITS_A_SECOND)
    # A label is free text, such as "Planned" or "<45Mb", so only one that is a plain speed is believed.
    plain_speeds = [(place, text if _PLAIN_SPEED.fullmatch(str(text)) else None) for place, text in column(label)]
    labelled = measures.capacities(label, plain_speeds, notices)
    return [speed or other for speed, other in zip(speeds, labelled, strict=True)], delays


def _as_number(value: object) -> object:
    """A graph file's decimal mark is always the point."""
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value
