"""Bytes to text and text to JSON: the one place that decodes what users hand in."""

import codecs
import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from checker import limits
from checker.errors import InputError, quote

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def read_bytes(path: str | Path) -> bytes:
    try:
        limits.require_within(Path(path).stat().st_size, limits.MAX_FILE_BYTES, "bytes")
        with open(path, "rb") as file:
            return file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None


def decode(data: bytes | str, encoding: str | None = None) -> str:
    """Read UTF-8, -16 or -32. A legacy code page cannot be told from another, so it must be named."""
    limits.require_within(len(data), limits.MAX_FILE_BYTES, "bytes")
    if isinstance(data, str):
        return data.lstrip("\ufeff")
    chosen = _marked_encoding(data) or encoding or "utf-8"
    try:
        return data.decode(chosen).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"byte 0x{data[error.start]:02x} is not {chosen.upper()} text; save it as UTF-8, or name its encoding",
            f"line {line}",
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quote(chosen)}") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, letters, encoding in ((start[1::2], start[::2], "utf-16-le"), (start[::2], start[1::2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and not letters.count(0):
            return encoding
    return None


def parse_json(data: bytes | str) -> Any:
    """Parse strict JSON. A repeated key is refused, since one of its values would be lost."""
    text = decode(data)
    if not text.strip():
        raise InputError("the document is empty")
    # Brackets inside strings can only be told apart by the slower second look.
    if _depth(text) > limits.MAX_NESTING:
        limits.require_within(_depth(_STRING.sub("", text)), limits.MAX_NESTING, "levels of nesting")
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", f"line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise InputError(f"the nesting is past the limit of {limits.MAX_NESTING} levels") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("not valid JSON: a number has too many digits") from None


def _depth(text: str) -> int:
    brackets = np.frombuffer(text.encode(errors="replace").translate(None, _NOT_BRACKETS)[: 2**22], np.uint8)
    opening = (brackets == ord("[")) | (brackets == ord("{"))
    return int(np.cumsum(np.where(opening, 1, -1)).max(initial=0))


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                owner = fields.get("id", fields.get("name"))
                place = f"the object {quote(owner)}" if isinstance(owner, str) else ""
                raise InputError(f"the key {quote(key)} is given twice", place)
            seen.add(key)
    return fields
