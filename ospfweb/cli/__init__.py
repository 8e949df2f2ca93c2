"""The `ospfweb` command. Each subcommand's module is imported only when it runs, so `check` loads no Django."""

import gc
import importlib
import logging
import os
import sys
import time
from collections.abc import Sequence

from ospfweb.cli import lean_imports
from ospfweb.cli.arguments import parser

BAD_INPUT = 2
FAILED = 4
INTERRUPTED = 130
# Python's own 700 makes the collector walk the same live objects over and over.
ALLOCATIONS_A_COLLECTION = 20_000


def main(arguments: Sequence[str] | None = None) -> int:
    # More threads do not help sparse work, and a thread pool does not survive a fork.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    options = parser().parse_args(arguments)
    options.started_at = time.monotonic()
    if getattr(options, "verbose", False):
        _log_stages()
    module, function = options.run.split(":")
    # Loading the libraries is most of a short command's time, and leaves the collector nothing to find.
    gc.disable()
    if arguments is None and module in lean_imports.COMMAND_MODULES:
        lean_imports.prepare()

    from checker.core.errors import InputError
    from ospfweb.environment import SetupError

    try:
        command = getattr(importlib.import_module(f"ospfweb.cli.{module}"), function)
        # The libraries stay loaded to the end, so the collector need not keep walking them.
        gc.freeze()
        gc.set_threshold(ALLOCATIONS_A_COLLECTION)
        gc.enable()
        return int(command(options))
    except (InputError, SetupError) as error:
        print(f"ospfweb: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except Exception as error:
        # Python's own exit status for a crash is 1, which scripts would read as "conflict".
        sys.excepthook(type(error), error, error.__traceback__)
        return FAILED


def _log_stages() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("{relativeCreated:7.0f} ms  {message}", style="{"))
    logger = logging.getLogger("checker")
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
