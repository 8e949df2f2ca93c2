"""The errors that the library raises on purpose."""

import json


class InputError(ValueError):
    """Bad input: `cause` says what is wrong and `place` where."""

    def __init__(self, cause: str, place: str = "") -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class Undecided(Exception):
    """The search stopped, out of time or precision, before it had an answer."""


def quote(value: object, width: int = 80) -> str:
    """Show a user's value in a message: on one line, escaped and short."""
    # Validation names every arc in case it is wrong, so the usual case is kept quick.
    if type(value) is str and len(value) <= width and value.isprintable() and '"' not in value and "\\" not in value:
        return f'"{value}"'
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, str) and len(value) > width:
        value = value[:width] + "…"
    text = json.dumps(value, ensure_ascii=False, default=str)
    return printable(text if len(text) <= 2 * width else text[:width] + "…")


def printable(text: str) -> str:
    """Escape whatever could break a line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
