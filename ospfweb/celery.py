"""The Celery application. The database is the truth about work to do; the broker only wakes workers."""

import importlib
import logging
import os
import subprocess
import sys
import warnings
from typing import Any

from celery import Celery, signals
from celery.beat import Scheduler
from celery.exceptions import SecurityWarning
from django.db import close_old_connections
from kombu.exceptions import KombuError
from redis import RedisError

from ospfweb import environment, working_folder

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ospfweb.settings")
# Django's checks would load every view into a worker, and into beat.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
working_folder.never_import_from_it()
app = Celery("ospfweb")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

# Celery warns root users about pickle, which is never accepted here.
warnings.filterwarnings("ignore", category=SecurityWarning)

BROKER_ERRORS = (KombuError, RedisError, OSError)
log = logging.getLogger(__name__)


def connection() -> Any:
    """A connection that fails at once instead of retrying, for use while a request waits."""
    if not app.conf.broker_url:
        raise ConnectionError("REDIS_URL is not set")
    return app.connection_for_write(transport_options={"max_retries": 0})


def wake(task: str) -> None:
    """Ask a worker to look for work. If the broker is down, the sweep asks again later."""
    try:
        with connection() as broker:
            app.send_task(task, connection=broker, retry=False, ignore_result=True, expires=60)
    except BROKER_ERRORS as error:
        log.warning("The broker is out of reach (%s); the work waits in the database.", error)


@signals.worker_init.connect
def preload_solver(**_: Any) -> None:
    """Import once in the parent, so that no run pays for it. Nothing is ever solved there."""
    importlib.import_module("checker.fixes")
    importlib.import_module("checker.kernels").load_routing()


@signals.worker_ready.connect
def _compile_the_rest(**_: Any) -> None:
    """After an install by pip, which compiles nothing. Checks need not wait for it."""
    if not importlib.import_module("checker.kernels").are_compiled():
        subprocess.Popen([sys.executable, "-P", "-m", "ospfweb", "compile"])


@signals.task_prerun.connect
def _renew_database_connection(**_: Any) -> None:
    """As before a request: keep the connection unless it is old or broken. On PostgreSQL a new one is costly."""
    close_old_connections()


class Ticker(Scheduler):
    """Beat's plain scheduler, leaving a mark for the health check."""

    def tick(self, *arguments: Any, **more: Any) -> float:
        environment.beat_mark().touch()
        return super().tick(*arguments, **more)
