"""The JSON documents in a terminal's log."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from checker.core.decoding import check_json_size
from checker.core.errors import InputError

Found = TypeVar("Found")
# A prompt may have braces too, as Junos's "{master:0}" does.
_DOCUMENT_START = re.compile(r'\{\s*("|\Z)')


def read_documents(text: str, read: Callable[[Any, int], Iterable[Found]], layout: str) -> Iterator[Found]:
    """A paste may hold several, with prompts between them. `read` gets each with its first line's number."""
    check_json_size(text)
    line = 1
    counted_to = position = 0
    while start := _DOCUMENT_START.search(text, position):
        position = start.start()
        line += text.count("\n", counted_to, position)
        counted_to = position
        place = f"line {line}"
        try:
            document, position = json.JSONDecoder().raw_decode(text, position)
            yield from read(document, line)
        except json.JSONDecodeError as error:
            cause = f"not valid JSON: {error.msg}; the output may be cut"
            raise InputError(cause, f"line {error.lineno}, column {error.colno}") from None
        except KeyError as error:
            raise InputError(f"an LSA in this JSON has no {error}", place) from None
        except InputError:
            raise
        except (TypeError, ValueError, AttributeError, OverflowError, RecursionError, IndexError):
            raise InputError(f"this JSON is not laid out as {layout}", place) from None
