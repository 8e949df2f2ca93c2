"""The command line's grammar."""

import argparse
from typing import Any

# Spelt out, so that the help comes without loading the library.
VENDORS = ["ios", "iosxr", "junos", "frr", "bird", "eos", "huawei", "nokia", "mikrotik", "openbsd"]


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
    _add_address(serve)

    statuses = "Exit status: 0 compatible, 1 conflict, 2 bad input, 3 unknown."
    check = command("check", "check:run", "find costs for a plan, or prove that none exist", epilog=statuses)
    check.add_argument("plan", metavar="PLAN", help="a plan document, or - for standard input")
    check.add_argument("--json", action="store_true", help="print the result document")
    check.add_argument("--fixes", action="store_true", help="for a conflict, also suggest up to five fixes")
    check.add_argument("--alternatives", action="store_true", help="for intents, also offer a few other answers")
    check.add_argument("--time-limit", type=_seconds, metavar="S", help="seconds to spend at most (default: 120)")
    check.add_argument("--previous", metavar="RESULT", help="an earlier --json result, to speed up a large re-check")
    check.add_argument("--thorough", action="store_true", help="use the whole time limit to prove the costs optimal")

    load = command(
        "import", "transfer:run_import", "print a plan document from a router's database, a link list or a graph"
    )
    load.add_argument("files", nargs="+", metavar="FILE", help="the network, and any files of wanted paths")
    load.add_argument("--area", metavar="A", help="the OSPF area, or all (default: the backbone)")
    load.add_argument("--process", metavar="P", help="the process, instance or VRF, where several hold the area")
    load.add_argument("--topology", choices=["standard", "ipv6"], help="the IS-IS topology, where there are both")
    load.add_argument("--level", type=_level, choices=(1, 2, "all"), help="the IS-IS level: 1, 2 or all (default: 2)")
    load.add_argument("--protocol", choices=["ospfv2", "ospfv3", "isis"], help="where the output holds several")
    load.add_argument("--routing", action="store_true", help="add today's routing towards every router")
    load.add_argument(
        "--names", action="append", default=[], metavar="FILE", help="a table of router or interface names"
    )
    load.add_argument("--demands", action="append", default=[], metavar="FILE", help="a file of traffic demands")
    load.add_argument("--counters", metavar="FILE", help="a table of interface counters, to deduce the demands from")
    load.add_argument("--interval", type=_seconds, metavar="S", help="the seconds over which pmacct counted its bytes")
    load.add_argument("--gravity", action="store_true", help="add an estimate of the demands, from the capacities")
    load.add_argument("--like", metavar="PLAN", help="an earlier import, whose ids and names to keep")
    load.add_argument(
        "--fill-costs",
        type=_filling_rule,
        metavar="RULE",
        help="fill missing costs: a number, distance[:KM that cost 1] or capacity[:reference in Mbit/s]",
    )

    export = command("export", "export:run", "print router configuration for a plan's verified costs", epilog=statuses)
    export.add_argument("--format", required=True, choices=[*VENDORS, "csv", "json", "graphml"])
    export.add_argument("--router", metavar="R", help="only this router")
    export.add_argument("--max-metric", action="store_true", help="one command for each router in maintenance")

    export.add_argument("--exit-metric", action="store_true", help="change an exit's external metric, and no cost")

    rollout = command("rollout", "rollout:run", "order a plan's cost changes so that no step can loop", epilog=statuses)
    output = rollout.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print the steps as a document")
    output.add_argument("--format", choices=VENDORS, help="print a runbook for this kind of router")
    rollout.add_argument("--markdown", action="store_true", help="with --format: as Markdown, for a change ticket")
    rollout.add_argument("--step", type=int, metavar="N", help="with --format: only this step")
    rollout.add_argument("--after", type=int, metavar="N", help="with --rollback: only N steps have been made")

    for writer in (export, rollout):
        writer.add_argument("plan", metavar="PLAN")
        writer.add_argument("--result", metavar="RESULT", help="take the costs from this --json result, not solve")
        writer.add_argument("--alternative", type=int, metavar="N", help="with --result: take its Nth alternative")
        writer.add_argument("--rollback", action="store_true", help="print what undoes the change")
        writer.add_argument("--area", metavar="A", help="the OSPF area, if the plan does not name it")
        writer.add_argument("--process", metavar="P", help="the process or instance, where the commands name one")
        writer.add_argument("--time-limit", type=_seconds, metavar="S", help="seconds to spend at most (default: 120)")

    diff = command("diff", "diff:run", "show what differs between two plans, networks included")
    diff.add_argument("old", metavar="OLD")
    diff.add_argument("new", metavar="NEW")
    diff.add_argument("--json", action="store_true", help="print the diff as a document")
    diff.add_argument("--all", action="store_true", help="list every change, also in long sections")

    simulate = command("simulate", "what_if:run_simulation", "show what a failure or other costs would do")
    simulate.add_argument("--path", nargs=2, metavar=("A", "B"), help="show the paths to a router or an address")
    routes = command("routes", "what_if:run_routes", "print the routers' tables")
    routes.add_argument("--from", dest="router", metavar="R", help="only this router's")
    routes.add_argument("--to", metavar="PREFIX", help="only the route that this prefix or address takes")
    for trial in (simulate, routes):
        trial.add_argument(
            "--down", action="append", default=[], metavar="LINK", help="a link, router or shared risk that fails"
        )
        trial.add_argument("--cost", action="append", default=[], metavar="ARC=N", help="a cost to try")
    failures = command("failures", "what_if:run_sweep", "try the failure of each link, and list the worst")
    failures.add_argument("--all", action="store_true", help="also fail each router and each shared risk")
    for what_if in (simulate, routes, failures):
        what_if.add_argument("plan", metavar="PLAN", help="a plan document, or - for standard input")
        what_if.add_argument("--result", metavar="RESULT", help="start from this --json result's costs, not today's")
        what_if.add_argument("--json", action="store_true", help="print the answer as a document")

    summary = "find the few cost changes that lower the peak utilisation"
    optimise = command("optimise", "optimise:run", summary, aliases=["optimize"], epilog=statuses)
    optimise.add_argument("plan", metavar="PLAN", help="a plan document with capacities and demands")
    optimise.add_argument("--max-changes", type=int, metavar="K", help="change at most this many costs")
    optimise.add_argument("--under-failure", action="store_true", help="lower the peak under the worst link failure")
    optimise.add_argument("--time-limit", type=_seconds, metavar="S", help="seconds to spend at most (default: 30)")
    optimise.add_argument("--seed", type=int, default=0, metavar="N", help="another seed gives another search")
    optimise.add_argument("--cores", type=int, metavar="N", help="threads to search with (default: all, up to 8)")
    optimise.add_argument("--json", action="store_true", help="print the result document")

    summary = "run the checks of a review on a plan's new costs"
    review = command("review", "review:run", summary, epilog="Exit status: 0 all passed, 1 not all, 2 bad input.")
    review.add_argument("plan", metavar="PLAN")
    review.add_argument("--result", metavar="RESULT", help="take the costs from this --json result, not solve")
    review.add_argument("--alternative", type=int, metavar="N", help="with --result: take its Nth alternative")
    review.add_argument("--time-limit", type=_seconds, metavar="S", help="seconds to spend at most (default: 120)")
    review.add_argument(
        "--counters",
        metavar="FILE",
        help="also bound the peak over all demands that fit these",
    )
    review.add_argument("--json", action="store_true", help="print the checks as a document")

    give_back = command("give-back", "ending:run", "find the costs that end a plan, and keep those in force")
    give_back.add_argument("plan", metavar="TODAY", help="a plan document with the network's present costs")
    give_back.add_argument("earlier", metavar="ENDED", help="the plan that ends, with the costs from before it")
    give_back.add_argument("--result", metavar="RESULT", help="its --json result: give back only what that changed")
    give_back.add_argument("--time-limit", type=_seconds, metavar="S", help="seconds to spend at most (default: 120)")
    give_back.add_argument("--json", action="store_true", help="print the result document")

    for keeper in (check, export, rollout, optimise, simulate, failures, review, give_back):
        keeper.add_argument(
            "--with", dest="in_force", action="append", default=[], metavar="PLAN", help="another plan that is in force"
        )

    for solver in (check, export, rollout, optimise):
        solver.add_argument("--verbose", action="store_true", help="log each stage, with its time, to standard error")

    for reader in (check, load, export, rollout, diff, simulate, routes, failures, optimise, review, give_back):
        reader.add_argument("--encoding", metavar="E", help="for text that is not Unicode, such as cp1252")

    summary = "read routers and counters, and push them to a dashboard"
    collect = command("collect", "collect:run", summary, epilog="Exit status: 0 all read, 1 not all, 2 bad input.")
    collect.add_argument("config", metavar="CONFIG", help="a TOML file; the network's settings page has one ready")
    collect.add_argument("--every", metavar="TIME", help="go on, with a pass so often, such as 5m")
    collect.add_argument("--dry-run", action="store_true", help="print every command and query, and contact nothing")

    example = command("example", "check:example", "print an example plan")
    example.add_argument("name", choices=["paper", "geant", "geant-conflict", "geant-traffic"])

    token = command("token", "admin:token", "print a new read-write API token, creating the user if need be")
    token.add_argument("name", metavar="NAME")

    command("backup", "admin:backup", "write all data to a file; safe while running").add_argument(
        "file", metavar="FILE"
    )
    command("restore", "admin:restore", "read a backup into an empty database").add_argument("file", metavar="FILE")

    command("compile", "compiling:run", "compile the routing kernel now, so that no question waits for that")
    command("migrate", "services:migrate", "bring the database up to date, and print where to log in")
    web = command("web", "services:run", "run only the web server")
    _add_address(web)
    web.set_defaults(part="web")
    command("worker", "services:run", "run only a worker").set_defaults(part="worker")
    command("beat", "services:run", "run only the scheduler").set_defaults(part="beat")
    health = command("health", "services:health", "exit with 0 if that process on this machine answers")
    health.add_argument("part", choices=["web", "worker", "beat"])
    health.add_argument("--port", type=_port, default=8000)

    manage = command("manage", "admin:manage", "run a Django management command, such as changepassword")
    manage.add_argument("arguments", nargs=argparse.REMAINDER)
    return root


def _add_address(command: argparse.ArgumentParser) -> None:
    command.add_argument("--port", type=_port, default=8000, help="default: 8000; 0 picks a free one")
    command.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: loopback)")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"ospfweb {version('ospfweb')}")
        parser.exit()


def _level(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _seconds(text: str) -> float:
    try:
        if (seconds := float(text)) > 0:
            return seconds
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, not {text!r}")


def _filling_rule(text: str) -> tuple[str, float | None]:
    rule, _, number = text.partition(":")
    try:
        if rule in ("constant", "distance", "capacity"):
            return rule, float(number) if number else None
        return "constant", float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"expected a number, distance[:KM] or capacity[:MBITS], not {text!r}"
        ) from None


def _port(text: str) -> int:
    if text.isdecimal() and int(text) <= 65535:
        return int(text)
    raise argparse.ArgumentTypeError(f"expected a port from 0 to 65535, not {text!r}")
