"""Commands that need the database."""

import fcntl
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.core import management
from django.db import OperationalError, connections

from ospfweb import environment
from ospfweb.environment import SetupError


def start_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ospfweb.settings")
    django.setup()


@contextmanager
def _database(lock_name: str) -> Iterator[None]:
    """The lock keeps commands that start together from migrating at once."""
    start_django()
    with open(environment.data_dir() / lock_name, "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            yield
        except OperationalError as error:
            raise SetupError(f"cannot use the database: {str(error).strip()}") from None
        finally:
            connections.close_all()


def migrate() -> None:
    with _database("migrate.lock"):
        management.call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def invitation_to(address: str) -> str:
    """The line that tells where to go: the first user's link, for as long as there is none."""
    from django.urls import reverse

    from ospfweb.teams.accounts import setup_key

    key = setup_key()
    connections.close_all()
    return f"Create your account: {address}{reverse('setup', args=[key])}" if key else f"Open {address}/"


def backup(options: Namespace) -> int:
    with _database("backup.lock"):
        from ospfweb import backups

        print(f"Wrote {backups.write(Path(options.file)):,} rows to {options.file}.", file=sys.stderr)
    return 0


def restore(options: Namespace) -> int:
    with _database("migrate.lock"):
        from ospfweb import backups

        rows = backups.restore(Path(options.file))
    migrate()
    print(f"Restored {rows:,} rows.", file=sys.stderr)
    return 0


def token(options: Namespace) -> int:
    migrate()
    from ospfweb.teams import accounts, tokens

    print(tokens.issue(user=accounts.ensure_user(username=options.name), name="Command line", can_write=True)[1])
    return 0


def manage(options: Namespace) -> int:
    start_django()
    management.execute_from_command_line(["ospfweb manage", *options.arguments])
    return 0
