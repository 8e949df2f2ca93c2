"""`ospfweb collect`."""

import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from checker import InputError
from checker.core.decoding import decode
from checker.core.errors import printable
from checker.prose.wording import counted
from ospfweb.cli.files import emit_lines, read, tell
from ospfweb.collector import commands
from ospfweb.collector.config import PROMETHEUS, Config, read_config
from ospfweb.collector.passes import collect
from ospfweb.collector.prometheus import queries_of
from ospfweb.collector.settings import seconds_in
from ospfweb.environment import SetupError


def run(options: Namespace) -> int:
    config = read(options.config, lambda data: read_config(decode(data), Path(options.config).parent))
    period = seconds_in(options.every) if options.every else 0
    if period is None:
        raise InputError('expected a time such as "90s" or "5m"', "--every")
    if options.dry_run:
        emit_lines(_all_that_is_sent(config))
        return 0
    if config.routers and not find_spec("netmiko"):
        raise SetupError('reading routers needs Netmiko. In a clone of ospfweb, run: pip install ".[collector]"')
    due = time.monotonic()
    has_failed = _pass(config)
    while period:
        # A pass that overruns its time makes the next one wait for its own turn.
        due += period * (1 + (time.monotonic() - due) // period)
        time.sleep(max(due - time.monotonic(), 0))
        try:
            _pass(config)
        except InputError as error:
            tell([str(error)], "error")
    return int(has_failed)


def _pass(config: Config) -> bool:
    outcome = collect(config)
    tell(map(printable, dict.fromkeys(outcome.notices)), "notice")
    tell((printable(f"{name}: {cause}") for name, cause in outcome.errors.items()), "error")
    asked = counted(len(config.routers) + len(config.counter_sources), "source")
    print(f"{time.strftime('%F %T')} Asked {asked}, with {counted(len(outcome.errors), 'error')}.", file=sys.stderr)
    return bool(outcome.errors)


def _all_that_is_sent(config: Config) -> Iterator[str]:
    for router in config.routers:
        yield f"{router.name}:"
        dialect = commands.DIALECTS[router.platform]
        typed = (text.replace(commands.CONTROL_C, "Ctrl-C") for text in dialect.at_login)
        yield from (f"  at login, if needed: {text}" for text in typed)
        yield from (f"  {command}" for command in commands.all_for(router, config.protocol))
        if dialect.driver == commands.SHELL:
            yield f"  after each: {commands.EXIT_STATUS}"
    if config.prometheus:
        yield f"{PROMETHEUS}:"
        yield from (f"  {query}" for query in queries_of(config.prometheus))
