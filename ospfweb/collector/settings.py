"""The values of one table of the configuration, each checked, with its place in any error."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from checker.core.errors import InputError, quote
from checker.core.field_rules import check_choice, suggestion

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 24 * 3600, "w": 7 * 24 * 3600}
USUAL_VARIABLE = "OSPFWEB_TOKEN"
_KINDS = {str: "text in quotes", int: "a whole number", bool: "true or false", dict: "a table", list: "a list"}


def seconds_in(text: str) -> int | None:
    """From "90s", "5m", "12h", "7d" or "2w"."""
    found = re.fullmatch(r"([1-9]\d{0,5})([smhdw]?)", text, re.ASCII)
    return int(found[1]) * _SECONDS[found[2] or "s"] if found else None


@dataclass(frozen=True)
class Secret:
    """It is read only when it is needed, so that a dry run needs none, and a changed file takes effect."""

    place: str
    variable: str | None = None
    file: Path | None = None

    def read(self) -> str:
        """No error repeats the variable's name or the path, as the secret itself may have been written there."""
        try:
            value = self.file.read_text().rstrip("\r\n") if self.file else os.environ.get(self.variable or "", "")
        except (OSError, ValueError):
            raise InputError("cannot read the file that it names", self.place) from None
        if not value or not value.isprintable():
            raise InputError(f"{self._holder} must hold one line of text", self.place)
        return value

    @property
    def _holder(self) -> str:
        if self.variable == USUAL_VARIABLE:
            return USUAL_VARIABLE
        return f"the {'file' if self.file else 'environment variable'} that it names"


@dataclass(frozen=True)
class Settings:
    """Paths are relative to `folder`. No error repeats a value, which might be a secret in the wrong place."""

    values: Mapping[str, Any] = field(repr=False)
    place: str
    folder: Path

    def allow(self, keys: Collection[str]) -> None:
        for key in self.values.keys() - set(keys):
            raise InputError(f"unknown setting {quote(key)}{suggestion(key, keys)}", self.place)

    def get(self, key: str, kind: type, default: Any = None) -> Any:
        if key in self.values and type(self.values[key]) is not kind:
            raise self.error(key, f"expected {_KINDS[kind]}")
        return self.values.get(key, default)

    def require(self, key: str, kind: type) -> Any:
        if key not in self.values:
            raise InputError(f"the setting {quote(key)} is missing", self.place)
        return self.get(key, kind)

    def number(self, key: str, highest: int) -> int | None:
        if key in self.values and not 1 <= self.get(key, int) <= highest:
            raise self.error(key, f"expected a number from 1 to {highest}")
        return self.values.get(key)

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        value = self.get(key, str, default) if default else self.require(key, str)
        check_choice(value, tuple(choices), self._place_of(key))
        return value

    def seconds(self, key: str, default: int) -> int:
        found = seconds_in(str(self.values[key])) if key in self.values else default
        if found is None:
            raise self.error(key, 'expected a time such as "30s", "5m" or "7d"')
        return found

    def path(self, key: str) -> Path | None:
        text = self.get(key, str)
        return self.folder / os.path.expanduser(text) if text else None

    def url(self, key: str) -> str:
        text = self.require(key, str)
        try:
            parts = urlsplit(text)
            is_plain = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_plain = False
        if not is_plain or "@" in parts.netloc or parts.query or parts.fragment:
            raise self.error(key, "expected an address that begins with http:// or https://, with no password or query")
        return text.rstrip("/")

    def secret(self, key: str) -> Secret | None:
        if key not in self.values:
            return None
        if not isinstance(self.values[key], dict) or list(self.values[key]) not in (["env"], ["file"]):
            raise self.error(key, 'a secret cannot stand here; write { env = "NAME" } or { file = "PATH" }')
        source = Settings(self.values[key], self._place_of(key), self.folder)
        return Secret(source.place, source.get("env", str), source.path("file"))

    def error(self, key: str, cause: str) -> InputError:
        return InputError(cause, self._place_of(key))

    def _place_of(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key
