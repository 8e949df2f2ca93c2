"""`ospfweb serve`: the whole product on one machine."""

import errno
import fcntl
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import zlib
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack

from ospfweb import environment
from ospfweb.cli import admin, processes
from ospfweb.cli.supervisor import Supervisor
from ospfweb.environment import SetupError

START_SECONDS = 90
# A socket's path must fit in 104 bytes on macOS and 108 on Linux.
LONGEST_TEMP_PATH = 70


def run(options: Namespace) -> int:
    stopping = threading.Event()
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(options.host, options.port))
        _hold_data_dir(stack)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: stopping.set())
        short = len(os.fsencode(tempfile.gettempdir())) <= LONGEST_TEMP_PATH
        scratch = stack.enter_context(tempfile.TemporaryDirectory(prefix="ospfweb-", dir=None if short else "/tmp"))
        children = Supervisor()
        stack.callback(children.stop)

        def wait_until(ready: Callable[[], bool], problem: str = "", seconds: float = START_SECONDS) -> None:
            deadline = time.monotonic() + seconds
            while not stopping.is_set() and not ready():
                children.require_all_alive()
                if time.monotonic() > deadline:
                    raise SetupError(problem)
                time.sleep(0.1)

        if not os.environ.get("REDIS_URL"):
            path = os.path.join(scratch, "broker")
            children.start("broker", processes.broker(path), cwd=scratch, stdout=subprocess.DEVNULL)
            wait_until(lambda: os.path.exists(path), "the embedded broker did not start.")
            os.environ["REDIS_URL"] = f"redis+socket://{path}"
        address = _address(listener, options.host)
        admin.migrate()
        from ospfweb.analysis import queue
        from ospfweb.health import probe

        if not probe(workers=False)["broker"]:
            raise SetupError("the broker in REDIS_URL does not answer.")
        os.environ.setdefault("OSPFWEB_URL", address)
        worker = f"serve-{zlib.crc32(bytes(environment.data_dir())):08x}@{socket.gethostname()}"
        queue.recover_lost(worker)
        # There is nothing to wait for in a worker: a run that it leaves is queued again.
        children.start("worker", processes.worker(worker), signal.SIGKILL, stdout=subprocess.DEVNULL)
        children.start("scheduler", processes.beat())
        children.start("web server", processes.web(f"fd://{listener.fileno()}"), pass_fds=[listener.fileno()])
        wait_until(lambda: all(probe().values()), "the worker did not answer; see its messages above.")
        if not stopping.is_set():
            _greet(os.environ["OSPFWEB_URL"].rstrip("/"))
        wait_until(lambda: False, seconds=float("inf"))
        print("Stopping.", file=sys.stderr)
    return 0


def _listen(host: str, port: int) -> socket.socket:
    """Bind here and hand the socket to the web server, so that a taken port is known before anything starts."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            hint = f"Choose another: ospfweb serve --port {port + 1}, or make run PORT={port + 1}"
            raise SetupError(f"port {port} is already in use. {hint}") from None
        raise SetupError(f"cannot listen on {host} port {port}: {error.strerror}") from None


def _hold_data_dir(stack: ExitStack) -> None:
    folder = environment.data_dir()
    lock = stack.enter_context((folder / "serve.lock").open("w"))
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise SetupError(f"another ospfweb serve uses {folder}. Stop it, or set OSPFWEB_DATA_DIR.") from None


def _address(listener: socket.socket, host: str) -> str:
    host = "127.0.0.1" if host in ("0.0.0.0", "") else "::1" if host == "::" else host
    return f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"


def _greet(address: str) -> None:
    print(f"ospfweb is running, with its data in {environment.data_dir()}. Ctrl-C stops it.", file=sys.stderr)
    print(admin.invitation_to(address), flush=True)
