"""Request bodies go through the same reader as files, so errors read the same everywhere."""

from collections.abc import Mapping
from typing import IO, Any

from rest_framework.parsers import BaseParser

from checker import limits
from checker.text import parse_json


class DocumentParser(BaseParser):
    # Any declared type is taken: curl calls a posted file a form unless told otherwise.
    media_type = "*/*"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping | None = None) -> Any:
        declared = (parser_context or {})["request"].META.get("CONTENT_LENGTH") or 0
        limits.require_within(int(declared), limits.MAX_FILE_BYTES, "bytes")
        return parse_json(stream.read(limits.MAX_FILE_BYTES + 1))
