"""A network's prefixes and areas as one document, for formats that hold only nodes and edges."""

from dataclasses import replace

from checker.core.document_fields import Document, object_fields, present
from checker.core.network import Network
from checker.core.network_parts import Arc
from checker.core.prefix_documents import (
    areas_from_document,
    areas_to_document,
    prefixes_from_document,
    prefixes_to_document,
)

PLACE = "destinations"
_OF_ARCS = ("area", "through", "twin", "link")


def destinations_to_document(network: Network) -> Document:
    of_arcs = {
        arc.id: present(area=arc.area, through=arc.through, twin=arc.twin, link=arc.twin and arc.link)
        for arc in network.arcs
    }
    return present(
        prefixes=prefixes_to_document(network.prefixes) or None,
        areas=areas_to_document(network.areas) or None,
        rfc1583=network.rfc1583 or None,
        arcs={arc: fields for arc, fields in of_arcs.items() if fields} or None,
    )


def with_destinations(network: Network, document: object) -> Network:
    fields = object_fields(document, PLACE, (), ("prefixes", "areas", "rfc1583", "arcs"))
    of_arcs = object_fields(fields.get("arcs", {}), f"{PLACE}.arcs", (), network.arc)
    arcs = tuple(_restored(arc, of_arcs.get(arc.id, {})) for arc in network.arcs)
    return replace(
        network,
        arcs=arcs,
        prefixes=prefixes_from_document(fields.get("prefixes", [])),
        areas=areas_from_document(fields.get("areas", [])),
        rfc1583=fields.get("rfc1583", False),
    )


def _restored(arc: Arc, document: object) -> Arc:
    """A reader of graphs takes twins for parallel links, and makes up names for them."""
    fields = object_fields(document, f"{PLACE}.arcs", (), _OF_ARCS)
    return replace(replace(arc, link=None) if "twin" in fields else arc, **fields)
