"""Commands that need the database."""

import fcntl
import os
from argparse import Namespace

import django
from django.core import management
from django.db import OperationalError, connections

from ospfweb import environment
from ospfweb.environment import SetupError


def start_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ospfweb.settings")
    django.setup()


def migrate() -> None:
    """Bring the database up to date. The lock keeps commands that start together from migrating at once."""
    start_django()
    with open(environment.data_dir() / "migrate.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            management.call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        except OperationalError as error:
            raise SetupError(f"cannot open the database: {str(error).strip()}") from None
        finally:
            connections.close_all()


def token(options: Namespace) -> int:
    migrate()
    from ospfweb.teams import accounts, tokens

    print(tokens.issue(user=accounts.ensure_user(username=options.name), name="Command line", can_write=True)[1])
    return 0


def manage(options: Namespace) -> int:
    start_django()
    management.execute_from_command_line(["ospfweb manage", *options.arguments])
    return 0
