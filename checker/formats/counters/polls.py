"""Rows with times, grouped into polls. A poller reaches each router at a slightly different time."""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple

# Half of the five minutes at which most systems poll.
LONGEST_PAUSE = 150
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?")
_EPOCH = re.compile(r"(\d{10})(\d{3}|\d{6}|\d{9}|\.\d+)?")


class _Moment(NamedTuple):
    """Seconds compare only within one `day`, which is whatever else the text holds."""

    day: str
    seconds: float


def polls(read_at: Mapping[str, Collection[Hashable]]) -> Iterator[list[str]]:
    """The times of each poll, given what was read at each time. One ends at a pause, or where a reading repeats."""
    times: list[str] = []
    seen: set[Hashable] = set()
    for time in sorted(read_at, key=_moment):
        if times and not (_follows(times[-1], time) and seen.isdisjoint(read_at[time])):
            yield times
            times, seen = [], set()
        times.append(time)
        seen.update(read_at[time])
    yield times


def _follows(earlier: str, later: str) -> bool:
    first, second = _moment(earlier), _moment(later)
    return first.day == second.day and second.seconds - first.seconds <= LONGEST_PAUSE


def _moment(text: str) -> _Moment:
    if epoch := _EPOCH.fullmatch(text):
        return _Moment("", int(epoch[1]))
    with suppress(ValueError):
        parsed = datetime.fromisoformat(text)
        return _Moment("", parsed.replace(tzinfo=parsed.tzinfo or UTC).timestamp())
    if clock := _CLOCK.search(text):
        hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        return _Moment(text.replace(clock[0], ":", 1), 3600 * hours + 60 * minutes + seconds)
    return _Moment(text, 0)
