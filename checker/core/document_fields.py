"""The checks of a document's shape that all of its parts share."""

from collections.abc import Collection
from typing import Any

from checker.core.errors import InputError, quote
from checker.core.field_rules import suggestion

Document = dict[str, Any]


def object_fields(value: object, place: str, required: Collection[str], optional: Collection[str]) -> Document:
    """An object's fields, with unknown keys refused. `null` counts as absent."""
    if not isinstance(value, dict):
        raise InputError(f"expected an object, not {quote(value)}", place or "the document")
    for key in value:
        if key not in optional and key not in required:
            known = [*required, *optional]
            hint = suggestion(key, known) or f"; the keys here are {', '.join(known)}"
            raise InputError(f"unknown key {quote(key)}{hint}", place or "the document")
    for key in required:
        if value.get(key) is None:
            raise InputError(f"the key {quote(key)} is missing", place or "the document")
    return {key: item for key, item in value.items() if item is not None}


def list_items(value: object, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"expected a list, not {quote(value)}", place)
    return value


def make_whole(fields: Document, keys: Collection[str]) -> None:
    """JSON has one number type, and data frames write 10 as 10.0."""
    for key in keys:
        if isinstance(fields.get(key), float) and fields[key].is_integer():
            fields[key] = int(fields[key])


def present(**fields: object) -> Document:
    return {key: value for key, value in fields.items() if value is not None}
