"""The command line's grammar."""

import argparse
from typing import Any


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="ospfweb", description="Verified OSPF link costs for the routing you want, or a proof that none exist."
    )
    root.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = root.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: str, summary: str, **more: Any) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", **more)
        sub.set_defaults(run=run)
        return sub

    serve = command("serve", "serve:run", "start the dashboard with its broker, worker and scheduler")
    serve.add_argument("--port", type=_port, default=8000, help="default: 8000; 0 picks a free one")
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: loopback)")

    statuses = "Exit status: 0 compatible, 1 conflict, 2 bad input, 3 unknown."
    check = command("check", "check:run", "find costs for a plan, or prove that none exist", epilog=statuses)
    check.add_argument("plan", metavar="PLAN", help="a plan document, or - for standard input")
    check.add_argument("--json", action="store_true", help="print the result document")
    check.add_argument("--time-limit", type=_seconds, metavar="S", help="seconds to spend at most (default: 120)")
    check.add_argument("--previous", metavar="RESULT", help="an earlier --json result, to speed up a large re-check")
    check.add_argument("--thorough", action="store_true", help="use the whole time limit to prove the costs optimal")

    example = command("example", "check:example", "print an example plan")
    example.add_argument("name", choices=["paper", "geant", "geant-conflict"])

    token = command("token", "admin:token", "print a new read-write API token, creating the user if need be")
    token.add_argument("name", metavar="NAME")

    manage = command("manage", "admin:manage", "run a Django management command, such as changepassword")
    manage.add_argument("arguments", nargs=argparse.REMAINDER)
    return root


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"ospfweb {version('ospfweb')}")
        parser.exit()


def _seconds(text: str) -> float:
    try:
        if (seconds := float(text)) > 0:
            return seconds
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, not {text!r}")


def _port(text: str) -> int:
    if text.isdecimal() and int(text) <= 65535:
        return int(text)
    raise argparse.ArgumentTypeError(f"expected a port from 0 to 65535, not {text!r}")
