"""Run a job in a child process, which can be ended at any moment: no signal interrupts HiGHS."""

import gc
import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any, NoReturn

import psutil

Send = Callable[[Any], None]
TICK = 0.25
log = logging.getLogger(__name__)


class JobFailed(Exception):
    """The job did not reach its end; the message is the reason."""


class _End:
    def __init__(self, error: str = "") -> None:
        self.error = error


def isolated(
    job: Callable[[Send], None], *, seconds: float, megabytes: float, niceness: int = 0
) -> Generator[Any, None, None]:
    """Yield what the job sends, and None every tick in between. Closing the generator ends the child.

    The job must not use the database: it shares the parent's connection.
    """
    reader, writer = Pipe(duplex=False)
    parent, deadline = os.getpid(), time.monotonic() + seconds
    child = os.fork()
    if not child:
        reader.close()
        _run(job, writer, parent, niceness)
    writer.close()
    try:
        process = psutil.Process(child)
        while True:
            try:
                message = reader.recv() if reader.poll(TICK) else None
            except (EOFError, OSError):
                raise JobFailed("The solver's process ended without an answer, perhaps for lack of memory.") from None
            if isinstance(message, _End):
                if message.error:
                    raise JobFailed(message.error)
                return
            with suppress(psutil.Error):
                if process.memory_info().rss > megabytes * 2**20:
                    raise JobFailed(f"The run went past its memory limit of {megabytes:g} MB.")
            if time.monotonic() > deadline:
                raise JobFailed(f"The run did not stop at its time limit, and was ended after {seconds:g} s.")
            yield message
    finally:
        reader.close()
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _run(job: Callable[[Send], None], pipe: Connection, parent: int, niceness: int) -> NoReturn:
    try:
        # The collector would otherwise touch, and so copy, all the memory that is shared with the parent.
        gc.freeze()
        os.nice(niceness)
        threading.Thread(target=_end_with_parent, args=[parent], daemon=True).start()
        job(pipe.send)
        pipe.send(_End())
    except JobFailed as failure:
        pipe.send(_End(str(failure)))
    except MemoryError:
        pipe.send(_End("The run ran out of memory."))
    except Exception as error:
        log.exception("A job crashed")
        pipe.send(_End(f"Internal error ({type(error).__name__}); the worker's log has the details."))
    finally:
        # Skip all clean-up: the connections and buffers are the parent's.
        os._exit(0)


def _end_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(TICK)
    os._exit(1)
