"""Child processes that live and end together."""

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from ospfweb.environment import SetupError

STOP_SECONDS = 5
_PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class _Child:
    name: str
    process: subprocess.Popen[bytes]
    stop_signal: int


class Supervisor:
    """Stops its children in the reverse order of their start."""

    def __init__(self) -> None:
        self._children: list[_Child] = []

    def start(self, name: str, command: Sequence[str], stop_signal: int = signal.SIGTERM, **more: Any) -> None:
        # Its own session keeps Ctrl-C from the child, so that the order of stopping is ours.
        tie = partial(_end_with_parent, stop_signal) if sys.platform == "linux" else None
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True, preexec_fn=tie, **more)
        self._children.append(_Child(name, process, stop_signal))

    def require_all_alive(self) -> None:
        for child in self._children:
            if (status := child.process.poll()) is not None:
                how = f"was ended by {signal.Signals(-status).name}" if status < 0 else f"exited with status {status}"
                raise SetupError(f"the {child.name} {how}, so the rest is stopped too. Saved work is kept.")

    def stop(self) -> None:
        for child in reversed(self._children):
            child.process.send_signal(child.stop_signal)
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(STOP_SECONDS)
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.process.pid, signal.SIGKILL)
            child.process.wait()


def _end_with_parent(stop_signal: int) -> None:
    """Have Linux stop the child even if the supervisor is killed outright."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(stop_signal))
