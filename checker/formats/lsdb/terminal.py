"""From a terminal's log to what stood on its screen."""

import re

_ESCAPES = re.compile(r"\x1b(?:\[[0-9;?]*[ -/]*[@-~]|\][^\x07\x1b\n]*\x07|[()][0-9A-Z]|[=>])")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_PAGERS = re.compile(r"(?i)<?-{2,4} ?\(?more(?: \d+%)?\)? ?-{2,4}>?|\(END\)")


def cleaned(text: str) -> str:
    """Pager marks and the bytes that erase them go. What they leave is blank space, which no reader minds."""
    text = _ESCAPES.sub("", text).replace("\xa0", " ")
    lines = re.split(r"\r*\n" if "\n" in text else "\r", _PAGERS.sub(" ", _CONTROLS.sub("", text)))
    return "\n".join(line.replace("\r", " ").strip() for line in lines)
